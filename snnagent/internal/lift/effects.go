package lift

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// effect is what some moves have done.
type effect struct {
	variables int
	// literals has those that add first. Each one's evidence is the bits that it gains where it changes an atom.
	literals []relation.Literal
	evidence []float64
	fits     []fit // by case
	// told is the law that it comes of, if any. It then has all the variables of that.
	told *told
}

// fit is the binding under which an effect best explains a case, and the bits that this gains over no effect.
type fit struct {
	binding relation.Binding
	gain    float64
	// shows means that some of the effect came, and moot that all of it held already.
	shows, moot bool
	// applies means that the premise that was told holds.
	applies bool
}

// none is in place of the effect of a case that has none.
const none = -1

// findEffects adds them one by one, each from the case that is least explained so far, while the description gets shorter.
func (in *inducer) findEffects() {
	const patience = 4 // cases in a row that lead to nothing
	surprises, best := make([]float64, len(in.cases)), in.length(in.effects)
	for i := range in.cases {
		surprises[i] = in.surprise(i)
	}
	for futile := 0; futile < patience && len(in.effects) < in.MostLaws; futile++ {
		seed := slices.Index(surprises, slices.Max(surprises))
		if surprises[seed] == 0 {
			break
		}
		surprises[seed] = 0
		// An effect of all that is unexplained gets past the ambiguity of single cases. One of those like the seed tells several effects apart.
		unexplained := func(i int) bool { return i == seed || surprises[i] > 0 }
		for _, isMember := range []func(int) bool{unexplained, nil} {
			e := in.refine(in.seed(in.cases[seed]), isMember)
			if length := in.length(append(in.effects, e)); len(e.literals) > 0 && length < best {
				in.effects, futile = append(in.effects, e), none
				best = in.dropNeedless(length)
				in.owners = in.assign(in.effects)
				for i := range in.cases {
					if surprises[i] > 0 && in.owners[i] != none {
						surprises[i] = in.surprise(i)
					}
				}
				if e.fits[seed].gain > 0 && in.Noise.Surprise(in.cases[seed], in.changeOf(e, seed)) == 0 {
					break
				}
			}
		}
	}
	counts := in.counts(in.effects, in.owners)
	order := slices.Clone(in.effects)
	slices.SortStableFunc(order[len(in.Told):], func(a, b *effect) int {
		return counts[slices.Index(in.effects, b)] - counts[slices.Index(in.effects, a)]
	})
	in.effects, in.owners = order, in.assign(order)
}

// surprise is the bits that a case's effect leaves to faults.
func (in *inducer) surprise(i int) float64 {
	if in.owners[i] == none {
		return in.Noise.Surprise(in.cases[i], relation.Change{})
	}
	return in.Noise.Surprise(in.cases[i], in.changeOf(in.effects[in.owners[i]], i))
}

func (in *inducer) changeOf(e *effect, i int) relation.Change {
	return in.frame(in.cases[i]).Change(e.literals, &e.fits[i].binding)
}

// dropNeedless drops the effects that later ones have taken over from, and returns the length that is left.
func (in *inducer) dropNeedless(length float64) float64 {
	latest := in.effects[len(in.effects)-1]
	for j := len(in.effects) - 2; j >= len(in.Told); j-- {
		overlaps := false
		for i, f := range in.effects[j].fits {
			overlaps = overlaps || f.gain > 0 && latest.fits[i].gain > 0
		}
		if overlaps {
			others := slices.Delete(slices.Clone(in.effects), j, j+1)
			if shorter := in.length(others); shorter < length {
				in.effects, length = others, shorter
			}
		}
	}
	return length
}

// assign gives each case its likeliest effect: first by the gains alone, and then also by how common each is.
func (in *inducer) assign(effects []*effect) []int {
	owners, priors := make([]int, len(in.cases)), make([]float64, len(effects)+1)
	for range 2 {
		for i := range owners {
			best := priors[len(effects)]
			owners[i] = none
			for j, e := range effects {
				if f := &e.fits[i]; f.shows && f.gain+priors[j] > best+rounding {
					owners[i], best = j, f.gain+priors[j]
				}
			}
		}
		for j, count := range in.counts(effects, owners) {
			priors[j] = stats.Log(count)
		}
	}
	return owners
}

// rounding is the bits by which two gains can differ and still be as good.
const rounding = 0.5

func gainOf(effects []*effect, owners []int, i int) float64 {
	if owners[i] == none {
		return 0
	}
	return effects[owners[i]].fits[i].gain
}

