// Package motor is the node that has a base perform each motor activity, and
// reports what came of it. It opens the runs and counts their steps.
package motor

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
)

// Node is the motor node.
var Node = node.Definition{Name: "motor", Summary: "Performs motor activities, and reports them as proprioception.", Setup: setup}

// The kinds of base.
const (
	actuator     = "actuator"
	differential = "differential"
	holonomic    = "holonomic"
	navigator    = "nav2"
)

type motor struct {
	n              *node.Node
	watch          *protocol.Watch
	proprioception *node.Publisher[*msgs.MotorActivity]
	activities     *node.Subscription
	// perform hands the base a command, which it answers through onFeedback.
	perform func(*msgs.ActuatorCommand)
	// feedback is nil if the base is run by this node.
	feedback *node.Subscription

	tick     protocol.Tick // of the last command
	features []string      // of its activity
	command  *msgs.ActuatorCommand
	// performed is nil until the base has answered.
	performed *msgs.MotorActivity
	// refused means that the base would not open the run.
	refused bool
	// looking means that the run is being opened only for the sensors to be read again.
	looking bool
	// progressed means that the loop has moved since the last look for a standstill.
	progressed bool
}

func setup(n *node.Node) error {
	m := &motor{n: n, watch: protocol.NewWatch(n)}
	base := node.Declare(n, node.Param[string]{
		Name: "base", Default: actuator, OneOf: []string{actuator, differential, holonomic, navigator, params.NoBase},
		Description: "What moves: a node that serves actuator_command, wheels that take velocities, Nav2, or nothing but the skills",
	})
	repeatPeriod := feed.Seconds(n, "repeat_period", 0.5, node.Between(0.1, 60), "How long the loop may stand still before the last command is repeated")
	if base == actuator {
		if len(n.GivenUnder(params.Skills)) > 0 {
			return n.Blame(params.Skills, errors.New("with the base actuator, its node performs every activity; for skills alone set base to none"))
		}
		m.perform = node.Advertise[*msgs.ActuatorCommand](n, protocol.ActuatorCommand, protocol.Sending).Publish
		m.feedback = node.Subscribe(n, protocol.ActuatorFeedback, protocol.Receiving, m.onFeedback)
	} else {
		m.perform = newPerformer(m, base).perform
	}
	protocol.BackUpGoal(n)
	m.proprioception = node.Advertise[*msgs.MotorActivity](n, protocol.Proprioception, protocol.Sending)
	m.activities = node.Subscribe(n, protocol.MotorActivity, protocol.Receiving, m.onActivity)
	node.Subscribe(n, protocol.Look, protocol.Receiving, m.onLook)
	n.EveryWall(repeatPeriod, m.repeatIfStill)
	n.OnStart(func() error {
		m.openRun()
		return nil
	})
	return nil
}

// openRun needs a number that no earlier process used, so it takes no seed.
func (m *motor) openRun() {
	m.send(protocol.Tick{Run: 1 + rand.Uint32N(math.MaxUint32)}, nil)
	m.progressed = false // nobody may have been listening yet
}

// onLook opens a run if the robot still stands at that step.
func (m *motor) onLook(at *msgs.MotorActivity) {
	if (protocol.Tick{Run: at.Run, Step: at.Step}) == m.tick && m.performed != nil {
		m.looking = true
		m.openRun()
		m.looking = false
	}
}

func (m *motor) send(tick protocol.Tick, features []string) {
	m.tick, m.features, m.performed, m.refused, m.progressed = tick, features, nil, false, true
	m.command = &msgs.ActuatorCommand{Header: msgs.Header{Stamp: m.n.Stamp()}, Run: tick.Run, Step: tick.Step}
	if len(features) > 0 {
		m.command.Activity = features[0]
	}
	m.watch.Await(m.feedback, tick.Step)
	m.perform(m.command)
}

func (m *motor) repeatIfStill() {
	switch {
	case m.refused:
		m.openRun()
	case !m.progressed:
		m.perform(m.command)
	}
	m.progressed = false
}

func (m *motor) onActivity(a *msgs.MotorActivity) {
	tick := protocol.Tick{Run: a.Run, Step: a.Step}
	switch {
	case tick == m.tick:
		protocol.Drop(m.n, protocol.MotorActivity, tick, protocol.Duplicate)
	case tick.Run != m.tick.Run || tick.Step < m.tick.Step:
		protocol.Drop(m.n, protocol.MotorActivity, tick, protocol.Stale)
	case tick != m.tick.Next() || m.performed == nil:
		protocol.Drop(m.n, protocol.MotorActivity, tick, protocol.Malformed(errors.New("the step before it is not done")))
	case len(a.Features) == 0 || label.Check(a.Features[0]) != nil:
		protocol.Drop(m.n, protocol.MotorActivity, tick, protocol.Malformed(errors.New("it names no activity")))
	default:
		m.send(tick, a.Features)
	}
}

func (m *motor) onFeedback(f *msgs.ActuatorFeedback) {
	tick := protocol.Tick{Run: f.Run, Step: f.Step}
	switch {
	case tick != m.tick:
		protocol.Drop(m.n, protocol.ActuatorFeedback, tick, protocol.Stale)
	case f.Result > msgs.ActuatorFeedbackUnknownRun:
		protocol.Drop(m.n, protocol.ActuatorFeedback, tick, protocol.Malformed(fmt.Errorf("there is no result %d", f.Result)))
	case f.Result == msgs.ActuatorFeedbackUnknownRun && tick.Step == 0:
		m.refused = true // try again later, or the two would race
	case f.Result == msgs.ActuatorFeedbackUnknownRun:
		m.n.Log().Warn("the base does not know this run, so a new one opens", "run", tick.Run, "step", tick.Step)
		m.openRun()
	case m.performed != nil:
		protocol.Drop(m.n, protocol.ActuatorFeedback, tick, protocol.Duplicate)
		m.proprioception.Publish(m.performed)
	default:
		// Both messages number their results alike.
		m.performed = &msgs.MotorActivity{Header: msgs.Header{Stamp: m.n.Stamp()}, Run: f.Run, Step: f.Step, Features: m.features, Result: f.Result}
		m.proprioception.Publish(m.performed)
		m.progressed = true
		m.watch.Await(m.activities, tick.Step+1)
	}
}
