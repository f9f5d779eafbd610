package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// bestChange returns the best split by a change of the world: for all objects, or for one of the latest miss alone, as when a door begins to stick.
func (in *inducer) bestChange(k clause, trials []trial, all stats.Share) (best split) {
	if gain, since := in.changePoint(trials); gain > 0 {
		changed := k
		changed.since, best = since, split{gain: gain}
		best.parts = []clause{changed}
	}
	nameOf := func(t trial, v int) string { return in.cases[t.index].Names[t.bindings[0][v]] }
	var miss trial
	for _, t := range trials {
		if !t.hit {
			miss = t
		}
	}
	for v := range k.variables {
		own := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return nameOf(t, v) != nameOf(miss, v) })
		gain, since := in.changePoint(own)
		if gain += in.gain(all, shareOf(own)) - stats.Log(k.variables); since > 0 && len(own) < len(trials) && gain > best.gain {
			is := relation.Equation(relation.Term(v), in.constant(nameOf(miss, v)))
			changed := in.impose(k, is)
			changed.since, best = since, split{gain: gain}
			best.parts = []clause{in.impose(k, is.Not()), changed}
		}
	}
	return best
}

// changePoint returns the first step after the likeliest change in some trials, or 0, and the evidence for that less its cost.
func (in *inducer) changePoint(trials []trial) (best float64, since int64) {
	all, earlier := shareOf(trials), stats.Share{}
	for i, t := range trials {
		if i > 0 && t.hit != trials[i-1].hit && t.index != trials[i-1].index {
			if gain := in.gain(all, earlier) - stats.Log(all.Tries) - in.Surprise; since == 0 || gain > best {
				best, since = gain, in.cases[t.index].At
			}
		}
		earlier.Count(t.hit)
	}
	return best, since
}
