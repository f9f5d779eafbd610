package probe

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// tryUntried samples moves of an activity that has never worked, and then improves the best one argument by argument.
//
// If each feature is a condition by its odds, a move is the likelier to work the more features it has. And each failure
// lacked some condition, so a move needs some feature that this lacked. One failure therefore rules out only the moves that are no better than it.
func (x *explorer) tryUntried(p *place, s *study) {
	const samples, mostTried = 8, 12 // the second is of the objects for one argument
	best, tried := experiment{}, map[relation.Tuple]bool{}
	try := func(m relation.Move) {
		var arguments relation.Tuple
		if copy(arguments[:], m.Arguments); !tried[arguments] && x.allows(p, m) {
			tried[arguments] = true
			if e := x.rate(p, s, m, best.rank); e.rank > best.rank {
				if best = e; len(x.Laws(s.activity)) > 0 { // it competes with the tests of those
					e.rank = e.worth
				}
				x.offer(s, e)
			}
		}
	}
	draws := samples
	if p.before == nil {
		draws *= 4
	}
	for range draws {
		if m, ok := x.draw(p, s); ok {
			try(m)
		}
	}
	for i := 0; i < len(s.domains) && best.place != nil && 2*best.rank*p.weight > s.best.rank; i++ {
		domain, m := s.domains[i], best.Move
		for j, first := 0, x.rng.IntN(len(domain)); j < min(len(domain), mostTried); j++ {
			m.Arguments = slices.Clone(m.Arguments)
			m.Arguments[i] = domain[(first+j)%len(domain)]
			try(m)
		}
	}
}

// rate may give up on a move that cannot have more than some rank.
func (x *explorer) rate(p *place, s *study, m relation.Move, least float64) experiment {
	const (
		// absentShare is of a feature's odds, for those of its absence being a condition.
		absentShare = 0.5
		// patience is the number of failures after which an activity is half as worth trying, unless it is with some feature that none had.
		patience = 4
		// leastSlip leaves a failure some chance of having been bad luck.
		leastSlip = 1.0 / 64
	)
	if s.failures == nil {
		s.failures = slices.DeleteFunc(slices.Clone(x.latestCases(s)), func(c *lift.Case) bool { return !c.Change.IsEmpty() })
	}
	failures := s.failures
	isReported := slices.ContainsFunc(failures, func(c *lift.Case) bool { return c.Failed })
	held, richness := x.features(p.Situation, m.Arguments)
	prior, nearest, luck := portable.Exp2(2*min(richness, 256)), 1.0, 1.0
	alike := 0 // failures that differed in mere trifles
	for _, failure := range slices.Backward(failures) {
		gained, lost := difference(held, x.featuresOf(failure))
		odds := gained + float64(absentShare*lost)
		if !failure.Failed && isReported { // it worked, and what it does may have held already
			odds = gained + lost
		}
		if odds < focusOdds*absentShare {
			alike, luck = alike+1, luck*max(x.Noise().Slip, leastSlip)
		}
		if nearest = min(nearest, odds/(1+odds)); prior*(nearest+luck) <= least {
			return experiment{}
		}
	}
	chance := nearest
	if alike > 0 {
		chance = max(nearest/float64(alike), luck/2)
	}
	novelty := 0.0
	for _, f := range held {
		if !slices.ContainsFunc(failures, func(c *lift.Case) bool { return x.featuresOf(c).has(f.key) }) {
			novelty = max(novelty, f.odds)
		}
	}
	return experiment{p, m, prior * chance, max(chance*max(novelty, patience/float64(patience+len(failures))), x.idleWorth)}
}

// difference adds up the odds of the features that only one of two moves has.
func difference(a, b features) (onlyA, onlyB float64) {
	for len(a) > 0 || len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].key < b[0].key:
			onlyA, a = onlyA+a[0].odds, a[1:]
		case len(a) == 0 || b[0].key < a[0].key:
			onlyB, b = onlyB+b[0].odds, b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return onlyA, onlyB
}

// draw takes a move's objects from atoms that hang together, as those of a premise do, and any others by lot.
func (x *explorer) draw(p *place, s *study) (_ relation.Move, ok bool) {
	if slices.ContainsFunc(s.domains, func(domain []relation.Object) bool { return len(domain) == 0 }) {
		return relation.Move{}, false
	}
	arguments := slices.Repeat([]relation.Object{relation.Unbound}, len(s.domains))
	for tries := 0; tries < 4*len(arguments) && len(p.Atoms) > 0 && slices.Contains(arguments, relation.Unbound); tries++ {
		r := p.Atoms[x.rng.IntN(len(p.Atoms))]
		if r.Arity == 0 || relation.IsType(r.Predicate) {
			continue
		}
		for _, object := range x.drawAtom(r, arguments) {
			for j, first := 0, x.rng.IntN(len(arguments)); j < len(arguments) && !slices.Contains(arguments, object); j++ {
				i := (first + j) % len(arguments)
				if _, fits := slices.BinarySearch(s.domains[i], object); fits && arguments[i] == relation.Unbound {
					arguments[i] = object
				}
			}
		}
	}
	for i, domain := range s.domains {
		if arguments[i] == relation.Unbound {
			arguments[i] = domain[x.rng.IntN(len(domain))]
		}
	}
	return relation.Move{Activity: s.activity, Arguments: arguments}, true
}

// drawAtom returns the objects of one that has the most of some.
func (x *explorer) drawAtom(r relation.Relation, objects []relation.Object) []relation.Object {
	best, most, ties := 0, 0, 0
	for i := range r.Tuples {
		shared := 0
		for _, object := range r.Tuples[i][:r.Arity] {
			if slices.Contains(objects, object) {
				shared++
			}
		}
		if shared %= r.Arity; shared > most { // one with nothing new is of no use
			most, ties = shared, 0
		}
		if shared == most {
			if ties++; x.rng.IntN(ties) == 0 {
				best = i
			}
		}
	}
	return r.Tuples[best][:r.Arity]
}
