//go:build slow && linux

package storage

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/test/internal/skip"
)

// onSmallDisk runs a test again in a mount namespace of its own, and there
// gives it a folder of 1 MiB that holds an earlier run's memory and bag.
func onSmallDisk(t *testing.T, test func(folder)) {
	const marker = "SNNAGENT_TEST_OWN_MOUNTS"
	if os.Getenv(marker) == "" {
		unshare := []string{"--map-root-user", "--mount"}
		if output, err := exec.Command("unshare", append(unshare, "true")...).CombinedOutput(); err != nil {
			skip.OrFailInCI(t, "no mount namespace can be made: "+err.Error()+" "+string(output))
		}
		t.Setenv(marker, "1")
		again := exec.Command("unshare", append(unshare, os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")...)
		output, _ := again.CombinedOutput()
		wantText(t, string(output), "--- PASS: "+t.Name())
		return
	}
	f := newFolder(t)
	require.NoError(t, syscall.Mount("tmpfs", f.dir, "tmpfs", 0, "size=1m"))
	defer func() { require.NoError(t, syscall.Unmount(f.dir, 0)) }()
	f.run("launch steps:=100 memory:=agent.snn record:=earlier")
	earlierBag := f.read("earlier/earlier_0.mcap")
	test(f)
	f.wantContent("earlier/earlier_0.mcap", earlierBag)
}

// runToTheEnd expects failure, but only once the agent has made every step.
func (f folder) runToTheEnd(complaints ...string) {
	f.t.Helper()
	before := f.read("agent.snn")
	results := f.expect(1, "launch steps:=5000 memory:=agent.snn record:=later --json", complaints...)
	wantText(f.t, results, `"steps":5100`)
	f.wantContent("agent.snn", before)
}

func TestDiskThatIsFull(t *testing.T) {
	onSmallDisk(t, func(f folder) {
		if err := os.WriteFile(f.path("ballast"), make([]byte, 1<<20), 0o666); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("filling the disk gave %v", err)
		}
		f.runToTheEnd("cannot save the memory to agent.snn: no space left", "later_0.mcap: no space left")
		require.NoError(t, os.Remove(f.path("ballast")))
		f.run("launch steps:=1 memory:=agent.snn")
	})
}

func TestDiskThatFillsInMidRun(t *testing.T) {
	onSmallDisk(t, func(f folder) {
		f.runToTheEnd("cannot save the memory to agent.snn: no space left", "the recording ended early")
		if steps := len(f.experiences("later")); steps == 0 || steps == 5000 {
			t.Errorf("the bag holds %d steps, want some but not all", steps)
		}
		f.expect(0, "bag info later", "is cut off")
	})
}

func TestFolderThatIsReadOnly(t *testing.T) {
	onSmallDisk(t, func(f folder) {
		require.NoError(t, syscall.Mount("", f.dir, "", syscall.MS_REMOUNT|syscall.MS_RDONLY, ""))
		f.runToTheEnd("cannot save the memory to agent.snn: read-only file system", "cannot record to later")
		f.run("memory info agent.snn")
		f.run("bag info earlier")
	})
}
