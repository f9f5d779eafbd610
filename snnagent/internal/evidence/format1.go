package evidence

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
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
		Neuron   int     `json:"neuron"`
		FiredAt  int64   `json:"fired_at"`
		Features set.Set `json:"features"`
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
			Outcome  set.Label `json:"outcome"`
			History  uint16    `json:"history"`
			Trials   uint8     `json:"trials"`
			Span     uint8     `json:"span"`
			Expected bool      `json:"expected"`
		} `json:"traces"`
	} `json:"case"`
	Law *struct {
		Unless set.Label `json:"unless"`
		Claims []struct {
			Outcome    set.Label `json:"outcome"`
			Support    int       `json:"support"`
			Exceptions int       `json:"exceptions"`
			Since      int64     `json:"since"`
		} `json:"claims"`
	} `json:"law"`
}

// trials1 is how many a trace held.
const trials1 = 16

// MigrateFormat1 is Restore for memory format 1. Each A-neuron keeps what it said: a case becomes an exact law,
// and a law is given. A case is also stored as the experience that it expected, as often as that came, so
// that the present rule learns its own laws from it once it meets something new.
func (l *Learner) MigrateFormat1(decode func(any) error) error {
	var old format1
	if err := decode(&old); err != nil {
		return err
	}
	if err := checkSteps(old.Steps); err != nil {
		return err
	}
	l.now = old.Steps
	premises := map[int]set.Set{}
	for _, o := range old.Objects {
		if premises[o.Neuron] = o.Features.Sorted(); !premises[o.Neuron].Valid(l.shape.Features) {
			return fmt.Errorf("a feature of the O-neuron %d is out of range", o.Neuron)
		}
	}
	if len(old.Actions) > l.shape.Actions {
		return fmt.Errorf("it has more than %d A-neurons", l.shape.Actions)
	}
	slices.SortStableFunc(old.Actions, func(a, b action1) int { return cmp.Compare(a.FiredAt, b.FiredAt) })
	for _, a := range old.Actions {
		if _, known := premises[a.Premise]; !known || a.FiredAt < 1 || a.FiredAt > l.now || !l.isCase1(a) && !l.isLaw1(a) {
			return fmt.Errorf("the A-neuron %d is neither a case nor a law, or is from the future", a.Neuron)
		}
		if a.Law != nil {
			l.migrateLaw1(a, premises[a.Premise])
		}
	}
	const calm = 32 // the occasions without a miss that the release assumed beforehand
	missRate := float64(old.Misses.Events) / (float64(max(old.Misses.Occasions, 0)) + calm)
	for _, a := range old.Actions {
		if a.Case != nil {
			mayLack := float64(a.Case.Arrivals)*stats.LogChance(missRate) > -float64(l.params.Surprise)
			l.migrateCase1(a, premises[a.Premise], mayLack, max(l.params.Experiences/len(old.Actions), 1))
		}
	}
	return nil
}

func (l *Learner) isOutcome1(outcome set.Label) bool {
	return outcome >= 0 && int(outcome) <= l.shape.Features
}

func (l *Learner) isCase1(a action1) bool {
	ok := a.Case != nil && a.Law == nil && a.Motor >= 0 && a.Motor < len(l.shape.Activities)
	for i := 0; ok && i < len(a.Case.Traces); i++ {
		ok = l.isOutcome1(a.Case.Traces[i].Outcome) && a.Case.Traces[i].Span <= trials1
	}
	return ok
}

func (l *Learner) isLaw1(a action1) bool {
	ok := a.Case == nil && a.Law != nil && a.Motor >= 0 && a.Motor < l.shape.MotorFeatures && l.isOutcome1(a.Law.Unless+1)
	for i := 0; ok && i < len(a.Law.Claims); i++ {
		ok = l.isOutcome1(a.Law.Claims[i].Outcome) && a.Law.Claims[i].Support >= 1 && a.Law.Claims[i].Support <= rulebase.MaxCount
	}
	return ok
}

func (l *Learner) migrateLaw1(a action1, present set.Set) {
	given := law.Law{Head: law.Head{Kind: law.General, Motor: a.Motor}, Premise: law.Premise{Present: present, Absent: set.Of(a.Law.Unless).Without(-1)}}
	for _, claim := range a.Law.Claims {
		e := law.Effect{Role: law.Failure, Held: claim.Support, Tried: claim.Support, Cases: claim.Support}
		if int(claim.Outcome) < l.shape.Features {
			e.Role, e.Add = law.Partial, set.Of(claim.Outcome)
		}
		given.Effects = []law.Effect{e}
		l.laws.Adopt(given, rulebase.Neuron{FiredAt: a.FiredAt, Given: true}, l.now)
	}
}

// migrateCase1 stores at most so many experiences. If the sensors may have missed a feature
// in all of the case's trials, the laws fill that in, as they did.
func (l *Learner) migrateCase1(a action1, before set.Set, mayLack bool, room int) {
	r, times := experience.Reading{Before: before, Activity: a.Motor, At: a.FiredAt}, trials1
	for i, t := range a.Case.Traces {
		if i == 0 {
			times = min(times, int(t.Trials))
		}
		if t.Expected {
			times, r.After = min(times, bits.OnesCount16(t.History&(1<<t.Span-1))), r.After.With(t.Outcome)
		}
	}
	for _, id := range l.laws.Matching(nil, before, a.Motor) {
		for _, e := range l.laws.At(id).Effects {
			if mayLack && e.Role == law.Partial {
				r.After = l.laws.Apply(e.Change, r.After)
			}
		}
	}
	outcome := experience.Outcome{After: r.After, Key: r.After.Key(), Count: max(times, 1)}
	if r.Failed = r.After.Has(set.Label(l.shape.Features)); r.Failed {
		r.After, outcome.Key = nil, experience.Failure
	}
	for range min(outcome.Count, room) {
		if l.store.Full() {
			l.store.MakeRoom()
		}
		l.teacher.teach(l.store.Add(r))
		l.persistence.record(a.Motor, r.Before, r.After, r.Failed)
	}
	l.noteLabels(r)
	exact := l.fitter.memoriser.Exact(experience.Case{Situation: before, Outcomes: []experience.Outcome{outcome}, Tries: outcome.Count})
	exact.Motor, l.schedule.Stale[a.Motor] = a.Motor, true
	l.laws.Adopt(exact, rulebase.Neuron{FiredAt: a.FiredAt}, l.now)
}
