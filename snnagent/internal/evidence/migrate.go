package evidence

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
)

// format1 is the state of the first release's rule. An O-neuron held a set of features. An A-neuron
// was a case, with the last 16 trials of each feature that had followed one activity in one whole
// situation, or a law that claimed features wherever one or two others were present.
// The outcome after the last feature is Failure.
type format1 struct {
	Steps   int64                           `json:"steps"`
	Misses  struct{ Events, Occasions int } `json:"misses"`
	Slips   struct{ Events, Occasions int } `json:"slips"`
	Objects []struct {
		Neuron   int   `json:"neuron"`
		FiredAt  int64 `json:"fired_at"`
		Features []int `json:"features"`
	} `json:"objects"`
	Actions []action1 `json:"actions"`
}

type action1 struct {
	Neuron  int   `json:"neuron"`
	FiredAt int64 `json:"fired_at"`
	Premise int   `json:"premise"`
	Motor   int   `json:"motor"`
	Case    *struct {
		Arrivals uint8 `json:"arrivals"`
		Traces   []struct {
			Outcome  int    `json:"outcome"`
			History  uint16 `json:"history"`
			Trials   uint8  `json:"trials"`
			Span     uint8  `json:"span"`
			Expected bool   `json:"expected"`
		} `json:"traces"`
	} `json:"case"`
	Law *struct {
		Unless int `json:"unless"`
		Claims []struct {
			Outcome    int   `json:"outcome"`
			Support    int   `json:"support"`
			Exceptions int   `json:"exceptions"`
			Since      int64 `json:"since"`
		} `json:"claims"`
	} `json:"law"`
}

// Migrate is Restore for memory format 1. Each A-neuron keeps what it said: a case becomes an exact law,
// and a law is inherited. A case is also stored as the experience that it expected, as often as
// that came, so that the present rule learns its own laws from it once it meets something new.
func (n *Network) Migrate(decode func(any) error) error {
	var s format1
	if err := decode(&s); err != nil {
		return err
	}
	if s.Steps < 0 || s.Steps > maxSteps {
		return fmt.Errorf("%d steps are out of range", s.Steps)
	}
	n.now = s.Steps
	l := loader{Network: n}
	premises := map[int][]int{}
	for _, o := range s.Objects {
		l.set(n.work.labels, o.Features)
		premises[o.Neuron] = o.Features
	}
	l.want(len(s.Actions) <= n.shape.Actions, "it has more than %d A-neurons", n.shape.Actions)
	slices.SortStableFunc(s.Actions, func(a, b action1) int { return cmp.Compare(a.FiredAt, b.FiredAt) })
	for _, a := range s.Actions {
		_, known := premises[a.Premise]
		isCase := a.Case != nil && a.Law == nil && below(a.Motor, len(n.shape.Activities))
		isLaw := a.Case == nil && a.Law != nil && below(a.Motor, n.shape.MotorFeatures)
		if l.want(known && (isCase || isLaw) && l.isPast(a.FiredAt), "the A-neuron %d is neither a case nor a law, or is from the future", a.Neuron) && isLaw {
			l.inherit(a, premises[a.Premise])
		}
	}
	const calm = 32 // the occasions without a miss that the release assumed beforehand
	missRate := float64(s.Misses.Events) / (float64(max(s.Misses.Occasions, 0)) + calm)
	for _, a := range s.Actions {
		if l.err == nil && a.Case != nil {
			mayLack := float64(a.Case.Arrivals)*logChance(missRate) > -float64(n.params.Surprise)
			l.migrateCase(a, premises[a.Premise], mayLack, max(cap(n.store.records)/len(s.Actions), 1))
		}
	}
	return l.err
}

// migrateCase stores at most so many experiences. If the sensors may have missed a feature
// in all of the case's trials, the laws fill that in, as they did.
func (l *loader) migrateCase(a action1, situation []int, mayLack bool, room int) {
	before, after := l.set(l.work.change.add, situation), l.set(l.work.change.remove, nil)
	fails, times := false, habit
	for _, t := range a.Case.Traces {
		if !l.want(below(t.Outcome, l.shape.Features+1) && t.Span <= habit, "a trace of the A-neuron %d is out of range", a.Neuron) || !t.Expected {
			continue
		}
		times = min(times, bits.OnesCount16(t.History&(1<<t.Span-1)))
		if t.Outcome == l.shape.Features {
			fails = true
		} else {
			after.add(t.Outcome)
		}
	}
	if mayLack {
		l.applyPartialEffects(state{before, before.key(), none}, a.Motor, after)
	}
	if fails {
		clear(after)
	}
	if len(a.Case.Traces) > 0 {
		times = min(times, int(a.Case.Traces[0].Trials))
	}
	times = max(times, 1)
	for range min(times, room) {
		if l.store.full() {
			l.makeRoom()
		}
		i := l.store.add(record{at: a.FiredAt, activity: uint8(a.Motor)})
		l.store.readBefore(i).copy(before)
		l.store.readAfter(i).copy(after)
		if fails {
			l.store.records[i].to = failed
		}
		l.clean(i)
		l.meet(before)
		l.persistence.record(a.Motor, before, after, fails)
	}
	l.familiarity.note(l.familiarity.identify(before), a.Motor, times, a.FiredAt, l.now)
	l.adoptExact(head{exact, a.Motor, none}, []tally{{record: int32(len(l.store.records) - 1), count: int16(times)}}, a.FiredAt)
	l.schedule.Unfit[a.Motor] = true
}

func (l *loader) inherit(a action1, features []int) {
	p, c := l.search.premise, l.work.change
	l.set(p.present, features)
	l.set(p.absent, slices.DeleteFunc([]int{a.Law.Unless}, func(label int) bool { return label == none }))
	for _, claim := range a.Law.Claims {
		if !l.want(below(claim.Outcome, l.shape.Features+1) && isCount(claim.Support-1, claim.Support), "a claim of the A-neuron %d is out of range", a.Neuron) {
			return
		}
		c.clear()
		e := effect{c, partial, share{claim.Support, claim.Support}, claim.Support}
		if claim.Outcome == l.shape.Features {
			e.role = failure
		} else {
			c.add.add(claim.Outcome)
		}
		l.adopt(head{inherited, a.Motor, none}, p, e, a.FiredAt)
	}
}
