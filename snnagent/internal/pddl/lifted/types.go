package lifted

import (
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// class is a PDDL type. One with no parent is a sort: the most that ever fills the same slots of predicates.
type class struct {
	name   string
	parent *class
	// kind is the predicate, such as is_cup, that holds of just its objects. A sort may have none.
	kind *predicate
}

// slot is the place of an argument.
type slot struct {
	predicate *predicate
	place     int
}

// profile has the slots that one object fills in one situation.
type profile []slot

func (p profile) is(kind *predicate) bool { return slices.Contains(p, slot{kind, 0}) }

func count(profiles []profile, kinds ...*predicate) (n int) {
	for _, p := range profiles {
		if !slices.ContainsFunc(kinds, func(kind *predicate) bool { return !p.is(kind) }) {
			n++
		}
	}
	return n
}

func (t *task) profiles(s relation.Situation) []profile {
	profiles := make([]profile, len(s.Names))
	for _, r := range s.Atoms {
		for i := 0; i < r.Arity && t.known[r.Predicate] != nil; i++ {
			filled := slot{t.known[r.Predicate], i}
			for _, tuple := range r.Tuples {
				if p := &profiles[tuple[i]]; len(*p) == 0 || (*p)[len(*p)-1] != filled {
					*p = append(*p, filled)
				}
			}
		}
	}
	return profiles
}

// partition is a union-find of slots, variables and the labels of objects.
type partition map[any]any

type variable struct {
	action *action
	name   string
}

func (p partition) find(member any) any {
	if parent, known := p[member]; known && parent != member {
		p[member] = p.find(parent)
	} else {
		p[member] = member
	}
	return p[member]
}

func (p partition) join(a, b any) { p[p.find(a)] = p.find(b) }

// typist infers the classes of a task.
type typist struct {
	*task
	sorts partition
	// seen has the objects of the stored situations, and given those of the start.
	seen, given []profile
	// kinds are the predicates is_t that no action changes.
	kinds     []*predicate
	constants []string
	bySort    map[any]*class
	present   *predicate
}

// inferTypes gives a class to each slot, parameter and object, and drops the conditions that the classes then say.
func (t *task) inferTypes() {
	y := typist{task: t, sorts: partition{}, given: t.profiles(t.start), constants: constants(t.actions), bySort: map[any]*class{}}
	for s := range t.Situations() {
		y.seen = append(y.seen, t.profiles(s)...)
	}
	y.kinds = slices.DeleteFunc(slices.Clone(t.predicates), func(p *predicate) bool {
		changes := func(a *action) bool {
			return slices.ContainsFunc(a.effect, func(l literal) bool { return l.predicate == p })
		}
		return !relation.IsType(p.Predicate) || slices.ContainsFunc(t.actions, changes)
	})
	y.findSorts()
	for _, p := range t.predicates {
		for i := range p.Arity {
			p.types = append(p.types, y.sortOf(slot{p, i}))
		}
	}
	for _, a := range slices.Concat(t.actions, t.goal) {
		y.typeParameters(a)
	}
	y.typeObjects()
	y.dropUnusedKinds()
}

// findSorts joins whatever one object or one variable can be.
func (y *typist) findSorts() {
	for _, p := range slices.Concat(y.seen, y.given) {
		for _, filled := range p {
			y.sorts.join(filled, p[0])
		}
	}
	for object, p := range y.given {
		if y.sorts.find(y.start.Names[object]); len(p) > 0 {
			y.sorts.join(y.start.Names[object], p[0])
		}
	}
	oneSort := false
	for _, a := range slices.Concat(y.actions, y.goal) {
		y.joinTerms(a)
		oneSort = oneSort || slices.ContainsFunc(a.parameters, a.takesAnyObject)
	}
	// With no kind to tell them apart, two sorts may only seem to differ.
	named := map[any]bool{}
	for _, kind := range y.kinds {
		named[y.sorts.find(slot{kind, 0})] = !oneSort
	}
	for _, member := range slices.Collect(maps.Keys(y.sorts)) {
		if !named[y.sorts.find(member)] {
			y.sorts.join(member, nil)
		}
	}
}

func (y *typist) joinTerms(a *action) {
	member := func(term string) any {
		if label.IsVariable(term) {
			return variable{a, term}
		}
		return term
	}
	for _, p := range a.parameters {
		y.sorts.find(member(p.name))
	}
	for _, l := range a.literals() {
		for i, term := range l.terms {
			switch {
			case l.predicate == same:
				y.sorts.join(member(term), member(l.terms[0]))
			case term == anything:
				y.sorts.find(slot{l.predicate, i})
			default:
				y.sorts.join(member(term), slot{l.predicate, i})
			}
		}
	}
}

// takesAnyObject tells whether no atom of the premise confines a parameter.
func (a *action) takesAnyObject(p parameter) bool {
	return !slices.ContainsFunc(a.premise, func(l literal) bool { return !l.negated && l.predicate != same && slices.Contains(l.terms, p.name) })
}

// sortOf finds or declares the sort of a slot or a variable.
func (y *typist) sortOf(member any) *class {
	root := y.sorts.find(member)
	if y.bySort[root] != nil {
		return y.bySort[root]
	}
	seen := slices.DeleteFunc(slices.Clone(y.seen), func(p profile) bool { return len(p) == 0 || y.sorts.find(p[0]) != root })
	var given []profile
	for i, object := range y.start.Names {
		if y.sorts.find(object) == root {
			given = append(given, y.given[i])
		}
	}
	kinds := slices.DeleteFunc(slices.Clone(y.kinds), func(kind *predicate) bool { return y.sorts.find(slot{kind, 0}) != root })
	kind := y.commonKind(kinds, seen)
	y.bySort[root] = y.declare(kind, nil)
	// A constant is in every problem, and only the atoms can say whether a start has it.
	hasConstant := slices.ContainsFunc(y.constants, func(object string) bool { return y.sorts.find(object) == root })
	if kind != nil && !hasConstant && count(given, kind) == len(given) {
		y.bySort[root].kind = kind
	}
	// POPF loses plans where an object is of a subtype of its parameter's.
	if y.ADL && !hasConstant {
		y.subdivide(y.bySort[root], slices.DeleteFunc(kinds, func(k *predicate) bool { return k == kind }), seen, given)
	}
	return y.bySort[root]
}

// commonKind returns that of all the objects of a sort, or nil. Of several it takes only one that an activity declares.
func (y *typist) commonKind(kinds []*predicate, seen []profile) *predicate {
	kinds = slices.DeleteFunc(slices.Clone(kinds), func(kind *predicate) bool { return float64(count(seen, kind)) < (1-rare)*float64(len(seen)) })
	for _, kind := range kinds {
		declares := func(a relation.Activity) bool {
			return slices.ContainsFunc(a.Types, func(l relation.Literal) bool { return l.Predicate == kind.Predicate })
		}
		if len(kinds) == 1 || slices.ContainsFunc(y.Activities(), declares) {
			return kind
		}
	}
	return nil
}

func (y *typist) declare(kind *predicate, parent *class) *class {
	name, role := "entity", ""
	if kind != nil {
		name, role = strings.TrimPrefix(kind.Name, "is_"), "type"
	}
	y.classes = append(y.classes, &class{name: y.names.claim(name, role), parent: parent})
	return y.classes[len(y.classes)-1]
}

// subdivide makes a tree of the kinds that the actions ask for, the largest first. One that cuts across another stays a predicate.
func (y *typist) subdivide(sort *class, kinds []*predicate, seen, given []profile) {
	kinds = slices.DeleteFunc(kinds, func(kind *predicate) bool {
		asks := func(l literal) bool { return l.predicate == kind && !l.negated }
		return count(seen, kind) == 0 || !slices.ContainsFunc(y.actions, func(a *action) bool { return slices.ContainsFunc(a.premise, asks) })
	})
	slices.SortStableFunc(kinds, func(a, b *predicate) int { return count(seen, b) - count(seen, a) })
	all, first := slices.Concat(seen, given), len(y.classes)
	for _, kind := range kinds {
		parent, nests := sort, true
		for _, c := range y.classes[first:] {
			if both := count(all, kind, c.kind); both == count(all, kind) && count(seen, kind) < count(seen, c.kind) {
				parent = c
			} else if both > 0 {
				nests = false
			}
		}
		if nests {
			y.declare(kind, parent).kind = kind
		}
	}
}

// narrowest returns the class within a sort for what has some kinds.
func (y *typist) narrowest(sort *class, is func(kind *predicate) bool) *class {
	for _, c := range y.classes { // a parent comes before its children
		if c.within(sort) && c.kind != nil && is(c.kind) {
			sort = c
		}
	}
	return sort
}

func (c *class) within(other *class) bool { return c != nil && (c == other || c.parent.within(other)) }

func (y *typist) typeParameters(a *action) {
	for i := range a.parameters {
		p := &a.parameters[i]
		says := func(kind *predicate) literal { return literal{predicate: kind, terms: []string{p.name}} }
		// A constant exists even where the start lacks it.
		if a.takesAnyObject(*p) && len(y.constants) > 0 {
			a.premise = append(a.premise, says(y.presence(y.sortOf(variable{a, p.name}))))
		}
		p.class = y.narrowest(y.sortOf(variable{a, p.name}), func(kind *predicate) bool { return says(kind).in(a.premise) })
		for c := p.class; c != nil; c = c.parent {
			a.premise = slices.DeleteFunc(a.premise, says(c.kind).equal)
		}
	}
}

// presence returns a predicate that holds of the objects of the start. They are all of one sort wherever it is needed.
func (y *typist) presence(sort *class) *predicate {
	if y.present == nil {
		y.present = y.add("present", "the start has this object", sort)
		for _, object := range y.start.Names {
			y.facts = append(y.facts, literal{predicate: y.present, terms: []string{object}})
		}
	}
	return y.present
}

// typeObjects leaves out those of the start that no predicate or parameter can take.
func (y *typist) typeObjects() {
	y.objects = map[string]*class{}
	for _, object := range y.constants {
		y.objects[object] = y.sortOf(object)
	}
	for i, object := range y.start.Names {
		if sort := y.bySort[y.sorts.find(object)]; sort != nil {
			y.objects[object] = y.narrowest(sort, y.given[i].is)
		}
	}
}

func (y *typist) dropUnusedKinds() {
	used := map[*predicate]bool{}
	for _, a := range slices.Concat(y.actions, y.goal) {
		for _, l := range a.premise {
			used[l.predicate] = true
		}
	}
	for _, c := range y.classes {
		if c.kind != nil && !used[c.kind] {
			delete(y.known, c.kind.Predicate)
			y.predicates = slices.DeleteFunc(y.predicates, func(p *predicate) bool { return p == c.kind })
		}
	}
}
