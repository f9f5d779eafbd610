package evidence

import (
	"math/bits"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/induce"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// fitter brings the laws into line with the store.
type fitter struct {
	*knowledge
	forecaster *law.Forecaster
	proof      float64

	inducer   *induce.Inducer
	deriver   *induce.Deriver
	splitter  induce.Splitter
	memoriser induce.Memoriser

	derived, relevant, cues set.Set
	effect                  [1]law.Effect
	matching                []int
	entrances               []law.Entrance
}

// noteLabels finds those that are derived, and those that the laws of all activities but one depend on.
func (f *fitter) noteLabels(except int) {
	f.derived, f.relevant = f.derived[:0], f.relevant[:0]
	for _, l := range f.laws.All() {
		switch {
		case l.Kind == law.Derived:
			for i := range l.Effects {
				f.derived = f.derived.With(l.Effects[i].Add...).With(l.Effects[i].Remove...)
			}
		case l.Kind == law.General && l.Motor != except:
			f.relevant = f.relevant.With(l.Present...)
		}
	}
}

func (f *fitter) context(activity int) induce.Context {
	return induce.Context{Groups: &f.laws.Groups, Unpredicted: f.derived, Relevant: f.relevant, Fluke: f.changes.Prior(activity).Fluke, Noise: f.sensor.Noise(), Proof: f.proof}
}

// refit learns the laws of an activity afresh, and returns the work that this took.
func (f *fitter) refit(activity int) (work int) {
	cases := f.changes.Cases(f.store, activity)
	f.noteLabels(activity)
	context := f.context(activity)
	findings := f.inducer.Laws(cases, context)
	f.laws.Vacate(func(l *law.Law) bool { return l.Kind != law.Derived && l.Motor == activity && l.Place == 0 })
	for _, found := range findings {
		f.adopt(law.Head{Kind: law.General, Motor: activity}, found)
	}
	f.laws.Share(activity, f.contradicted, f.now)
	for _, c := range cases {
		if work += 1 + c.Tries; c.Tries > 0 {
			f.check(&context, activity, c, len(cases))
		}
	}
	return work
}

func (f *fitter) adopt(head law.Head, found induce.Finding) {
	f.effect[0] = found.Effect
	f.laws.Adopt(law.Law{Head: head, Premise: found.Premise, Effects: f.effect[:]}, rulebase.Neuron{FiredAt: found.At}, f.now)
}

// check gives a case, which is one of so many, an exact law if the general ones do not account for it.
func (f *fitter) check(context *induce.Context, activity int, c experience.Case, cases int) {
	forecast, r := f.forecaster.Move(law.State{Labels: c.Situation}, activity), f.store.Record(c.Latest)
	if len(forecast.Fired) > 0 {
		cases = forecast.Cases
	}
	if r.Support = uint8(bits.Len(uint(cases))); !context.Explains(forecast, c, cases) {
		exact := f.memoriser.Exact(c)
		exact.Motor, r.Support = activity, 0
		f.laws.Adopt(exact, rulebase.Neuron{FiredAt: c.At}, f.now)
	}
}

// review checks the case of one record alone, which is far quicker than a refit. It tells whether the world has just changed there.
func (f *fitter) review(latest int) (changed bool) {
	activity := int(f.store.Record(latest).Activity)
	c, changed := f.changes.Case(f.store, latest)
	f.laws.Begin()
	f.matching = f.laws.Matching(f.matching[:0], c.Situation, activity)
	for _, id := range f.matching {
		if l := f.laws.At(id); l.Kind == law.Exact && l.Place == 0 {
			f.laws.Drop(id)
		}
	}
	context := f.context(activity)
	f.check(&context, activity, c, f.store.Len())
	return changed
}

// contradicted looks through the store for an experience of an activity against a law.
func (f *fitter) contradicted(l *law.Law, activity int) bool {
	for latest := range f.store.Cases(activity) {
		for i := latest; i != experience.None && l.Holds(f.store.Before(latest)); i = int(f.store.Record(i).Earlier) {
			if r := f.store.Record(i); r.Counts() && !r.Failed && rulebase.Contradicts(l, f.store.After(i)) {
				return true
			}
		}
	}
	return false
}

// derive finds the derived laws afresh. It tells whether other labels are derived now than before.
func (f *fitter) derive() (changed bool) {
	f.noteLabels(law.Any)
	f.cues = f.cues[:0]
	for label := range set.Label(f.sensor.Labels()) {
		if f.sensor.Label(label).Cue {
			f.cues = append(f.cues, label)
		}
	}
	findings, derived := f.deriver.Laws(f.store, &f.laws.Groups, f.cues, f.relevant, len(f.laws.Neurons)/4)
	f.laws.Vacate(func(l *law.Law) bool { return l.Kind == law.Derived })
	for _, found := range findings {
		found.At = f.now
		f.adopt(law.Head{Kind: law.Derived}, found)
	}
	return !derived.Equal(f.derived)
}

// split tells afresh which places only look alike. They leave an eighth of the neurons for new laws.
func (f *fitter) split() {
	f.laws.Vacate(func(l *law.Law) bool { return l.Place > 0 })
	f.entrances = f.entrances[:0]
	f.splitter.Split(f.store, f.proof+stats.Significant/2, func(p induce.Place) {
		if room := len(f.laws.Neurons); f.laws.Len() > room-room/8 {
			return
		}
		f.entrances = append(f.entrances, p.Entrances...)
		for activity, c := range p.Cases {
			exact := f.memoriser.Exact(c)
			exact.Motor, exact.Place = activity, p.Number
			f.laws.Adopt(exact, rulebase.Neuron{FiredAt: c.At}, f.now)
		}
	})
	if len(f.entrances)+len(f.laws.Entrances()) > 0 {
		f.laws.SetEntrances(f.entrances)
	}
}

// keepPlaceYoung keeps the law of the place in which a move was made from ageing.
func (f *fitter) keepPlaceYoung(i int) {
	r := f.store.Record(i)
	if place := f.laws.PlaceAt(r.From, r.Way); place > 0 {
		for _, id := range f.forecaster.Move(law.State{Labels: f.store.Before(i), Place: place}, int(r.Activity)).Fired {
			f.laws.Neurons[id].FiredAt = f.now
		}
	}
}
