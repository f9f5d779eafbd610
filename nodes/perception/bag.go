package perception

import "github.com/snn-agent/snn-ros/nodes/internal/replay"

// Drive is a bag of a robot's own topics, with the parameters by which it is to be perceived.
type Drive = replay.Drive

// Replay feeds a robot's senses from a [Drive], and makes a step of each passage from a cell to a neighbour.
type Replay = replay.Replay

// ErrNoSources means that the parameters do not say what to perceive.
var ErrNoSources = replay.ErrNoSources

// LaysOutCells tells whether a parameter of the motor node has a bearing on a bag.
func LaysOutCells(parameter string) bool { return replay.LaysOutCells(parameter) }
