// Package nodes lists the nodes that the snnagent binary can run. Their public
// interface is their topics, services and parameters, not their Go packages.
package nodes

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/dashboard"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/gridworld"
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/recorder"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
)

// All returns every kind of node.
func All() []node.Definition {
	return []node.Definition{
		gridworld.Node,
		perception.Node,
		semanticmemory.Node,
		decision.Node,
		motor.Node,
		recorder.Node,
		dashboard.Node,
	}
}
