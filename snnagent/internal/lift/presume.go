package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// premise has the given conditions, and all else that the hits share but for faults of the sensors.
func (in *inducer) premise(k clause) []relation.Literal {
	const sample = 3 // of the hits, which will not all lack a condition through faults
	e, premise := in.effects[k.effect], slices.Concat(k.kept, k.given)
	in.literals = in.literals[:0]
	for _, t := range k.hits[:min(len(k.hits), sample)] {
		in.literals = in.roles.view(in.literals, in.cases[t.index], &t.bindings[0], k.variables)
	}
	for _, hasObjects := range [...]bool{true, false} { // in case there is no room for all
		for i, l := range in.literals {
			if l.Arity > 0 != hasObjects || len(premise) >= relation.MaxConditions || slices.Contains(in.literals[:i], l) || slices.Contains(premise, l) || slices.Contains(premise, l.Not()) {
				continue
			}
			isWanted := k.sibling == nil || slices.Contains(k.sibling, l) || slices.Contains(e.literals, l.Not()) || slices.ContainsFunc(l.Arguments(), in.isFurther)
			if k.told != nil { // nothing is presumed but of an object that it did not know of
				isWanted = slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return int(t) >= e.variables })
			}
			if isWanted && in.isShared(&l, e, k.hits) {
				premise = append(premise, l)
			}
		}
	}
	if k.told == nil {
		premise = in.tieToAgents(premise, k)
	}
	return premise
}

// tieToAgents presumes that an object which the premise neither singles out nor ties to another is an agent's own, such as the place where the robot is.
func (in *inducer) tieToAgents(premise []relation.Literal, k clause) []relation.Literal {
	for v, first := relation.Term(in.Arity), in.cases[k.hits[0].index]; int(v) < in.effects[k.effect].variables && len(in.Agents) > 0; v++ {
		if slices.ContainsFunc(premise, func(l relation.Literal) bool {
			return !l.Negated && slices.Contains(l.Arguments(), v) && (l.Arity > 1 || !relation.IsType(l.Predicate) && len(first.Of(l.Predicate)) == 1)
		}) {
			continue
		}
		for _, r := range first.Atoms {
			for _, agent := range in.Agents {
				l := relation.Equation(in.constant(agent), v)
				if l.Predicate = r.Predicate; r.Arity == 2 && len(premise) < relation.MaxConditions && !slices.Contains(premise, l.Not()) && in.isHeld(&l, k.hits) {
					premise = append(premise, l)
				}
			}
		}
	}
	return premise
}

func (in *inducer) isHeld(l *relation.Literal, hits []trial) bool {
	return !slices.ContainsFunc(hits, func(t trial) bool { return !in.frame(in.cases[t.index]).Holds(l, &t.bindings[0]) })
}

// isShared looks at the reading after a move too, unless the effect has a part in that.
func (in *inducer) isShared(l *relation.Literal, e *effect, hits []trial) bool {
	missed, stays := in.Noise.Rate(l.Predicate), !slices.Contains(e.literals, *l) && !slices.Contains(e.literals, l.Not())
	if l.Predicate == relation.Same {
		missed = 0
	} else if missed >= Erratic && stays && !in.OnlyTold { // where laws that were not told make any label seem so
		return e.told != nil && slices.Contains(e.told.premise, *l)
	}
	// Most effects remove only what they need, so it takes some evidence to say that one does not.
	doubt := stats.Significant / 2.0
	if missed = min(missed, worstSensor); stays && !l.Negated {
		missed, doubt = missed*missed, 0
	}
	if e.told != nil && slices.Contains(e.told.premise, *l) {
		doubt = trust
	}
	held := stats.Share{Hits: len(hits), Tries: len(hits)}
	for _, t := range hits {
		c := in.cases[t.index]
		if f := in.frame(c); !f.Holds(l, &t.bindings[0]) && (!stays || l.Negated || !c.Change.Add.Has(f.Ground(l, &t.bindings[0]))) {
			if held.Hits--; beyondFaults(held, missed) > doubt {
				return false
			}
		}
	}
	return true
}
