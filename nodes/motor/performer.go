package motor

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/skill"
)

// base carries out activities on a robot. It is asked only while the robot is armed.
type base interface {
	// begin sets out for a target. It calls done once, unless halt comes first.
	begin(to target, done func(result uint8))
	// halt stops at once, and forgets the activity under way.
	halt()
	// yield says that something else moves the robot until the next call of begin.
	yield()
}

// noBase is the base of a robot that has only skills. It is asked only to open runs.
type noBase struct{}

func (noBase) begin(_ target, done func(result uint8)) { done(msgs.ActuatorFeedbackDone) }
func (noBase) halt()                                   {}
func (noBase) yield()                                  {}

// performer answers commands as a base in another node would, with a base and skills that this node runs behind its arming.
type performer struct {
	motor   *motor
	safety  *safety
	base    base
	targets map[string]target // of the base's activities
	skills  map[string]*skill.Skill

	command  *msgs.ActuatorCommand
	answered bool
}

func newPerformer(m *motor, kind string) *performer {
	n := m.n
	p := &performer{motor: m, targets: targetsOf(kind)}
	// Arming opens a new run: the robot may have been moved, so what the agent last saw is void.
	p.safety = newSafety(n, m.watch, m.openRun, p.onDisarmed)
	switch kind {
	case params.NoBase:
		p.base = noBase{}
	case navigator:
		p.base = newNav2(n, m.watch, p.safety)
	default:
		p.base = newWheels(n, m.watch, p.safety, kind == holonomic)
	}
	p.skills = skill.Declare(n, m.watch)
	if len(p.targets)+len(p.skills) == 0 {
		n.Fail(n.Blame("base", errors.New("with no base the robot needs skills")))
	}
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, p.checkActivities)
	return p
}

func (p *performer) checkActivities(info *msgs.MemoryInfo) {
	for _, activity := range info.Activities {
		if err := p.canDo(activity); err != nil {
			p.motor.n.Fail(fmt.Errorf("the memory has an activity that the robot cannot do: %w", err))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p.skills)) {
		if !slices.Contains(info.Activities, name) {
			p.motor.n.LogEvery(time.Hour).Warn(fmt.Sprintf("the skill %q will never be chosen, as the memory has no such activity; "+
				"start a new memory with this parameter file, or add the skill to semantic_memory's activities", name))
		}
	}
}

func (p *performer) canDo(activity string) error {
	if _, moves := p.targets[activity]; moves || p.skills[activity] != nil {
		return nil
	}
	if label.TakesObjects(activity) {
		return fmt.Errorf("%.40q takes objects, which neither a base nor a skill can; with the base actuator, a node of yours performs it", activity)
	}
	hint := suggest.Hint(activity, slices.AppendSeq(slices.Sorted(maps.Keys(p.targets)), maps.Keys(p.skills)))
	return fmt.Errorf("the base and the skills have no move %.40q%s", activity, hint)
}

// onDisarmed makes sure that the step under way is not learned.
func (p *performer) onDisarmed() {
	p.base.halt()
	if s := p.skills[p.command.Activity]; s != nil {
		s.Halt()
	}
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
	case p.skills[command.Activity] != nil:
		p.base.yield()
		p.skills[command.Activity].Begin(p.answer)
	default:
		p.base.begin(p.targets[command.Activity], p.answer)
	}
}

func (p *performer) answer(result uint8) {
	p.answered = true
	p.motor.onFeedback(&msgs.ActuatorFeedback{Run: p.command.Run, Step: p.command.Step, Result: result})
}
