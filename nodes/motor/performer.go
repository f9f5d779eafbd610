package motor

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// base carries out activities on a robot. It is asked only while the robot is armed.
type base interface {
	// begin starts an activity, or with "" opens a run. It calls done once, unless halt comes first.
	begin(activity string, done func(result uint8))
	// halt stops at once, and forgets the activity under way.
	halt()
	// yield says that something else moves the robot until the next call of begin.
	yield()
}

// performer answers commands as a base in another node would, with a base that this node runs behind its arming.
type performer struct {
	motor  *motor
	safety *safety
	base   base

	command  *msgs.ActuatorCommand
	answered bool
}

// newPerformer leaves it to the caller to set the base, which needs the safety.
func newPerformer(m *motor) *performer {
	p := &performer{motor: m}
	// Arming opens a new run: the robot may have been moved, so what the agent last saw is void.
	p.safety = newSafety(m.n, m.watch, m.openRun, p.onDisarmed)
	node.Subscribe(m.n, protocol.MemoryInfo, protocol.Latched, func(info *msgs.MemoryInfo) {
		for _, activity := range info.Activities {
			if err := p.canDo(activity); err != nil {
				m.n.Fail(fmt.Errorf("the memory has an activity that the robot cannot do: %w", err))
			}
		}
	})
	return p
}

func (p *performer) canDo(activity string) error {
	if _, known := planar.Moves[activity]; !known {
		return fmt.Errorf("the wheels have no move %.40q%s", activity, suggest.Hint(activity, slices.Sorted(maps.Keys(planar.Moves))))
	}
	return nil
}

// onDisarmed makes sure that the step under way is not learned.
func (p *performer) onDisarmed() {
	p.base.halt()
	if !p.answered {
		p.answer(msgs.ActuatorFeedbackInterrupted)
	} else {
		p.motor.openRun() // perception may still be looking at where the last move ended
	}
}

func (p *performer) perform(command *msgs.ActuatorCommand) {
	if command == p.command {
		if p.answered {
			p.motor.proprioception.Publish(p.motor.performed)
		}
		return
	}
	p.command, p.answered = command, false
	switch err := p.canDo(command.Activity); {
	case !p.safety.armed() && command.Step == 0:
		p.answer(msgs.ActuatorFeedbackDone) // so that the user can see what perception makes of the cell
	case !p.safety.armed():
	case command.Step > 0 && err != nil:
		p.safety.disarm(err)
	default:
		p.base.begin(command.Activity, p.answer)
	}
}

func (p *performer) answer(result uint8) {
	p.answered = true
	p.motor.onFeedback(&msgs.ActuatorFeedback{Run: p.command.Run, Step: p.command.Step, Result: result})
}
