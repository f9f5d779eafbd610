//go:build ros2

package ros2

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// tools/ros/env has built snn_agent_msgs with colcon, and it is the underlay here.
func TestColconBuildsAWorkspaceWithTheClone(t *testing.T) {
	t.Parallel()
	const length = 50
	p, workspace := newProbe(t), t.TempDir()
	clone, err := filepath.Abs("../..")
	require.NoError(t, err)
	require.NoError(t, os.Mkdir(filepath.Join(workspace, "src"), 0o700))
	require.NoError(t, os.Symlink(clone, filepath.Join(workspace, "src", "snn-ros")))
	shell := func(script string) *exec.Cmd {
		command := p.Command("bash", "-ec", script)
		command.Dir = workspace
		// A user has none of the flags that tools/ros/env gives to cgo.
		command.Env = slices.DeleteFunc(command.Env, func(variable string) bool {
			return strings.HasPrefix(variable, "CGO_") || strings.HasPrefix(variable, "LIBRARY_PATH=")
		})
		return command
	}
	run := func(script string) string {
		output, err := shell(script).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", script, err, output)
		}
		return string(output)
	}

	if found := strings.Fields(run("colcon list --names-only --topological-order")); !slices.Equal(found, []string{"snn_agent_msgs", "snn_agent"}) {
		t.Fatalf("colcon finds the packages %q", found)
	}
	// The clone is another user's, as in a container, and a Go that is too old comes first on the PATH.
	require.NoError(t, os.Mkdir(filepath.Join(workspace, "old"), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(workspace, "old", "go"), []byte("#!/bin/sh\necho go version go1.18.1 linux/amd64\n"), 0o700))
	run("GIT_TEST_ASSUME_DIFFERENT_OWNER=1 PATH=$PWD/old:$PATH colcon build --packages-select snn_agent --cmake-args -DGO=$PWD/old/go")
	revision := strings.TrimSpace(run("git -C src/snn-ros describe --tags --always"))
	if version := run("install/snn_agent/bin/snnagent --version"); !strings.Contains(version, revision) {
		t.Errorf("the version is %q, but the clone is at %s", version, revision)
	}

	const prefix = "install/snn_agent/"
	wanted := []string{"lib/snn_agent/snnagent", "share/ament_index/resource_index/packages/snn_agent", "share/snn_agent/config/worlds/paper.yaml"}
	for _, definition := range nodes.All() {
		wanted = append(wanted, "lib/snn_agent/"+definition.Name)
	}
	for _, path := range wanted {
		if _, err := os.Stat(filepath.Join(workspace, prefix, path)); err != nil {
			t.Error(err)
		}
	}

	// This is how ros2 launch and ros2 run start a node.
	trace, started := p.trace(), processes{}
	for _, name := range five {
		started[name] = rostest.Start(t, shell(fmt.Sprintf(
			"source install/local_setup.bash; exec %slib/snn_agent/%s --ros-args --params-file %[1]sshare/snn_agent/config/sim.yaml %[3]s -p gridworld:%s",
			prefix, name, strings.Join(story[name], " "), steps(length))))
	}
	checkSameTrace(t, embeddedTrace(t, length), trace.await(length))
	started.stop()

	output := run("source install/local_setup.bash; snnagent launch " + prefix + "share/snn_agent/launch/sim.launch.yaml steps:=20")
	if !strings.Contains(output, "20 steps") {
		t.Errorf("the installed launch file gives:\n%s", output)
	}
}
