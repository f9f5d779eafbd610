// Package protocol is what the nodes agree on: names, quality of service, and how
// a step is identified.
//
// The motor node opens a run and counts its steps. While the loop stands still
// it repeats its last command, and each node answers a repeat as it did before.
// That one rule covers late starts, restarts and lost links.
package protocol

import (
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// The topics, in the order of a step.
const (
	ActuatorCommand  = "actuator_command"
	ActuatorFeedback = "actuator_feedback"
	Detections       = "detections"
	Proprioception   = "proprioception"
	Features         = "features"
	Experience       = "experience"
	Situation        = "situation"
	Choice           = "choice"
	MotorActivity    = "motor_activity"
	Plan             = "plan"
)

// The simulator's ground truth, which is for display.
const (
	World       = "world"
	WorldStatus = "world_status"
)

// The topics by which the motor node and the memory agree on a robot's cells. Both are latched.
const (
	// Grid is the motor node's: the cells that it drives by.
	Grid = "grid"
	// MemoryInfo is the semantic memory's: the activities and the cells that its knowledge is about.
	MemoryInfo = "memory_info"
)

// RecorderReady is where a recorder says that a run can begin, and with its
// value whether it is recording.
const RecorderReady = "recorder_ready"

// The services.
const (
	Predict      = "semantic_memory/predict"
	PredictAhead = "semantic_memory/predict_ahead"
	Imagine      = "semantic_memory/imagine"
	Choose       = "semantic_memory/choose"
	FindPlan     = "semantic_memory/plan"
	Tell         = "semantic_memory/tell"
	Forget       = "semantic_memory/forget"
	Diff         = "semantic_memory/diff"
	Explain      = "semantic_memory/explain"
	Complete     = "semantic_memory/complete"
	ListConcepts = "semantic_memory/list_concepts"
	ListLaws     = "semantic_memory/list_laws"
	ListLabels   = "semantic_memory/list_labels"
	ListAges     = "semantic_memory/list_ages"
	ResetMemory  = "semantic_memory/reset"
	SaveMemory   = "semantic_memory/save"
	SetGoal      = "decision/set_goal"
	Pause        = "gridworld/pause"
	StepOnce     = "gridworld/step"
	ApplyChange  = "gridworld/apply_change"
)

var (
	// Sending keeps a history for recorders that are discovered late. It is no
	// deeper because a restarted node may have to skip it, which DDS does 256
	// messages to a heartbeat, and Fast DDS's heartbeats are 3 s apart.
	Sending = node.QoS{Depth: 256, TransientLocal: true}
	// Archiving keeps more of experience, for which no node of the loop waits.
	Archiving = node.QoS{Depth: 1000, TransientLocal: true}
	// Receiving takes no history: an old command must never move the robot.
	Receiving = node.QoS{Depth: 32}
	// Latched suits a state, of which only the latest matters.
	Latched = node.QoS{Depth: 1, TransientLocal: true}
)

// Tick identifies a step. The zero Tick is none, as no run is 0.
type Tick struct {
	Run  uint32
	Step uint64
}

// Next returns the following step of the same run.
func (t Tick) Next() Tick { return Tick{t.Run, t.Step + 1} }

func (t Tick) String() string { return fmt.Sprintf("step %d of run %d", t.Step, t.Run) }

// Cursor is the latest step that a node has dealt with.
type Cursor struct {
	Tick
	ended [16]uint32 // the latest runs before this one
}

// Check returns why a step cannot come next, or "". A gap is no reason.
func (c *Cursor) Check(t Tick) Reason {
	switch {
	case t.Run == 0:
		return "malformed: it names no run"
	case t == c.Tick:
		return Duplicate
	case t.Run == c.Run && t.Step < c.Step, t.Run != c.Run && slices.Contains(c.ended[:], t.Run):
		return Stale
	}
	return ""
}

// Advance moves on to a step. If that is of another run, the present one has ended.
func (c *Cursor) Advance(t Tick) {
	if t.Run != c.Run {
		copy(c.ended[1:], c.ended[:])
		c.ended[0] = c.Run
	}
	c.Tick = t
}

// Reason says why a message is not taken.
type Reason string

// The reasons that need no detail.
const (
	Duplicate Reason = "duplicate"
	Stale     Reason = "stale"
)

// Malformed is the reason for a message whose content is wrong.
func Malformed(cause error) Reason { return Reason("malformed: " + cause.Error()) }

// Drop logs a message that is not taken. Duplicates are part of any recovery, and go on for as long as the agent waits, so they are no warning.
func Drop(n *node.Node, topic string, t Tick, reason Reason) {
	const interval = 5 * time.Second
	switch log := n.LogEvery(interval); reason {
	case Duplicate:
		n.LogEvery(time.Hour).Info("dropped a duplicate message on "+topic, "run", t.Run, "step", t.Step)
	case Stale:
		log.Warn("dropped a stale message on "+topic, "run", t.Run, "step", t.Step)
	default:
		log.Warn("dropped a message on "+topic, "run", t.Run, "step", t.Step, "cause", string(reason))
	}
}
