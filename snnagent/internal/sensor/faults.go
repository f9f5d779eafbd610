package sensor

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// judge tells true faults from variety in the world. A true fault has no cause: it does not last from one reading to
// the next, and it does not depend on the activity. It is working space.
type judge struct {
	// For each clear reading after a move: its activity, what it was taken for, and its faults.
	activities        []int
	situations, wrong set.List
	holding, faulty   set.Postings
	// again counts, by label, the faults before a move that were still there after it.
	again []stats.Share
	// cause is the evidence, by label, that its faults have one.
	cause []float64

	shares                []stats.Share
	reading, before, left set.Set
}

// persistence is the evidence that something comes again more often than its rate accounts for.
func persistence(again stats.Share, rate float64) float64 {
	// Readings that were explained wrongly look alike too, which the first part allows for.
	const mistaken, lasting = 0.02, 1.0 / 3
	rate = min(rate+mistaken, 1-mistaken)
	return again.LikelihoodAt(rate+float64((1-rate)*lasting)) - again.LikelihoodAt(rate)
}

// findSoundLabels takes their rates from the labels whose faults, as the fit has them, are not true faults.
func (j *judge) findSoundLabels(history History, groups []candidate, f *fitter) {
	j.tabulate(history, f)
	// A label has few faults of its own to go by, so those of all say what is likely beforehand. They bear the burden
	// of proof: where places look alike, a wall too is rare and seldom comes again, and to clean it away does great harm.
	prior := float64(stats.Significant)
	j.cause = set.Zeroed(j.cause, len(f.tallies))
	for _, label := range j.faulty.Labels() {
		l := &f.model.labels[label]
		j.cause[label] = persistence(j.again[label], max(l.Missed, l.Spurious)) + j.dependence(label, f.activities)
		prior += min(j.cause[label], stats.Significant)
	}
	// A gap in a group is plainly some fault, though it may be unclear of which label.
	for _, group := range groups {
		prior += group.cause
		for _, label := range group.Labels {
			j.cause[label] += group.cause
		}
	}
	for label := range f.tallies {
		// Its own evidence is in the prior too, and must not count twice.
		others := min(max(prior-min(j.cause[label], stats.Significant), -stats.Significant), stats.Significant)
		if l := &f.model.labels[label]; j.cause[label]+others > 0 {
			f.tallies[label].sound, l.Missed, l.Spurious = true, 0, 0
		}
	}
}

func (j *judge) tabulate(history History, f *fitter) {
	const sure = 0.75 // the chance of an explanation whose faults are counted
	explain := func(reading set.Set) (set.Set, bool) {
		j.reading = meant(f.model.labels, reading, j.reading)
		best := f.explainer.explain(f.model, j.reading)[0]
		j.left = best.labels.Xor(j.reading, j.left)
		return best.labels, best.chance > sure
	}
	f.explainer.forget()
	j.activities, j.again = j.activities[:0], set.Zeroed(j.again, len(f.tallies))
	j.situations.Reset()
	j.wrong.Reset()
	for i := max(history.Len()-leastSample, 0); i < history.Len(); i++ {
		step := history.Step(i)
		if step.Failed {
			continue
		}
		_, clearBefore := explain(step.Before)
		j.before = j.left.Copy(j.before)
		situation, clearAfter := explain(step.After)
		if !clearAfter {
			continue
		}
		j.activities = append(j.activities, step.Activity)
		j.situations.Add(situation)
		j.wrong.Add(j.left)
		for _, label := range j.before {
			// Only a label that should be as it was can show that its fault lasts.
			if clearBefore && situation.Has(label) != step.Before.Has(label) {
				j.again[label].Count(j.left.Has(label))
			}
		}
	}
	j.holding.Build(j.situations.Len(), j.situations.At)
	j.faulty.Build(j.wrong.Len(), j.wrong.At)
}

// dependence is the evidence that a label's faults depend on the activity. Below 0 it is evidence that they do not.
func (j *judge) dependence(label set.Label, activities int) float64 {
	j.shares = set.Zeroed(j.shares, 2*activities)
	absent, present := j.shares[:activities], j.shares[activities:]
	for _, activity := range j.activities {
		absent[activity].Tries++
	}
	for _, row := range j.holding.Rows(label) {
		absent[j.activities[row]].Tries--
		present[j.activities[row]].Tries++
	}
	for _, row := range j.faulty.Rows(label) {
		if j.situations.At(int(row)).Has(label) {
			present[j.activities[row]].Hits++
		} else {
			absent[j.activities[row]].Hits++
		}
	}
	return stats.Overdispersion(absent) + stats.Overdispersion(present)
}
