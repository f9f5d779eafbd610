package motor

import (
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// target is where an activity takes the robot. A base is given targets, and knows no activity by name.
// The zero target is the robot's own cell, where a run opens.
type target struct {
	// offset leads from the robot's cell to a neighbour.
	offset planar.Cell
	// objects are the arguments of an activity such as go(kitchen).
	objects []string
}

func (t target) opensRun() bool { return t.offset == planar.Cell{} && t.objects == nil }

// targetsOf gives each activity that a kind of base can perform its target.
func targetsOf(kind string) map[string]target {
	if kind == params.NoBase {
		return nil
	}
	targets := map[string]target{}
	for activity, offset := range planar.Moves {
		targets[activity] = target{offset: offset}
	}
	return targets
}
