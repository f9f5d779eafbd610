package lift

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// seed returns the effect that one case shows. An object that is no argument gets a variable if anything was known of it. Else it is a mere value, such as open in state(door,open).
func (in *inducer) seed(c *Case) *effect {
	const mostFurther, mostLiterals = 8, 32
	type candidate struct {
		relation.Atom
		went bool
		bits float64
	}
	var candidates []candidate
	involved := make([]bool, len(c.Names))
	for _, object := range c.Arguments {
		involved[object] = true
	}
	for a, went := range changes(c.Change) {
		if bits := in.Noise.bits(c, a, went); bits > 0 {
			candidates = append(candidates, candidate{a, went, bits})
			for _, object := range a.Objects() {
				involved[object] = true
			}
		}
	}
	described := make([]bool, len(c.Names))
	for a := range c.All() {
		if !slices.ContainsFunc(a.Objects(), func(o relation.Object) bool { return !involved[o] }) {
			for _, object := range a.Objects() {
				described[object] = true
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.bits, a.bits) })
	objects, e := slices.Clone(c.Arguments), &effect{}
	for _, a := range candidates[:min(len(candidates), mostLiterals)] {
		l, more := relation.Literal{Predicate: a.Predicate, Negated: a.went}, objects
		for i, object := range a.Objects() {
			if !slices.Contains(more, object) && described[object] {
				more = append(more, object)
			}
			if l.Terms[i] = relation.Term(slices.Index(more, object)); l.Terms[i] < 0 {
				l.Terms[i] = in.constant(c.Names[object])
			}
		}
		if len(more) <= in.Arity+mostFurther {
			objects = more
			e.add(l, a.bits)
		}
	}
	e.variables = len(objects)
	return e
}

func (e *effect) add(l relation.Literal, evidence float64) {
	at := len(e.literals)
	if !l.Negated {
		at = 0
	}
	e.literals, e.evidence = slices.Insert(e.literals, at, l), slices.Insert(e.evidence, at, evidence)
}

// refine takes turns at choosing the literals for some cases, and the cases for those literals (hard EM). Unless it is told
// the first cases, they too are those that it explains better than any other effect does.
func (in *inducer) refine(e *effect, isMember func(int) bool) *effect {
	const rounds = 3
	in.fitAll(e)
	for range rounds {
		var members []int
		for i := range in.cases {
			if isMember != nil && isMember(i) || isMember == nil && e.fits[i].gain > gainOf(in.effects, in.owners, i)+rounding {
				members = append(members, i)
			}
		}
		next := in.chooseLiterals(e, members)
		if isMember = nil; len(next.literals) == len(e.literals) && !slices.ContainsFunc(next.literals, func(l relation.Literal) bool { return !slices.Contains(e.literals, l) }) {
			break
		}
		e = next
		in.fitAll(e)
	}
	if e.requireBindings(); len(in.effects) > 0 {
		in.findContext(e)
	}
	return e
}

// requireBindings takes from an effect the cases in which some variable has no object.
func (e *effect) requireBindings() {
	for i := range e.fits {
		if slices.Contains(e.fits[i].binding[:e.variables], relation.Unbound) {
			e.fits[i].gain, e.fits[i].shows = stats.Impossible, false
		}
	}
}

