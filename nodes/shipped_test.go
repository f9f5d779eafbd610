package nodes_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
)

// installInterfaces makes the types of Nav2 and of other projects look installed.
func installInterfaces(t *testing.T) {
	nodetest.Install(t, "testdata/interfaces.txtar", "../tools/ros/standins/nav2_msgs")
}

func TestTheFilesForOtherProjectsRobotsAreTakenWhole(t *testing.T) {
	installInterfaces(t)
	for _, file := range []string{"../config/turtlebot4.yaml", "../config/yolo.yaml", "../examples/cat/cat.yaml"} {
		g := nodetest.New(t)
		var members []node.Member
		for _, definition := range []node.Definition{perception.Node, semanticmemory.Node, decision.Node, motor.Node} {
			members = append(members, nodetest.Member(t, definition, "--params-file", file))
		}
		if _, err := g.Launch(members...); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(g.Logs(), filepath.Base(file)) {
			t.Errorf("%s is warned of", file)
		}
	}
}
