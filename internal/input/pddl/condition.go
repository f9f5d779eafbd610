package pddl

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// scope is where in an action an expression stands.
type scope struct {
	*action
	// variables are by their names in lower case.
	variables map[string]term
	// late means after the start of a durative action.
	late bool
}

// timed unwraps (at start ...), (over all ...) and (at end ...). A predicate may be called "at" too.
func (s scope) timed(e expr) (_ scope, inner expr, isTimed bool) {
	when := e.head() + " " + e.item(1).key()
	if !slices.Contains([]string{"at start", "over all", "at end"}, when) || len(e.items) < 3 || !e.items[2].isList() {
		return s, e, false
	}
	if !s.durative {
		s.fail(e, "only a :durative-action can have (%s ...)", when)
	}
	if len(e.items) > 3 {
		s.fail(e, "(%s ...) takes one formula; join several with (and ...)", when)
	}
	s.late = when != "at start"
	return s, e.items[2], true
}

// condition says what must hold before the move.
func (s scope) condition(e expr) condition {
	if s, inner, isTimed := s.timed(e); isTimed {
		return s.condition(inner)
	}
	switch e.head() {
	case "and":
		return s.all(e, s.conditions(e.rest())...)
	case "or":
		return s.some(e, s.conditions(e.rest())...)
	case "not":
		s.expect(e, 1)
		return not(s.condition(e.item(1)))
	case "imply":
		s.expect(e, 2)
		return s.some(e, not(s.condition(e.item(1))), s.condition(e.item(2)))
	case "exists":
		return s.exists(e, true)
	case "forall":
		return not(s.exists(e, false))
	case "preference":
		s.refuse(e, "preferences")
	case "<", "<=", ">", ">=":
		s.refuse(e, "numeric fluents")
	case same:
		if s.expect(e, 2); e.item(1).isList() || e.item(2).isList() {
			s.refuse(e, "numeric fluents")
		}
		return s.equal(e, s.term(e.item(1)), s.term(e.item(2)))
	}
	if e.isList() && len(e.items) == 0 || s.isBookkeeping(e) {
		return s.all(e)
	}
	return s.holds(e, s.literal(e))
}

func (s scope) conditions(items []expr) (parts []condition) {
	for _, e := range items {
		parts = append(parts, s.condition(e))
	}
	return parts
}

// holds regresses a late condition through what the action does at its start.
func (s scope) holds(e expr, l literal) condition {
	switch {
	case l.has(anything):
		return func(holds bool) formula {
			if !holds {
				s.fail(e, "a law cannot say that %s does not hold", e)
			}
			return formula{{l}}
		}
	case l.negated:
		return not(s.holds(e, l.not()))
	case !s.late:
		return fact(l)
	}
	return s.some(e, s.brings(e, s.early, l), s.all(e, fact(l), not(s.brings(e, s.early, l.not()))))
}

// exists is the condition that some objects make a quantifier's body hold, or fail. They become further variables of the law.
// Its negation must come down to labels of which none holds, as in "not holding(?)".
func (s scope) exists(e expr, bodyHolds bool) condition {
	s.expect(e, 2)
	s.variables = maps.Clone(s.variables)
	bound := s.bind(e.item(1))
	body := s.condition(e.item(2))
	return func(holds bool) formula {
		cases := body(bodyHolds)
		if holds {
			return s.all(e, s.haveTypes(e, bound), func(bool) formula { return cases })(true)
		}
		var none conjunction
		for _, c := range cases {
			l, possible := s.forAny(c, bound)
			if none = append(none, l.not()); !possible {
				s.refuse(e, `conditions on all objects, other than that none has some label,`)
			}
		}
		return formula{none}
	}
}

// forAny blanks some variables in a case of just one label. Each must be there once, and take all that the predicate does.
func (s scope) forAny(c conjunction, bound []term) (l literal, possible bool) {
	if len(c) != 1 || c[0].negated || c[0].name == same {
		return l, false
	}
	l = c[0]
	l.terms = slices.Clone(l.terms)
	for _, v := range bound {
		i := slices.IndexFunc(l.terms, func(t term) bool { return t.name == v.name })
		if i < 0 || !v.kind.covers(l.takes[i]) {
			return l, false
		}
		if l.terms[i].name = anything; l.has(v.name) {
			return l, false
		}
	}
	return l, true
}

// bind declares variables. One whose name the action has used elsewhere gets a number.
func (s scope) bind(list expr) []term {
	if !list.isList() {
		s.fail(list, "expected variables in brackets, and found %s", list)
	}
	variables, seen := s.parameters(list.items), map[string]bool{}
	for i, v := range variables {
		key := strings.ToLower(v.name)
		if seen[key] {
			s.fail(list, "the variable %s is declared twice", v.name)
		}
		for n := 2; s.names[variables[i].name]; n++ {
			variables[i].name = fmt.Sprint(v.name, n)
		}
		s.variables[key], s.names[variables[i].name], seen[key] = variables[i], true, true
	}
	if len(s.names) > maxVariables {
		s.fail(list, "the action has over %d variables", maxVariables)
	}
	return variables
}

// haveTypes is never negated.
func (s scope) haveTypes(e expr, variables []term) condition {
	var parts []condition
	for _, v := range variables {
		parts = append(parts, func(bool) formula { return s.isOfType(v) })
	}
	return s.all(e, parts...)
}

func (s scope) term(e expr) (t term) {
	switch {
	case e.isList():
		s.refuse(e, "functions as arguments")
	case label.IsVariable(e.word):
		t, _ = find(s.domain, s.variables, "variable", e)
	default:
		t, _ = find(s.domain, s.constants, "constant", e)
	}
	return t
}

func (s scope) literal(e expr) (l literal) {
	if e.item(0).isList() {
		s.fail(e, "expected a predicate and its arguments in brackets, and found %s", e)
	}
	p, _ := find(s.domain, s.predicates, "predicate", e.item(0))
	if s.expect(e, len(p.parameters)); s.err != nil {
		return l
	}
	l = p.meaning
	l.terms = slices.Clone(l.terms)
	for i, t := range l.terms {
		if l.takes = append(l.takes, t.kind); p.places[i] >= 0 {
			l.terms[i] = s.term(e.rest()[p.places[i]])
		}
	}
	return l
}