// counts has the cases of each effect, and then those of none. It leaves out those in which it goes without saying that nothing changed.
func (in *inducer) counts(effects []*effect, owners []int) []int {
	counts := make([]int, len(effects)+1)
	for i, owner := range owners {
		if owner != none {
			counts[owner]++
		} else if !in.cases[i].Failed && !slices.ContainsFunc(effects, func(e *effect) bool { return e.fits[i].moot }) {
			counts[len(effects)]++
		}
	}
	return counts
}

// length is that of the description, in bits, apart from a constant: the effects, which came in each case, and the faults.
func (in *inducer) length(effects []*effect) (bits float64) {
	owners := in.assign(effects)
	for i := range owners {
		bits -= gainOf(effects, owners, i)
	}
	var which stats.Outcomes
	for _, count := range in.counts(effects, owners) {
		which.Add(count)
	}
	for _, e := range effects {
		for _, l := range e.literals {
			bits += in.cost(l)
		}
	}
	return bits - which.Likelihood()
}

// cost is the bits that name a literal of an effect.
func (in *inducer) cost(l relation.Literal) float64 {
	if slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return t < 0 || in.isFurther(t) }) {
		return in.Proof + stats.Significant/2
	}
	return in.Proof
}

// isFurther tells whether a term is a variable that is no argument.
func (in *inducer) isFurther(t relation.Term) bool { return int(t) >= in.Arity }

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
		if bits := in.Noise.bits(c, a); bits > 0 && in.Noise.Rate(a.Predicate) < Erratic {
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
	e.requireBindings()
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
		votes, stayed := 0, stats.Share{}
		for _, i := range members {
			vote := in.vote(in.cases[i], &e.fits[i].binding, l, chosen.literals)
			votes += vote
			stayed.Count(vote <= 0)
		}
		if isTold(*l) {
			return float64(float64(votes)*evidence) + trust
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
					offer(l, in.Noise.bits(c, a))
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
	if e.told == nil {
		chosen.variables = compact(in.Arity, chosen.variables, chosen.literals)
	}
	return chosen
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

// vote is 1 if a literal accounts for a change that some others do not, -1 if the case contradicts it, and else 0.
func (in *inducer) vote(c *Case, b *relation.Binding, l *relation.Literal, others []relation.Literal) int {
	f := in.frame(c)
	a := f.Ground(l, b)
	if slices.Contains(a.Objects(), relation.Unbound) {
		return -1
	}
	for i := range others {
		if others[i].Predicate == l.Predicate && f.Ground(&others[i], b) == a {
			if others[i].Negated == l.Negated && slices.ContainsFunc(l.Arguments(), in.isFurther) {
				return -1 // a variable that is free to do nothing would soak up faults
			}
			return 0
		}
	}
	done, undone := c.Change.Add, c.Change.Remove
	if l.Negated {
		done, undone = undone, done
	}
	switch {
	case done.Has(a):
		return 1
	case c.Has(a) == l.Negated || undone.Has(a):
		return -1
	}
	return 0
}

// mostFits bounds the bindings that are tried in one case.
const mostFits = 128

func (in *inducer) fitAll(e *effect) {
	e.fits = make([]fit, len(in.cases))
	for i, c := range in.cases {
		if e.fits[i] = (fit{binding: relation.Bind(c.Arguments...), gain: stats.Impossible}); c.Failed {
			continue
		}
		if budget := mostFits; e.told == nil {
			in.bind(e, c, 0, e.fits[i].binding, &e.fits[i], &budget)
		} else {
			in.fitTold(e, c, &e.fits[i])
		}
	}
	if e.told != nil {
		e.requireBindings()
	}
}

// bind tries the atoms that changed for each literal from some one on, and keeps the best binding.
func (in *inducer) bind(e *effect, c *Case, from int, b relation.Binding, best *fit, budget *int) {
	f := in.frame(c)
	for i := from; i < len(e.literals); i++ {
		if l := &e.literals[i]; slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return t >= 0 && b[t] == relation.Unbound }) {
			changed := c.Change.Add
			if l.Negated {
				changed = c.Change.Remove
			}
			for _, t := range changed.Of(l.Predicate) {
				if extended := b; *budget > 0 && f.Unify(l, t, &extended) {
					in.bind(e, c, i+1, extended, best, budget)
				}
			}
		}
	}
	own := fit{binding: b, moot: true}
	for i := range e.literals {
		vote := in.vote(c, &b, &e.literals[i], e.literals[:i])
		own.gain, own.shows, own.moot = own.gain+float64(float64(vote)*e.evidence[i]), own.shows || vote > 0, own.moot && vote == 0
	}
	if *budget--; own.gain > best.gain {
		*best = own
	}
}
