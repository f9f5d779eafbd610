package release

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/nodes/decision"
	simulator "github.com/snn-agent/snn-ros/nodes/gridworld"
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func forEachShipped(t *testing.T, pattern string, check func(t *testing.T, file string)) {
	for _, release := range releases {
		files, err := filepath.Glob(filepath.Join("testdata", release, "shipped", pattern))
		require.NoError(t, err)
		require.NotEmpty(t, files)
		for _, file := range files {
			t.Run(release+"/"+filepath.Base(file), func(t *testing.T) { check(t, file) })
		}
	}
}

// Users began their own files as copies of these.
func TestReleasedParameterFilesAreTakenWhole(t *testing.T) {
	installInterfaces(t)
	forEachShipped(t, "*.yaml", func(t *testing.T, file string) {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		definitions := []node.Definition{perception.Node, semanticmemory.Node, decision.Node, motor.Node}
		if strings.Contains(string(text), " world: ") {
			definitions = append(definitions, simulator.Node)
		}
		var members []node.Member
		for _, definition := range definitions {
			members = append(members, nodetest.Member(t, definition, "--params-file", file))
		}
		g := nodetest.New(t)
		_, err = g.Launch(members...)
		require.NoError(t, err)
		require.NotContains(t, g.Logs(), filepath.Base(file), "a warning names the file")
	})
}

func TestReleasedWorldsLoad(t *testing.T) {
	forEachShipped(t, "worlds/*.yaml", func(t *testing.T, file string) {
		scenario, err := gridworld.Load(file, os.ReadFile)
		require.NoError(t, err)
		require.NotEmpty(t, scenario.New(1).Boxes())
	})
}