// chooseLiterals takes those that gain more than they cost, the best first, among an effect's own and all that some cases show under its bindings.
func (in *inducer) chooseLiterals(e *effect, members []int) *effect {
	const sample = 16 // of the cases, for the candidates
	type candidate struct {
		relation.Literal
		evidence, gain float64
	}
	var candidates []candidate
	chosen := &effect{variables: e.variables, told: e.told}
	isTold := func(l relation.Literal) bool { return e.told != nil && slices.Contains(e.told.effect, l) }
	gain := func(l *relation.Literal, evidence float64) float64 {
		votes, isRefuted, stayed := 0, false, stats.Share{}
		for _, i := range members {
			vote := in.vote(in.cases[i], &e.fits[i].binding, l, chosen.literals)
			votes, isRefuted = votes+vote, isRefuted || vote < 0
			stayed.Count(vote <= 0)
		}
		if isTold(*l) {
			return float64(float64(votes)*evidence) + trust
		}
		if in.OnlyTold && isRefuted { // it may be another law's
			return 0
		}
		// An atom that is always there seems to come now and then, but no more often than faults make it.
		return min(float64(float64(votes)*evidence), beyondFaults(stayed, 1/(1+portable.Exp2(evidence)))) - in.cost(*l)
	}
	offer := func(l relation.Literal, evidence float64) {
		if !slices.ContainsFunc(candidates, func(c candidate) bool { return c.Literal == l }) {
			candidates = append(candidates, candidate{l, evidence, gain(&l, evidence)})
		}
	}
	for i, l := range e.literals {
		offer(l, e.evidence[i])
	}
	for m := 0; m < len(members); m += 1 + len(members)/sample {
		c := in.cases[members[m]]
		in.roles.assign(c, &e.fits[members[m]].binding, e.variables)
		for a, went := range changes(c.Change) {
			if in.roles.strangers(&a) == 0 {
				for _, l := range in.roles.lift(nil, &a) {
					l.Negated = went
					offer(l, in.Noise.bits(c, a, went))
				}
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
	// Where two say the same of the cases, the one that was told is to be taken.
	candidates = append(slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return !isTold(c.Literal) }), slices.DeleteFunc(candidates, func(c candidate) bool { return isTold(c.Literal) })...)
	for _, removes := range [...]bool{false, true} { // what is added overrules what is removed
		for _, c := range candidates {
			if c.Negated == removes && (c.gain > 0 || removes) && gain(&c.Literal, c.evidence) > 0 {
				chosen.add(c.Literal, c.evidence)
			}
		}
	}
	in.dropHalves(chosen, e.fits, members)
	if e.told == nil {
		chosen.variables = compact(in.Arity, chosen.variables, chosen.literals)
	}
	return chosen
}

// dropHalves drops the removal of an atom that mostly gives way to another of its predicate which the effect cannot name, as a counter's value does.
func (in *inducer) dropHalves(e *effect, fits []fit, members []int) {
	for j, l := range slices.Backward(e.literals) {
		if !l.Negated || e.told != nil || slices.ContainsFunc(e.literals, func(other relation.Literal) bool { return !other.Negated && other.Predicate == l.Predicate }) {
			continue
		}
		var replaced stats.Share
		for _, i := range members {
			if c := in.cases[i]; c.Change.Remove.Has(in.frame(c).Ground(&l, &fits[i].binding)) {
				replaced.Count(len(c.Change.Add.Of(l.Predicate)) > 0)
			}
		}
		if replaced.Misses() <= replaced.Tries/4 && replaced.Tries > 2 {
			e.literals, e.evidence = slices.Delete(e.literals, j, j+1), slices.Delete(e.evidence, j, j+1)
		}
	}
}

// compact numbers the variables afresh that some literals still have, beyond the first so many. It returns how many there are then.
func compact(fixed, variables int, lists ...[]relation.Literal) int {
	for v := relation.Term(fixed); int(v) < variables; v++ {
		if slices.ContainsFunc(lists, func(literals []relation.Literal) bool { return relation.Mentions(literals, v) }) {
			for _, literals := range lists {
				for i := range literals {
					for j, term := range literals[i].Arguments() {
						if term == v {
							literals[i].Terms[j] = relation.Term(fixed)
						}
					}
				}
			}
			fixed++
		}
	}
	return fixed
}

// findContext bars an effect from the cases that lack what all of its own share, for as many conditions as pay. An effect
// that is rare, but sure where it comes at all, is thereby told from faults. It is a rough premise, before [inducer.cover] finds the true one.
func (in *inducer) findContext(e *effect) {
	var members, others []int
	for i, c := range in.cases {
		if e.fits[i].shows && e.fits[i].gain > gainOf(in.effects, in.owners, i)+rounding {
			members = append(members, i)
		} else if !c.Failed && !e.fits[i].moot {
			others = append(others, i)
		}
	}
	if len(members) < 2 {
		return
	}
	holds := func(l *relation.Literal, i int) bool {
		b := relation.Bind(in.cases[i].Arguments...)
		return in.frame(in.cases[i]).Holds(l, &b)
	}
	shared := in.roles.view(nil, in.cases[members[0]], &e.fits[members[0]].binding, in.Arity)
	for _, l := range e.literals {
		if l.Negated && l.Arity > 0 && slices.Max(l.Arguments()) < 0 { // such as battery(low)
			shared = append(shared, l.Not())
		}
	}
	cost := stats.Log(len(shared)) + stats.NamingBits
	shared = slices.DeleteFunc(shared, func(l relation.Literal) bool {
		return slices.ContainsFunc(members, func(i int) bool { return !holds(&l, i) })
	})
	among := func(others []int) float64 {
		return naming(stats.Share{Hits: len(members), Tries: len(members) + len(others)})
	}
	for {
		best := others
		for _, l := range shared {
			if left := slices.DeleteFunc(slices.Clone(others), func(i int) bool { return !holds(&l, i) }); len(left) < len(best) {
				best = left
			}
		}
		if among(others)-among(best) <= cost {
			return
		}
		for _, i := range others {
			if _, left := slices.BinarySearch(best, i); !left {
				e.fits[i].barred, e.barred = true, e.barred+1
			}
		}
		others, e.context = best, e.context+cost
	}
}
