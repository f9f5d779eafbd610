package sensor

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Guess is a situation, which has no label that is set aside, and its chance.
type Guess struct {
	Labels set.Set
	// Place is the caller's, and tells apart guesses with the same labels.
	Place  int
	Chance float64
}

// Expectation is what is thought before a reading comes.
type Expectation struct {
	// Guesses have chances that add up to at most 1. The rest is for anything.
	Guesses []Guess
	// OnlySettles leaves out those that the reading by itself all but rules out. What is to be learned
	// from needs that, or the laws would explain away all that contradicts them.
	OnlySettles bool
	// Of the rest, a situation is less likely by Inertia bits for each label beyond two in which it differs from Before.
	Before  set.Set
	Inertia float64
}

// mostBits keeps the sums finite.
const mostBits = 200

// filter is working space.
type filter struct {
	guesses []Guess
}

// Filter is a step of a Bayes filter. It returns what a reading may stand for, the likeliest first, and the factor
// by which the expectation has made the reading likelier. The guesses are valid until the next call of any method.
func (s *Sensor) Filter(reading set.Set, expected Expectation) (guesses []Guess, likelihood float64) {
	f := &s.filter
	f.guesses, s.meant = f.guesses[:0], s.Meant(reading, s.meant)
	s.explainer.allowForStrangers(len(reading) > 0 && int(reading[len(reading)-1]) >= len(s.labels))
	rest := 1.0
	for _, g := range expected.Guesses {
		rest -= g.Chance
		if fit := s.fit(g.Labels, expected.OnlySettles); fit > 0 {
			f.add(Guess{g.Labels, g.Place, float64(g.Chance * fit)})
		}
	}
	if rest = max(rest, rarest); !s.faulty {
		f.add(Guess{Labels: s.meant, Chance: rest})
	} else {
		for _, x := range s.explainer.explain(&s.model, s.meant) {
			chance := float64(rest * x.chance)
			if expected.Inertia > 0 {
				changes := len(x.labels) + len(expected.Before) - 2*x.labels.Shared(expected.Before)
				chance *= portable.Exp2(-min(expected.Inertia*float64(max(changes-2, 0)), mostBits))
			}
			f.add(Guess{Labels: x.labels, Chance: chance})
		}
	}
	for _, g := range f.guesses {
		likelihood += g.Chance
	}
	for i := range f.guesses {
		f.guesses[i].Chance /= likelihood
	}
	slices.SortStableFunc(f.guesses, func(a, b Guess) int { return cmp.Compare(b.Chance, a.Chance) })
	return f.guesses, likelihood
}

func (f *filter) add(g Guess) {
	for i := range f.guesses {
		if same := &f.guesses[i]; same.Place == g.Place && same.Labels.Equal(g.Labels) {
			same.Chance += g.Chance
			return
		}
	}
	f.guesses = append(f.guesses, g)
}

// fit is how much likelier the reading is if a situation holds than if nothing is known.
func (s *Sensor) fit(situation set.Set, onlySettles bool) float64 {
	// plausible is how many bits below the best a situation can be, for an expectation to settle on it.
	const plausible = 6
	if !s.faulty {
		if situation.Equal(s.meant) {
			return 1 << stats.Significant // as the reading is one of many
		}
		return 0
	}
	e := &s.explainer
	best, cost := e.explain(&s.model, s.meant)[0], s.faultBits(situation, s.meant)
	if cost > mostBits || best.concept != none && s.concepts.list[best.concept].Believed && best.chance == 1 && cost > 0 {
		return 0
	}
	if onlySettles && !slices.ContainsFunc(e.explanations, func(x explanation) bool { return x.bits >= best.bits-plausible && x.labels.Equal(situation) }) &&
		e.weigh(&s.model, situation, s.meant, none).bits < best.bits-plausible {
		return 0
	}
	return portable.Exp2(min(-cost-e.evidence, mostBits))
}

// Noise is about the chance that a lesson is wrong, though its readings seemed clear.
func (s *Sensor) Noise() float64 {
	const least = 1.0 / 256
	if !s.faulty {
		return 0
	}
	return min(2*s.swapRisk+least, 0.25)
}

// Risk is the chance that a situation was misread in a way that nothing shows.
func (s *Sensor) Risk(situation set.Set) float64 {
	if !s.faulty {
		return 0
	}
	// Each time that a concept was met vouches for it.
	met := 0.0
	if c := s.concepts.find(situation.Key()); c != none {
		if met = s.concepts.list[c].Weight; s.concepts.list[c].Believed {
			met = MostWeight
		}
	}
	return min(s.swapRisk+s.looseRisk/float64(1+float64(met*met)), 1)
}
