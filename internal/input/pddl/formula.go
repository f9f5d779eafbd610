package pddl

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// maxCases is the most laws that one action gives.
const maxCases = 64

// same is the name of equality, and anything the term of "not holding(?)".
const same, anything = "=", "?"

type literal struct {
	name    string
	terms   []term
	negated bool
	// takes has the types that the predicate declares.
	takes []either
}

// label leaves out the negation.
func (l literal) label() string {
	if l.name == same {
		return strings.Join(names(l.terms), same)
	}
	return label.Atom{Name: l.name, Arguments: names(l.terms)}.String()
}

func (l literal) not() literal {
	l.negated = !l.negated
	return l
}

func (l literal) has(name string) bool {
	return slices.ContainsFunc(l.terms, func(t term) bool { return t.name == name })
}

func (l literal) equals(other literal) bool {
	return l.name == other.name && l.negated == other.negated && slices.EqualFunc(l.terms, other.terms, func(a, b term) bool { return a.name == b.name })
}

// denies tells whether a negated literal rules out another.
func (l literal) denies(other literal) bool {
	return l.negated && !other.negated && l.name == other.name &&
		slices.EqualFunc(l.terms, other.terms, func(a, b term) bool { return a.name == b.name || a.name == anything })
}

type conjunction []literal

func (c conjunction) has(l literal) bool { return slices.ContainsFunc(c, l.equals) }

func (c conjunction) contradicts(l literal) bool {
	return slices.ContainsFunc(c, func(own literal) bool { return own.denies(l) || l.denies(own) })
}

func (c conjunction) implies(other conjunction) bool {
	return !slices.ContainsFunc(other, func(l literal) bool { return !c.has(l) })
}

// words parts the labels that hold from those that do not.
func (c conjunction) words() (present, absent []string) {
	for _, l := range c {
		if l.negated {
			absent = append(absent, l.label())
		} else {
			present = append(present, l.label())
		}
	}
	return present, absent
}

// formula is in disjunctive normal form: it holds if one of its cases does.
type formula []conjunction

var always, never = formula{nil}, formula(nil)

// condition has a formula and its negation, each made only if it is asked for: a law cannot say every negation.
type condition func(holds bool) formula

func not(c condition) condition { return func(holds bool) formula { return c(!holds) } }

func fact(l literal) condition {
	return func(holds bool) formula {
		if holds {
			return formula{{l}}
		}
		return formula{{l.not()}}
	}
}

// all is the conjunction. The expression is the one to blame if it grows too large.
func (s *source) all(e expr, parts ...condition) condition {
	return func(holds bool) (f formula) {
		if holds {
			f = always
		}
		for _, part := range parts {
			if s.err != nil {
				return never
			}
			if holds {
				f = f.and(part(true))
			} else {
				f = f.or(part(false)...)
			}
			s.limit(e, len(f))
		}
		return f
	}
}

// some is the disjunction.
func (s *source) some(e expr, parts ...condition) condition {
	var negations []condition
	for _, part := range parts {
		negations = append(negations, not(part))
	}
	return not(s.all(e, negations...))
}

func (s *source) limit(e expr, cases int) {
	if cases > maxCases {
		s.fail(e, "the alternatives of %s would need over %d laws", e, maxCases)
	}
}

// or leaves out a case that another one covers.
func (f formula) or(cases ...conjunction) formula {
	f = slices.Clone(f)
	for _, c := range cases {
		if !slices.ContainsFunc(f, c.implies) {
			f = append(slices.DeleteFunc(f, func(old conjunction) bool { return old.implies(c) }), c)
		}
	}
	return f
}

// and stops once it has too many cases.
func (f formula) and(other formula) (both formula) {
	for _, a := range f {
		for _, b := range other {
			if len(both) <= maxCases && !slices.ContainsFunc(b, a.contradicts) {
				both = both.or(slices.Concat(a, slices.DeleteFunc(slices.Clone(b), a.has)))
			}
		}
	}
	return both
}

// equal is the condition that two terms are one object.
func (s *source) equal(e expr, a, b term) condition {
	if !label.IsVariable(a.name) || label.IsVariable(b.name) && b.name < a.name {
		a, b = b, a
	}
	switch {
	case a.name == b.name:
		return s.all(e)
	case !label.IsVariable(a.name) || !a.kind.overlaps(b.kind):
		return s.some(e)
	}
	return fact(literal{name: same, terms: []term{a, b}})
}

// coincide is the condition that two literals are about one atom.
func (s *source) coincide(e expr, a, b literal) condition {
	if a.name != b.name || len(a.terms) != len(b.terms) {
		return s.some(e)
	}
	var parts []condition
	for i := range a.terms {
		parts = append(parts, s.equal(e, a.terms[i], b.terms[i]))
	}
	return s.all(e, parts...)
}
