package evidence

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// teacher draws the lesson from an experience: the likeliest pair of situations behind its two readings.
type teacher struct {
	*knowledge
	forecaster *law.Forecaster

	starts, expected             []sensor.Guess
	situations                   set.List
	before, after, cues, scratch set.Set
}

// leastDoubt is that of any lesson from faulty sensors, as the model of their faults is never quite right.
const leastDoubt = 1.0 / (1 << 14)

// overruledDoubt is that of a lesson which only a run of faults bears out.
const overruledDoubt = 1.0 / 1024

// teach takes the first record that has no lesson.
func (t *teacher) teach(i int) {
	r := t.store.Reading(i)
	// The reading before is mostly the last one after, which has been met.
	isNew := i == 0 || t.store.Record(i-1).At != r.At-1 || !t.store.Reading(i-1).After.Equal(r.Before)
	if r.Failed && r.Follows && t.sensor.Faulty() {
		// An agent that learned nothing from a failure that it repeats would go on for ever.
		if last := t.store.Reading(i - 1); last.Failed && last.Activity == r.Activity && last.Before.Equal(r.Before) {
			t.sensor.Believe(r.Before, r.At)
		}
	}
	t.before, t.after, t.cues = t.sensor.Meant(r.Before, t.before), t.sensor.Meant(r.After, t.after), t.sensor.WithCues(t.cues[:0], r.Before)
	doubt, chance, foreseen := 0.0, 1.0, false
	if t.sensor.Faulty() {
		t.guessStarts(r, i, isNew)
		chance, foreseen = t.settle(r)
		doubt = min(1-chance+t.sensor.Risk(t.before)+t.sensor.Risk(t.after)+leastDoubt, 1)
	}
	// A move that went as the laws say vouches for both of its readings. So one rare event, which the readings before and after
	// it bear out, is told from a fault, which the next reading undoes.
	if !isNew && t.sensor.Faulty() && t.store.After(i-1).Equal(t.scratchWithCues(t.before)) {
		last, risk := t.store.Record(i-1), t.sensor.Risk(t.before)
		if last.Foreseen {
			doubt = max(doubt-risk, leastDoubt)
		}
		if foreseen && last.Counts() {
			last.Doubt = max(last.Doubt-float32(risk), leastDoubt)
		}
	}
	// The risks do not count here: only by being met does a new situation lose its risk.
	if 1-chance < experience.Unusable {
		if isNew {
			t.before = t.sensor.Meet(r.Before, t.before, 0, r.At).Copy(t.before)
		} else if r.Failed {
			t.sensor.Stay(t.before, r.At)
		}
		after := t.sensor.Meet(r.After, t.after, t.sensor.Approach(t.before, r.Activity), r.At)
		if !after.Equal(t.after) {
			t.overrule(r, after)
			doubt, foreseen = max(doubt, overruledDoubt), false
		}
	}
	// No law predicts a cue, so a lesson leaves them as they were.
	if t.before = t.before.With(t.cues...); !r.Failed {
		t.after = t.after.With(t.cues...)
	}
	t.store.Teach(experience.Lesson{Before: t.before, After: t.after, Way: t.wayInto(i), Doubt: float32(doubt), Foreseen: foreseen})
}

// overrule takes another situation after the move. If the reading before agrees with that, the agent was wrong there too, and the move has not made the difference.
func (t *teacher) overrule(r experience.Reading, after set.Set) {
	t.scratch = t.after.Xor(after, t.scratch)
	if t.after = after.Copy(t.after); slices.ContainsFunc(t.scratch, func(label set.Label) bool { return r.Before.Has(label) != after.Has(label) }) {
		return
	}
	for _, label := range t.scratch {
		if t.before = t.before.Without(label); after.Has(label) {
			t.before = t.before.With(label)
		}
	}
}

