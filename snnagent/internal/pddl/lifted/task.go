package lifted

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// predicate is one of the memory's, or one that the export adds.
type predicate struct {
	relation.Predicate // zero if it is added
	name, comment      string
	types              []*class
}

// same is PDDL's equality.
var same = &predicate{name: "="}

// anything is the term for [relation.Any]. Other terms are variables, such as ?x, or the labels of objects.
const anything = "?"

type literal struct {
	predicate *predicate
	terms     []string
	negated   bool
}

func (l literal) not() literal {
	l.negated = !l.negated
	return l
}

func (l literal) equal(other literal) bool {
	return l.predicate == other.predicate && l.negated == other.negated && slices.Equal(l.terms, other.terms)
}

func (l literal) in(literals []literal) bool { return slices.ContainsFunc(literals, l.equal) }

// equality orders its terms, so that there is one way to write it.
func equality(a, b string) literal {
	return literal{predicate: same, terms: []string{max(a, b), min(a, b)}}
}

func distinct(literals []literal) (kept []literal) {
	for _, l := range literals {
		if !l.in(kept) {
			kept = append(kept, l)
		}
	}
	return kept
}

type parameter struct {
	name  string
	class *class
}

// action is also a part of the goal, which has no effect.
type action struct {
	name, comment   string
	activity        *relation.Activity // nil unless it is a move
	parameters      []parameter
	premise, effect []literal
}

func (a *action) clone() *action {
	return &action{a.name, a.comment, a.activity, slices.Clone(a.parameters), slices.Clone(a.premise), slices.Clone(a.effect)}
}

func (a *action) literals() []literal { return slices.Concat(a.premise, a.effect) }

// tidy drops what goes without saying, and tells whether the action can ever change anything.
func (a *action) tidy() (useful bool) {
	var premise []literal
	for _, l := range a.premise {
		if l.predicate == same {
			x, y := l.terms[0], l.terms[1]
			if x == y || !label.IsVariable(x) && !label.IsVariable(y) {
				if (x == y) == l.negated {
					return false
				}
				continue
			}
			l.terms = equality(x, y).terms
		}
		if l.not().in(premise) {
			return false
		}
		premise = append(premise, l)
	}
	a.premise = distinct(premise)
	a.effect = slices.DeleteFunc(distinct(a.effect), func(l literal) bool { return l.negated && l.not().in(a.effect) })
	return slices.ContainsFunc(a.effect, func(l literal) bool { return !l.in(a.premise) })
}

// constants returns the set of objects that some actions name.
func constants(actions []*action) (objects []string) {
	for _, a := range actions {
		for _, l := range a.literals() {
			objects = append(objects, l.terms...)
		}
	}
	return label.Set(slices.DeleteFunc(objects, label.IsVariable))
}

// task is a domain and a problem while they are made.
type task struct {
	Source
	Request
	start relation.Situation

	known      map[relation.Predicate]*predicate
	predicates []*predicate
	classes    []*class
	actions    []*action
	// goal has parts that share no variable.
	goal []*action
	// objects has the class of each that the problem or an action needs.
	objects map[string]*class
	// facts are the added ones that hold at first.
	facts  []literal
	acting *predicate

	names    namespace
	warnings []error
}

// predicate finds one of the memory's, or declares it.
func (t *task) predicate(p relation.Predicate) *predicate {
	if p == relation.Same {
		return same
	}
	if t.known[p] == nil {
		t.known[p] = &predicate{Predicate: p, comment: quote(p.Signature())}
		t.predicates = append(t.predicates, t.known[p])
	}
	return t.known[p]
}

// add declares a predicate that the memory does not have.
func (t *task) add(name, comment string, types ...*class) *predicate {
	p := &predicate{name: t.names.claim(name, ""), comment: comment, types: types}
	t.predicates = append(t.predicates, p)
	return p
}

func (t *task) literals(literals []relation.Literal, objects []string) (read []literal) {
	for _, l := range literals {
		terms := make([]string, l.Arity)
		for i, term := range l.Arguments() {
			switch {
			case term == relation.Any:
				terms[i] = anything
			case term >= 0:
				terms[i] = relation.VariableName(int(term))
			default:
				terms[i] = objects[term.Index()]
			}
		}
		read = append(read, literal{t.predicate(l.Predicate), terms, l.Negated})
	}
	return read
}

// members lists the objects of a class that has no subclass.
func (t *task) members(c *class) (objects []string) {
	for object, class := range t.objects {
		if class == c {
			objects = append(objects, object)
		}
	}
	slices.Sort(objects)
	return objects
}

// initial lists the atoms of the start that the domain has a predicate for.
func (t *task) initial() (facts []literal) {
	for atom := range t.start.All() {
		if p := t.known[atom.Predicate]; p != nil {
			fact := literal{predicate: p}
			for _, object := range atom.Objects() {
				fact.terms = append(fact.terms, t.start.Names[object])
			}
			facts = append(facts, fact)
		}
	}
	return facts
}
