package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// findMisreadings covers each distinct effect once beforehand, so that a misreading is no counterexample to any law.
func (in *Inducer) findMisreadings() {
	in.effects.reset(len(in.moves))
	for i := range in.moves {
		if c := in.changeOf(i); c.Len() > 0 {
			in.effects.add(i, c.Key())
		}
	}
	in.resetShares()
	for _, first := range in.effects.first {
		in.table.cover(law.Premise{Present: in.markHits(first).Remove}, func() bool {
			in.markMisreadings(first)
			return true
		})
		in.clearHits(first)
	}
}

// markMisreadings takes all weight from the moves of a group that the last premise covers, if their law takes more bits
// to describe than they take to put down to faults of the sensors (minimum description length), or if they are
// few, and rarer than misreadings are. It tells whether it did.
func (in *Inducer) markMisreadings(first int32) bool {
	t, weight := &in.table, 0.0
	if t.noise == 0 {
		return false
	}
	for i := first; i >= 0; i = in.effects.next[i] {
		if set.Set(t.region).Has(in.moves[i].row) {
			weight += in.moves[i].Weight
		}
	}
	var covered, open stats.Share
	for _, row := range t.region {
		covered = covered.Plus(t.shares[row])
	}
	for _, row := range t.open {
		open.Tries += t.shares[row].Tries
	}
	// The law may as well have no conditions, and be a matter of chance.
	open.Hits = covered.Hits
	if covered.Hits > covered.Misses() { // a law names its effect once, and each misreading would have to name it anew
		weight += float64(float64(covered.Hits-1) * stats.Log(len(t.Labels())))
	}
	isRare := covered.Hits < leastHits && float64(covered.Hits) < t.noise*float64(covered.Tries)
	if !isRare && weight >= min(float64(float64(len(t.added))*t.conditionCost())-covered.Likelihood(), -open.Likelihood()) {
		return false
	}
	for i := first; i >= 0; i = in.effects.next[i] {
		if set.Set(t.region).Has(in.moves[i].row) {
			in.moves[i].Weight = 0
		}
	}
	return true
}

func (in *Inducer) dropMisreadings() {
	for row := 0; row < len(in.cases) && in.Noise > 0; row++ {
		c := &in.cases[row]
		c.Outcomes = slices.DeleteFunc(c.Outcomes, func(o experience.Outcome) bool {
			if o.Weight == 0 {
				c.Tries -= o.Count
			}
			return o.Weight == 0
		})
	}
}