// wayInto returns the last move that changed anything, if the experience follows on the one before.
func (t *teacher) wayInto(i int) set.Key {
	if !t.store.Reading(i).Follows {
		return 0
	}
	switch last, here := t.store.Record(i-1), t.before.Key(); {
	case last.From == here && (last.Failed || last.To == here):
		return last.Way
	case last.To == here:
		return law.Way(last.From, int(last.Activity))
	}
	return 0
}

// guessStarts finds what the reading before may stand for. If it is the last one after, that lesson knows best.
func (t *teacher) guessStarts(r experience.Reading, i int, isNew bool) {
	const most, slight = 8, 1.0 / 256
	t.starts = t.starts[:0]
	t.situations.Reset()
	rest := 1.0
	if !isNew {
		// What nothing shows is no reason to think of any other start.
		rest = max(float64(t.store.Record(i-1).Doubt)-t.sensor.Risk(t.store.After(i-1)), leastDoubt)
		t.starts = append(t.starts, sensor.Guess{Labels: t.situations.Add(t.withoutCues(t.store.After(i - 1))), Chance: 1 - rest})
	}
	if rest <= slight {
		t.starts[0].Chance = 1
		return
	}
	guesses, _ := t.sensor.Filter(r.Before, sensor.Expectation{})
	for _, g := range guesses {
		if g.Chance = float64(g.Chance * rest); !isNew && g.Labels.Equal(t.starts[0].Labels) {
			t.starts[0].Chance += g.Chance
		} else if len(t.starts) < most && (g.Chance > slight || len(t.starts) == 0) {
			t.starts = append(t.starts, sensor.Guess{Labels: t.situations.Add(g.Labels), Chance: g.Chance})
		}
	}
}

func (t *teacher) scratchWithCues(situation set.Set) set.Set {
	t.scratch = situation.Copy(t.scratch).With(t.cues...)
	return t.scratch
}

func (t *teacher) withoutCues(situation set.Set) set.Set {
	t.scratch = t.sensor.Meant(situation, t.scratch)
	return t.scratch
}

// settle chooses among the starts, and among what the reading after may stand for. It returns the chance of that pair,
// and whether the laws foresaw it.
func (t *teacher) settle(r experience.Reading) (_ float64, foreseen bool) {
	best, total, inertia := 0.0, 0.0, t.persistence.inertia(r.Activity)
	listed := 0.0
	for _, start := range t.starts {
		listed += start.Chance
		f := t.forecaster.Move(law.State{Labels: t.scratchWithCues(start.Labels)}, r.Activity)
		trust := t.trust(f)
		t.expected = t.expected[:0]
		likelihood, chance, after := 1-trust, 1.0, set.Set(nil)
		for _, o := range f.Outcomes {
			if o.Fails && r.Failed {
				likelihood += float64(2 * trust * o.Chance) // as it either fails or does not
			} else if !o.Fails {
				t.expected = append(t.expected, sensor.Guess{Labels: t.situations.Add(t.withoutCues(o.Labels)), Chance: trust * o.Chance})
			}
		}
		if !r.Failed {
			var guesses []sensor.Guess
			guesses, likelihood = t.sensor.Filter(r.After, sensor.Expectation{Guesses: t.expected, OnlySettles: true, Before: start.Labels, Inertia: inertia})
			after, chance = guesses[0].Labels, guesses[0].Chance
		}
		weight := float64(start.Chance * likelihood)
		if total += weight; weight*chance > best {
			best, t.before, t.after = weight*chance, start.Labels.Copy(t.before), after.Copy(t.after)
			foreseen = trust > 0 && f.Find(r.Failed, after.Key()^t.cues.Key()) != nil
		}
	}
	return listed * best / total, foreseen
}

// trust is the weight of a forecast in settling a lesson. The laws may have been learned from this very experience, so one try does not count.
func (t *teacher) trust(f *law.Forecast) float64 {
	trust := t.calibration.Reliability(f, 0)
	if f.Tried > 0 {
		trust = min(t.calibration.Reliability(f, 1), float64(f.Tried-1)/float64(f.Tried+1))
	}
	return trust
}
