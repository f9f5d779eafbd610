// Package perception is the node that turns what sensors and detectors report into the features of a step.
//
// On a robot, package sources declares the parameters and package sense does the
// work. This package feeds it from live topics and services.
package perception

import (
	"fmt"
	"path"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

// Node is the perception node. With sources it observes a robot's sensors after
// each move; without, it relays a simulator's detections.
var Node = node.Definition{Name: "perception", Summary: "Turns sensor messages and detections into features.", Setup: setup}

func setup(n *node.Node) error {
	if len(n.GivenUnder("sources")) == 0 {
		setUpRelay(n)
		return nil
	}
	settings := sources.Declare(n, findInstalled)
	if n.Err() != nil {
		return n.Err()
	}
	return setUpObserver(n, settings)
}

// findInstalled also names a slip in a built-in type, where no ROS 2 is sourced that could.
func findInstalled(_, messageType string) (*rosidl.Message, error) {
	definition, err := rosmsgs.Find(messageType)
	if err == nil {
		return definition, nil
	}
	folder, name := path.Split(messageType)
	var siblings []string
	for _, builtIn := range rosmsgs.Types() {
		if theirs, sibling := path.Split(builtIn); theirs == folder {
			siblings = append(siblings, sibling)
		}
	}
	if near, ok := suggest.Nearest(name, siblings); ok {
		err = fmt.Errorf("the type %.60q was not found; did you mean %q?", messageType, folder+near)
	}
	return nil, err
}
