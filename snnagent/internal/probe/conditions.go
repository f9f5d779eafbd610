package probe

import (
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// omission is some conditions of a law, with a bit for each.
type omission struct {
	law        int
	conditions uint64
}

// tryWithoutConditions looks, for each condition that is in doubt, for a move that lacks it and few others.
func (x *explorer) tryWithoutConditions(p *place, s *study, law int) {
	const most, mostMatches = 0.8, 8
	if p.weight*most <= s.best.rank {
		return
	}
	a, l := &x.Activities()[s.activity], &x.Laws(s.activity)[law]
	f, doubtful := relation.Frame{Situation: p.Situation, Constants: l.Constants, Patience: mostWork}, uint64(0)
	for i := range l.Premise {
		if !slices.Contains(a.Types, l.Premise[i]) && x.chanceWithout(s, omission{law, 1 << i}, nil)*most*p.weight > max(s.best.rank, leastWorth) {
			doubtful |= 1 << i
		}
	}
	for rest := doubtful; rest != 0; rest &= rest - 1 {
		target := bits.TrailingZeros64(rest)
		// Conditions may hold only together, so if the one cannot be lacked alone, others may go with it.
		for _, dropped := range [...]uint64{0, doubtful & x.rng.Uint64(), doubtful} {
			matches := 0
			if !tiesAll(without(l.Premise, dropped|1<<target), a.Arity, l.Variables) {
				continue
			}
			query := append(slices.Concat(without(l.Premise, dropped|1<<target), a.Types), l.Premise[target].Not())
			f.Match(query, l.Variables, relation.Bind(), func(b relation.Binding) bool {
				lacked := omission{law: law}
				for i := range l.Premise {
					if !f.Holds(&l.Premise[i], &b) {
						lacked.conditions |= 1 << i
					}
				}
				m := relation.Move{Activity: s.activity, Arguments: slices.Clone(b[:a.Arity])}
				held, _ := x.features(p.Situation, m.Arguments)
				// All else should be as it was whenever the law held, or a failure could have another cause.
				_, otherwise := difference(held, x.precedents(s).shared)
				worth := most * x.chanceWithout(s, lacked, held) * (1 - float64(0.1*otherwise/(1+otherwise)))
				if p.weight*worth > s.best.rank && len(x.Forecast(p.Situation, m)) == 0 {
					if change := f.Change(l.Effect, &b); !change.IsEmpty() && !x.IsHarmful(relation.Situation{Names: p.Names, Atoms: p.Apply(change)}) {
						x.offer(s, experiment{p, m, worth, worth})
					}
				}
				matches++
				return matches < mostMatches
			})
			if matches > 0 {
				break
			}
		}
	}
}

// tiesAll tells whether each variable beyond the arguments has a condition that says more of it than its type. Else a move could not show whether the law has held.
func tiesAll(premise []relation.Literal, arity, variables int) bool {
	premise = slices.DeleteFunc(premise, func(l relation.Literal) bool { return l.Negated || relation.IsType(l.Predicate) })
	for v := arity; v < variables; v++ {
		if !relation.Mentions(premise, relation.Term(v)) {
			return false
		}
	}
	return true
}

func without(literals []relation.Literal, omitted uint64) (rest []relation.Literal) {
	for i, l := range literals {
		if omitted>>i&1 == 0 {
			rest = append(rest, l)
		}
	}
	return rest
}

// chanceWithout is that of a law's holding without some conditions, beside the chance for one of which nothing is known. A move that
// failed without them may have been unlucky, or have failed for another reason, which is the likelier the more its features differ from some others.
func (x *explorer) chanceWithout(s *study, o omission, held features) float64 {
	const (
		// removedShare is for a condition that the effect removes, as those mostly are needed, and furtherShare for each after the first.
		removedShare, furtherShare = 0.25, 0.7
		leastSlip                  = 1.0 / 128
	)
	l, chance, isRemoved := &x.Laws(s.activity)[o.law], 1/furtherShare, false
	for i, literal := range l.Premise {
		if o.conditions>>i&1 != 0 {
			if chance *= furtherShare; slices.Contains(l.Effect, literal.Not()) {
				chance, isRemoved = chance*removedShare, true
			}
		}
	}
	refutations, luck, otherReason := x.refutations(s, o), 1.0, 1.0
	unconfounded := 0
	for _, c := range refutations[:min(len(refutations), mostRefutations)] {
		luck *= max(x.Noise().Slip, leastSlip)
		if held != nil && !x.precedents(s).isConfounded(x.featuresOf(c), held) {
			gained, lost := difference(held, x.featuresOf(c))
			otherReason, unconfounded = min(otherReason, (gained+lost)/(1+gained+lost)), unconfounded+1
		}
	}
	if isRemoved || len(refutations) == 4*mostRefutations || unconfounded >= mostRefutations/2 {
		otherReason = 0
	}
	return chance * max(luck, otherReason/float64(2+len(refutations)+4*unconfounded))
}

// mostRefutations is as many as are looked into. Half as many settle that some conditions are needed, or four times as many if they are confounded.
const mostRefutations = 6

// refutations returns the latest moves that did nothing, and lacked no conditions but these.
func (x *explorer) refutations(s *study, o omission) []*lift.Case {
	cases, known := s.refutations[o]
	if known {
		return cases
	}
	l := &x.Laws(s.activity)[o.law]
	rest := without(l.Premise, o.conditions)
	for _, c := range slices.Backward(x.Cases(s.activity)) {
		f, b := relation.Frame{Situation: c.Situation, Constants: l.Constants}, relation.Bind(c.Arguments...)
		if len(cases) < 4*mostRefutations && c.Change.IsEmpty() && !f.Satisfies(l.Premise, 0, b) {
			f.Match(rest, 0, b, func(b relation.Binding) bool {
				isMoot := !slices.ContainsFunc(l.Effect, func(literal relation.Literal) bool { return !f.Holds(&literal, &b) })
				if !isMoot {
					cases = append(cases, c)
				}
				return isMoot
			})
		}
	}
	s.refutations[o] = cases
	return cases
}
