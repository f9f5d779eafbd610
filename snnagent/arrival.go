package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

const (
	// mostLooks is how often the agent looks for a goal where it should hold, before it takes it to be gone from there.
	mostLooks = 4
	// lookSteps is how long a look bears on the next ones. The agent may have to leave and come back for each.
	lookSteps = 2 * mostLooks
	// youth is the number of steps in which a memory may not yet have found the faults of its sensors.
	youth = 256
)

// hasArrived needs both the belief and the readings: one label may be false or missed, and the
// belief alone would fill in one that has gone. In doubt the plan is to look again.
func (p *prospector) hasArrived() bool {
	goal := &p.target
	if goal.chance(p.belief) < clearChance || !p.lookout.hasSeenAll(p.step, goal.wanted, p.situation) || label.HasAny(p.situation, goal.unwanted) {
		return false
	}
	// A young memory takes a false label for a new situation, or for the one that its wrong laws expect. Two looks seldom
	// have the same faults. And if a reading is all goal, nothing else would explain it.
	age := p.past.sensors.before(p.step).steps
	if own, ok := p.memory.(*Memory); ok {
		age = int(min(own.steps, youth))
	}
	return age >= youth || p.sensorsSeemSound(age) ||
		goal.holds(p.situation) && (p.lookout.hasSeenBefore(p.step, p.belief[0].ID) || len(p.situation) == len(goal.wanted))
}

// weighReading notes what a step that is no arrival says of the sensors, and of the goal.
func (p *prospector) weighReading() {
	p.past.sensors.add(p.step, p.isNoNews(), p.seesFalseLabel())
	goal, e := &p.target, p.past.before(p.step)
	if p.pursuit.active() && (goal.chance(p.belief) >= clearChance || e != nil && goal.chance(e.situations) >= clearChance) {
		p.lookout.add(look{p.step, p.belief[0].ID, goal.holds(p.situation)})
	}
}

// sensorsSeemSound goes by this episode. With sound ones, a third of the situations are no news even at first.
// If the present one is news, the steps of the memory's earlier episodes count against that share.
func (p *prospector) sensorsSeemSound(age int) bool {
	t := p.past.sensors.before(p.step)
	return !t.sawFalseLabel && !p.seesFalseLabel() && (age < 3*t.noNews || p.isNoNews() && t.steps < 3*(t.noNews+1))
}

// isNoNews tells whether the likeliest situation was foreseen, or has been met before.
func (p *prospector) isNoNews() bool {
	e := p.past.before(p.step)
	return e != nil && e.foresees(p.belief[0].ID) || p.world.HasBeenLeft(p.world.starts()[0].State)
}

// seesFalseLabel is true if the memory takes one for false, or if a move that was tried before has brought one that it never did.
func (p *prospector) seesFalseLabel() bool {
	explains := func(s Imagined) bool { return label.HasAll(s.Features, p.situation) }
	e := p.past.before(p.step)
	return !explains(p.belief[0]) || e != nil && !e.untried && !p.isNoNews() && !slices.ContainsFunc(e.situations, explains)
}

// sensorRecord is the evidence of an episode on the sensors. A step counts once, however often it is decided.
type sensorRecord struct {
	latest, earlier sensorTally
	step            uint64
}

type sensorTally struct {
	steps, noNews int
	sawFalseLabel bool
}

func (r *sensorRecord) before(step uint64) sensorTally {
	if step == r.step {
		return r.earlier
	}
	return r.latest
}

func (r *sensorRecord) add(step uint64, noNews, falseLabel bool) {
	t := r.before(step)
	r.step, r.earlier, r.latest = step, t, sensorTally{t.steps + 1, t.noNews, t.sawFalseLabel || falseLabel}
	if noNews {
		r.latest.noNews++
	}
}

// lookout is what has been seen of a goal where it should have held.
type lookout struct {
	looks []look // the latest last
	// sightings has, for each label of the goal, the last step at which it was read.
	sightings []uint64
}

// look is a step, the situation that the agent took itself to be in, and whether it read the whole goal.
type look struct {
	step, id uint64
	seen     bool
}

func (l *lookout) forget() { l.looks, l.sightings = l.looks[:0], l.sightings[:0] }

func (l *lookout) add(latest look) {
	// The difference wraps if the steps have started again, or if this one is being decided again.
	l.looks = append(slices.DeleteFunc(l.looks, func(old look) bool { return latest.step-1-old.step > pastSteps }), latest)
}

// hasSeenAll takes the last looks together, as one may never show all of a large goal.
func (l *lookout) hasSeenAll(step uint64, goal, reading []string) bool {
	if len(l.sightings) != len(goal) {
		l.sightings = set.Zeroed(l.sightings, len(goal))
	}
	seen := true
	for i, name := range goal {
		if slices.Contains(reading, name) {
			l.sightings[i] = step
		} else {
			seen = seen && l.sightings[i] != 0 && step-l.sightings[i] <= lookSteps
		}
	}
	return seen
}

// hasSeenBefore tells whether the last look before a step saw the goal, and in the same situation.
func (l *lookout) hasSeenBefore(step, id uint64) bool {
	for _, last := range slices.Backward(l.looks) {
		if last.step != step {
			return last.seen && last.id == id && step-last.step <= lookSteps
		}
	}
	return false
}

// isGone tells whether the agent has lately looked too often in vain in a situation.
func (l *lookout) isGone(step, id uint64) bool {
	inVain := 0
	for _, old := range l.looks {
		if old.id == id && !old.seen && step-old.step <= pastSteps {
			inVain++
		}
	}
	return inVain >= mostLooks
}
