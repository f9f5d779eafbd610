package main

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/gridworld"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

// checkSelfContained refuses an agent that would wait on the embedded bus for ever.
func checkSelfContained(members []node.Member) error {
	has := func(kind node.Definition) bool {
		return slices.ContainsFunc(members, func(m node.Member) bool { return m.Name == kind.Name })
	}
	if has(motor.Node) && !has(gridworld.Node) {
		return usage.Errorf("this launch has no simulator, and the embedded bus cannot reach a robot: " +
			"add --transport ros2, or use `ros2 launch` (see docs/robots.md)")
	}
	return nil
}
