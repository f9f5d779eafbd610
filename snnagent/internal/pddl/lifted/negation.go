package lifted

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

const (
	// maxInstances bounds the atoms that one negation is spelt out in.
	maxInstances = 1 << 20
	// maxCases bounds the actions of one law.
	maxCases = 64
)

// reduceToSTRIPS takes out all but atoms and equalities from the conditions and the goal.
func (t *task) reduceToSTRIPS() error {
	if err := t.spellOut(); err != nil {
		return err
	}
	t.groundGoal()
	complements := t.findComplements()
	t.splitAliases(complements)
	for _, c := range complements {
		if err := t.replace(c); err != nil {
			return err
		}
	}
	// POPF cannot read an empty conjunction.
	for _, a := range t.actions {
		if len(a.premise) == 0 {
			a.premise = []literal{t.isActing()}
		}
	}
	if len(t.goal) > 0 && !slices.ContainsFunc(t.goal, func(part *action) bool { return len(part.premise) > 0 }) {
		t.goal[0].premise = []literal{t.isActing()}
	}
	return nil
}

// spellOut says "no such object" of each object of the start, in the goal and wherever no complement would be exact.
func (t *task) spellOut() error {
	isExact := func(l literal) bool {
		c := t.complementOf(l)
		return !slices.ContainsFunc(t.actions, func(a *action) bool { return !c.maintain(a.clone()) })
	}
	for _, a := range slices.Concat(t.actions, t.goal) {
		var premise []literal
		for _, l := range a.premise {
			if len(t.Start) == 0 || !slices.Contains(l.terms, anything) || a.activity != nil && isExact(l) {
				premise = append(premise, l)
				continue
			}
			instances, err := t.instances(l)
			if err != nil {
				return err
			}
			premise = append(premise, instances...)
		}
		a.premise = premise
	}
	return nil
}

// complement is a predicate that holds where another has no atom, whatever is in its blanks. Its arguments are the others, the key.
type complement struct {
	*predicate
	of *predicate
	// blanks has [anything] in each blank.
	blanks []string
	// single means that no two atoms share a key. Only then does the removal of one leave none.
	single bool
	// reason names the first law that needs it.
	reason string
}

func blanksOf(l literal) []string {
	blanks := make([]string, len(l.terms))
	for i, term := range l.terms {
		if term == anything {
			blanks[i] = anything
		}
	}
	return blanks
}

func (c *complement) hasBlanks() bool { return slices.Contains(c.blanks, anything) }

func (c *complement) replaces(l literal) bool {
	return l.negated && l.predicate == c.of && slices.Equal(blanksOf(l), c.blanks)
}

func keyOf[T any](c *complement, arguments []T) (key []T) {
	for i, blank := range c.blanks {
		if blank != anything {
			key = append(key, arguments[i])
		}
	}
	return key
}

// at returns its atom for the key of one of the other predicate.
func (c *complement) at(l literal) literal {
	return literal{predicate: c.predicate, terms: keyOf(c, l.terms)}
}

// complementOf does not declare it.
func (t *task) complementOf(l literal) *complement {
	c := &complement{of: l.predicate, blanks: blanksOf(l), single: true}
	c.single = !c.hasBlanks() || t.isSingle(c) && !slices.ContainsFunc(t.actions, c.addsTwo)
	return c
}

func (t *task) findComplements() (complements []*complement) {
	for _, a := range slices.Concat(t.actions, t.goal) {
		for _, l := range a.premise {
			if !l.negated || l.predicate == same || slices.ContainsFunc(complements, func(c *complement) bool { return c.replaces(l) }) {
				continue
			}
			c, prefix := t.complementOf(l), "not-"
			if c.hasBlanks() {
				prefix = "no-"
			}
			c.predicate, c.reason = t.add(prefix+c.of.name, quote(c.String()), keyOf(c, c.of.types)...), a.comment
			complements = append(complements, c)
		}
	}
	return complements
}

// String is as in "not lies(?,?x)".
func (c *complement) String() string {
	terms, variables := slices.Clone(c.blanks), 0
	for i := range terms {
		if terms[i] != anything {
			terms[i], variables = relation.VariableName(variables), variables+1
		}
	}
	return label.Negation + label.Atom{Name: c.of.Name, Arguments: terms}.String()
}

func (t *task) isSingle(c *complement) bool {
	sharesKey := func(s relation.Situation) bool {
		tuples, keys := s.Of(c.of.Predicate), map[relation.Tuple]bool{}
		for _, tuple := range tuples {
			var key relation.Tuple
			copy(key[:], keyOf(c, tuple[:]))
			keys[key] = true
		}
		return len(keys) < len(tuples)
	}
	seen, shared := 0, 0
	for s := range t.Situations() {
		if s.Of(c.of.Predicate) != nil {
			seen++
		}
		if sharesKey(s) {
			shared++
		}
	}
	return float64(shared) <= rare*float64(seen) && !sharesKey(t.start)
}

