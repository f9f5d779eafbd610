// Package perception is the node that turns what detectors report into the features of a step.
package perception

import "github.com/snn-agent/snn-ros/internal/ros/node"

// Node is the perception node. With sources it observes a robot's sensors after
// each move; without, it relays a simulator's detections.
var Node = node.Definition{Name: "perception", Summary: "Turns detections into features.", Setup: setup}

func setup(n *node.Node) error {
	if sources := n.GivenUnder("sources"); len(sources) > 0 {
		setUpObserver(n, sources)
	} else {
		setUpRelay(n)
	}
	return nil
}
