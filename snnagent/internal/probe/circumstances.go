package probe

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// precedents are the moves to which a law applied. A hit is one that worked.
type precedents struct {
	all  stats.Share
	with map[set.Key]stats.Share // by feature
	// shared are the features of all that worked, latest those of the last, and failed those of the last that did not.
	shared, latest, failed features
}

func (x *explorer) latestCases(s *study) []*lift.Case {
	const most = 128
	cases := x.Cases(s.activity)
	return cases[max(len(cases)-most, 0):]
}

func (x *explorer) featuresOf(c *lift.Case) features {
	held, known := x.known[c]
	if !known {
		held, _ = x.features(c.Situation, c.Arguments)
		x.known[c] = held
	}
	return held
}

func (x *explorer) precedents(s *study) *precedents {
	if s.precedents != nil {
		return s.precedents
	}
	p := &precedents{with: map[set.Key]stats.Share{}}
	for _, c := range x.latestCases(s) {
		worked := !c.Change.IsEmpty()
		if !worked && !slices.ContainsFunc(relation.Forecast(x.Laws(s.activity), c.Situation, c.Arguments), func(o relation.Outcome) bool { return !o.IsEmpty() }) {
			continue
		}
		held := x.featuresOf(c)
		for _, f := range held {
			share := p.with[f.key]
			share.Count(worked)
			p.with[f.key] = share
		}
		if p.all.Count(worked); worked {
			if p.all.Hits == 1 {
				p.shared = slices.Clone(held)
			}
			p.shared, p.latest = slices.DeleteFunc(p.shared, func(f feature) bool { return !held.has(f.key) }), held
		} else {
			p.failed = held
		}
	}
	s.precedents = p
	return p
}

// tryInNewCircumstances values a move by the feature that has been there least often when it was made, or has been missing least often.
// One with which it has only failed is tried until that can be told from bad luck.
func (x *explorer) tryInNewCircumstances(p *place, s *study, m relation.Move) {
	const most = 0.25
	if p.weight*most <= s.best.rank {
		return
	}
	known, worth := x.precedents(s), leastWorth
	weigh := func(f feature, past stats.Share) {
		times := float64(past.Tries)
		if past.Hits == 0 && past.Tries < mostRefutations {
			times = 0
		}
		worth = max(worth, most*min(f.odds/focusOdds, 1)/((1+times)*(1+times)))
	}
	held, _ := x.features(p.Situation, m.Arguments)
	for _, f := range held {
		weigh(f, known.with[f.key])
	}
	for _, f := range slices.Concat(known.latest, known.failed) {
		if !held.has(f.key) {
			weigh(f, known.all.Minus(known.with[f.key]))
		}
	}
	x.offer(s, experiment{p, m, worth, worth})
}

// isConfounded tells whether a failure differed from a move in another way in which it differed from every success.
func (p *precedents) isConfounded(failure, move features) bool {
	return slices.ContainsFunc(p.shared, func(f feature) bool { return move.has(f.key) && !failure.has(f.key) }) ||
		slices.ContainsFunc(failure, func(f feature) bool { return f.odds >= focusOdds && !move.has(f.key) && p.with[f.key].Hits == 0 })
}