// splitAliases splits each action until the keys that it changes are either written alike or sure to differ. Otherwise
// one that moves a thing from ?x to ?y would, where those are one place, leave it both there and not there.
func (t *task) splitAliases(complements []*complement) {
	var all []*action
	for _, whole := range t.actions {
		cases := []*action{whole}
		for i := 0; i < len(cases); {
			x, y, found := cases[i].alias(complements)
			if !found {
				i++
				continue
			}
			if merged := cases[i].merge(x, y); merged.tidy() {
				cases = append(cases, merged)
			}
			if cases[i].premise = append(cases[i].premise, equality(x, y).not()); !cases[i].tidy() {
				cases = slices.Delete(cases, i, i+1)
			}
			if len(cases) > maxCases {
				cases = cases[:maxCases]
			}
		}
		if len(cases) == maxCases {
			t.warnf("without --adl, plans may be missed: only %d cases are written of the law %s", maxCases, whole.comment)
		}
		for i := 1; i < len(cases); i++ {
			cases[i].name = t.names.claim(whole.name, "")
		}
		all = append(all, cases...)
	}
	t.actions = all
}

// alias finds two terms on whose being one object the effect on some complement depends.
func (a *action) alias(complements []*complement) (x, y string, found bool) {
	for _, c := range complements {
		changes := a.changesOf(c.of)
		for _, added := range changes {
			for _, other := range changes {
				if matters := other.negated || c.hasBlanks() && c.single; added.negated || !matters {
					continue
				}
				if x, y, found = a.undecided(c.at(added).terms, c.at(other).terms); found {
					return x, y, true
				}
			}
		}
	}
	return "", "", false
}

func (a *action) changesOf(p *predicate) []literal {
	return slices.DeleteFunc(slices.Clone(a.effect), func(l literal) bool { return l.predicate != p })
}

// undecided finds two terms that may or may not be one object, unless the keys are sure to be the same or to differ.
func (a *action) undecided(key, other []string) (x, y string, found bool) {
	for i := range key {
		switch {
		case key[i] == other[i]:
		case !label.IsVariable(key[i]) && !label.IsVariable(other[i]), equality(key[i], other[i]).not().in(a.premise):
			return "", "", false
		default:
			x, y, found = key[i], other[i], true
		}
	}
	return x, y, found
}

// merge returns the action for the case that two terms are one object.
func (a *action) merge(x, y string) *action {
	if !label.IsVariable(y) {
		x, y = y, x
	}
	merged := a.clone()
	for _, literals := range [...][]literal{merged.premise, merged.effect} {
		for i := range literals {
			terms := slices.Clone(literals[i].terms)
			for j := slices.Index(terms, y); j >= 0; j = slices.Index(terms, y) {
				terms[j] = x
			}
			literals[i].terms = terms
		}
	}
	merged.premise = append(merged.premise, equality(x, y))
	return merged
}

// replace puts a complement in the place of its negations, and keeps it true to its predicate from the start on.
func (t *task) replace(c *complement) error {
	t.actions = slices.DeleteFunc(t.actions, c.addsTwo) // only cases in which two variables are one object
	exact := true
	for _, a := range t.actions {
		exact = c.maintain(a) && exact
	}
	if !exact {
		t.warnf("without --adl, plans may be missed: STRIPS cannot tell when %q comes to hold again, for the action of %s", c, c.reason)
	}
	for _, a := range slices.Concat(t.actions, t.goal) {
		for i, l := range a.premise {
			if c.replaces(l) {
				a.premise[i] = c.at(l)
			}
		}
		a.premise, a.effect = distinct(a.premise), distinct(a.effect)
	}
	all, err := t.instances(literal{predicate: c.predicate, terms: slices.Repeat([]string{anything}, len(c.types))})
	taken := map[string]bool{}
	for _, fact := range t.initial() {
		if fact.predicate == c.of {
			taken[strings.Join(c.at(fact).terms, "\n")] = true
		}
	}
	t.facts = append(t.facts, slices.DeleteFunc(all, func(l literal) bool { return taken[strings.Join(l.terms, "\n")] })...)
	return err
}

// addsTwo tells whether an action gives a key two atoms, though it is to have one.
func (c *complement) addsTwo(a *action) bool {
	changes := a.changesOf(c.of)
	return c.single && slices.ContainsFunc(changes, func(l literal) bool {
		return slices.ContainsFunc(changes, func(other literal) bool {
			return !l.negated && !other.negated && !l.equal(other) && c.at(l).equal(c.at(other))
		})
	})
}

// maintain has an action change the complement too. It is false if that may then be lacking where it should hold.
func (c *complement) maintain(a *action) (exact bool) {
	changes, exact := a.changesOf(c.of), true
	for _, l := range changes {
		none, adds, empties := c.at(l), false, !c.hasBlanks()
		for _, other := range changes {
			if c.at(other).equal(none) {
				adds = adds || !other.negated
				empties = empties || c.single && other.negated && other.not().in(a.premise)
			}
		}
		switch {
		case !l.negated:
			a.effect = append(a.effect, none.not())
			if c.single && !empties && !l.in(a.premise) {
				a.premise = append(a.premise, none) // so that it stays single
			}
		case empties && !adds:
			a.effect = append(a.effect, none)
		case !empties && (c.single || !adds):
			exact = false
		}
	}
	return exact
}

// instances returns a literal with each choice of objects for [anything].
func (t *task) instances(l literal) ([]literal, error) {
	all := []literal{l}
	for i, term := range l.terms {
		if term != anything {
			continue
		}
		objects := t.members(l.predicate.types[i])
		if len(all)*len(objects) > maxInstances {
			return nil, fmt.Errorf("without --adl, %s takes more than %d atoms, which is the limit", l.predicate.comment, maxInstances)
		}
		partial := all
		all = nil
		for _, instance := range partial {
			for _, object := range objects {
				instance.terms = slices.Clone(instance.terms)
				instance.terms[i] = object
				all = append(all, instance)
			}
		}
	}
	return all, nil
}
