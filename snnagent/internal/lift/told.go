package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// A law that was told is mended by the least change. Its effect and its premise start as they were told, and not from
// what its cases share. Each literal stays until cases speak against it, and others come on the evidence that any law needs.

// trust is the bits that a literal has for having been told.
const trust = stats.Significant

// told is such a law, in the inducer's terms.
type told struct {
	// number counts from 1.
	number          int
	premise, effect []relation.Literal
}

// mendEffects comes before any effect is found.
func (in *inducer) mendEffects() {
	for i, l := range in.Told {
		t := &told{i + 1, in.adopt(l.Premise, l.Constants), in.adopt(l.Effect, l.Constants)}
		e := &effect{variables: l.Variables, told: t}
		for _, literal := range t.effect {
			e.add(literal, in.Noise.of(literal.Predicate).bits)
		}
		in.fitAll(e)
		in.effects = append(in.effects, e)
	}
	in.owners = in.assign(in.effects)
	for j, e := range in.effects {
		members := in.members(j)
		if mended := in.chooseLiterals(e, members); len(members) > 0 && len(mended.literals) > 0 {
			in.fitAll(mended)
			in.effects[j] = mended
		}
	}
	in.owners = in.assign(in.effects)
}

// members are the cases by which a told effect is mended.
func (in *inducer) members(j int) (cases []int) {
	e := in.effects[j]
	if in.OnlyTold {
		return in.witnesses(e)
	}
	for i, c := range in.cases {
		// It may also have done something quite other than was told.
		if in.owners[i] == j || in.owners[i] == none && e.fits[i].applies && in.Noise.Surprise(c, relation.Change{}) > 2*trust {
			cases = append(cases, i)
		}
	}
	return cases
}

func (in *inducer) adopt(literals []relation.Literal, constants []string) []relation.Literal {
	literals = slices.Clone(literals)
	for i := range literals {
		for j, term := range literals[i].Arguments() {
			if term.Index() >= 0 {
				literals[i].Terms[j] = in.constant(constants[term.Index()])
			}
		}
	}
	return literals
}

// fitTold prefers a binding under which the premise holds. Else it lets the effect choose, and the premise, but for one condition, settle the rest.
func (in *inducer) fitTold(e *effect, c *Case, best *fit) {
	f, start, budget := in.frame(c), best.binding, mostFits
	f.Match(e.told.premise, e.variables, start, func(b relation.Binding) bool {
		in.bind(e, c, len(e.literals), b, best, &budget)
		return budget > 0
	})
	applies := budget < mostFits
	if best.applies = applies; best.shows {
		best.gain += trust
		return
	}
	free := fit{binding: start, gain: stats.Impossible}
	if budget = mostFits; !c.Change.IsEmpty() {
		in.bind(e, c, 0, start, &free, &budget)
	}
	for i := 0; free.shows && i <= len(e.told.premise) && slices.Contains(free.binding[:e.variables], relation.Unbound); i++ {
		var rest []relation.Literal // none, in the end
		if i < len(e.told.premise) {
			rest = slices.Delete(slices.Clone(e.told.premise), i, i+1)
		}
		f.Match(rest, e.variables, free.binding, func(b relation.Binding) bool {
			free.binding = b
			return false
		})
	}
	if free.applies = applies; free.shows {
		*best = free
	}
}

// coverTold drops the conditions that hits have lacked. If it then takes several laws to cover those, they are rather of another law, and this one stays as it was.
func (in *inducer) coverTold(k clause) {
	e, before, tally := in.effects[k.effect], len(in.laws), in.tally
	k.told, k.kept = e.told, slices.DeleteFunc(slices.Clone(e.told.premise), func(l relation.Literal) bool { return !in.isShared(&l, e, k.hits) })
	if in.isSettled(&relation.Law{Variables: k.variables, Premise: k.kept, Effect: e.literals}) {
		in.coverKept(k)
	}
	if len(in.laws) == before+1 || len(k.kept) == len(e.told.premise) {
		return
	}
	in.laws, in.tally = in.laws[:before], tally
	others := clause{effect: k.effect, variables: k.variables, hits: slices.DeleteFunc(slices.Clone(k.hits), func(t trial) bool { return e.fits[t.index].applies })}
	k.kept, k.hits = e.told.premise, slices.DeleteFunc(k.hits, func(t trial) bool { return !e.fits[t.index].applies })
	in.coverKept(k)
	in.cover(others)
}

// coverKept reports a law even if it has no hit, or none since the world changed. Its misses then only lessen its chance.
func (in *inducer) coverKept(k clause) {
	before := len(in.laws)
	if in.cover(k); len(in.laws) == before {
		_, k.since = in.changePoint(in.trials(k, k.kept, nil))
		in.report(k, k.kept, in.trials(k, k.kept, nil))
	}
}
