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
		p.useNav2()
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
	chosen := map[string]bool{}
	for _, activity := range info.Activities {
		name, _, err := p.resolve(activity)
		if err != nil {
			p.motor.n.Fail(fmt.Errorf("the memory has an activity that the robot cannot do: %w", err))
		}
		chosen[name] = true
	}
	for _, name := range slices.Sorted(maps.Keys(p.skills)) {
		if !chosen[name] {
			p.motor.n.LogEvery(time.Hour).Warn(fmt.Sprintf("the skill %q will never be chosen, as the memory has no such activity; "+
				"give semantic_memory this parameter file too, or add the skill to its activities", name))
		}
	}
}

// resolve finds the skill or else the target for an activity: pick(cup) is pick(?is_thing) with the object cup.
func (p *performer) resolve(activity string) (name string, objects []string, err error) {
	names := slices.Concat(slices.Sorted(maps.Keys(p.skills)), slices.Sorted(maps.Keys(p.targets)))
	if slices.Contains(names, activity) && !label.TakesObjects(activity) {
		return activity, nil, nil
	}
	atom, _ := label.ParseAtom(activity, nil) // one that is malformed matches none
	for _, name := range names {
		if label.TakesObjects(name) && label.Signature(name) == atom.Signature() {
			return name, atom.Arguments, nil
		}
	}
	return "", nil, fmt.Errorf("the base and the skills have no move %.40q%s", activity, suggest.Hint(activity, names))
}

// onDisarmed makes sure that the step under way is not learned.
func (p *performer) onDisarmed() {
	p.base.halt()
	for _, s := range p.skills {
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
	name, objects, err := p.resolve(command.Activity)
	switch {
	case p.motor.looking: // the base might move to open a run
		p.answer(msgs.ActuatorFeedbackDone)
	case !p.safety.armed() && command.Step == 0:
		p.answer(msgs.ActuatorFeedbackDone) // so that the user can see what perception makes of the cell
	case !p.safety.armed():
	case command.Step > 0 && err != nil:
		p.safety.disarm(err)
	case slices.ContainsFunc(objects, label.IsVariable):
		p.safety.disarm(fmt.Errorf("the move %.40q names no object", command.Activity))
	case p.skills[name] != nil:
		p.base.yield()
		p.skills[name].Begin(objects, p.answer)
	default:
		to := p.targets[name]
		to.objects = objects
		p.base.begin(to, p.answer)
	}
}

func (p *performer) answer(result uint8) {
	p.answered = true
	p.motor.onFeedback(&msgs.ActuatorFeedback{Run: p.command.Run, Step: p.command.Step, Result: result})
}
