package relation

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Object is the place of a name among those of a situation.
type Object = int16

// Tuple has the arguments of an atom or an activity, and then zeros.
type Tuple [label.MaxArguments]Object

func compareTuples(a, b Tuple) int {
	for i := range a {
		if a[i] != b[i] {
			return int(a[i]) - int(b[i])
		}
	}
	return 0
}

// Predicate is what the atoms of one relation share. It is part of the memory file's format.
type Predicate struct {
	Name  string `json:"name"`
	Arity int    `json:"arity,omitempty"`
}

// Compare orders predicates by name.
func (p Predicate) Compare(other Predicate) int {
	return cmp.Or(strings.Compare(p.Name, other.Name), p.Arity-other.Arity)
}

// Signature reads like lies(?,?).
func (p Predicate) Signature() string {
	return label.Atom{Name: p.Name, Arguments: make([]string, p.Arity)}.Signature()
}

// IsType tells whether a predicate says what kind an object is of, as is_cup(x) does.
func IsType(p Predicate) bool { return p.Arity == 1 && strings.HasPrefix(p.Name, "is_") }

// Atom is a predicate with its objects.
type Atom struct {
	Predicate
	Tuple Tuple
}

// Objects returns the arguments.
func (a *Atom) Objects() []Object { return a.Tuple[:a.Arity] }

// Compare orders atoms by predicate.
func (a Atom) Compare(other Atom) int {
	return cmp.Or(a.Predicate.Compare(other.Predicate), compareTuples(a.Tuple, other.Tuple))
}

// Relation is the atoms of one predicate, in order.
type Relation struct {
	Predicate
	Tuples []Tuple
}

// Atoms is a set of them. Its relations are in order, and none is empty.
type Atoms []Relation

// Collect makes a set. It reorders the list.
func Collect(list []Atom) (atoms Atoms) {
	slices.SortFunc(list, Atom.Compare)
	list = slices.Compact(list)
	tuples, start := make([]Tuple, len(list)), 0
	for i, a := range list {
		if tuples[i] = a.Tuple; i+1 == len(list) || list[i+1].Predicate != a.Predicate {
			atoms, start = append(atoms, Relation{a.Predicate, tuples[start : i+1 : i+1]}), i+1
		}
	}
	return atoms
}

// Of returns the tuples of a predicate.
func (s Atoms) Of(p Predicate) []Tuple {
	const short = 32 // a scan of so few beats a bisection, as most names differ in length
	for len(s) > short {
		if middle := len(s) / 2; s[middle].Compare(p) <= 0 {
			s = s[middle:]
		} else {
			s = s[:middle]
		}
	}
	for i := range s {
		if s[i].Predicate == p {
			return s[i].Tuples
		}
	}
	return nil
}

// Has tells whether an atom is a member.
func (s Atoms) Has(a Atom) bool {
	_, found := slices.BinarySearchFunc(s.Of(a.Predicate), a.Tuple, compareTuples)
	return found
}

// Fitting yields the places, within their relation, of the atoms that fit a pattern.
func (s Atoms) Fitting(pattern Atom) iter.Seq[int] {
	return func(yield func(int) bool) {
		all := s.Of(pattern.Predicate)
		tuples := pattern.narrow(all)
		for i, t := range tuples {
			if pattern.Fits(t) && !yield(cap(all)-cap(tuples)+i) { // the capacities differ by what was cut from the front
				return
			}
		}
	}
}

// Objects lists those of the members, with repeats.
func (s Atoms) Objects() (objects []Object) {
	for a := range s.All() {
		objects = append(objects, a.Objects()...)
	}
	return objects
}

// Len counts the members.
func (s Atoms) Len() (count int) {
	for i := range s {
		count += len(s[i].Tuples)
	}
	return count
}

// All yields the members in order.
func (s Atoms) All() iter.Seq[Atom] {
	return func(yield func(Atom) bool) {
		for _, r := range s {
			for _, t := range r.Tuples {
				if !yield(Atom{r.Predicate, t}) {
					return
				}
			}
		}
	}
}

// Filter returns the members that pass a test.
func (s Atoms) Filter(keep func(Atom) bool) (kept Atoms) {
	for _, r := range s {
		var tuples []Tuple
		for _, t := range r.Tuples {
			if keep(Atom{r.Predicate, t}) {
				tuples = append(tuples, t)
			}
		}
		if len(tuples) > 0 {
			kept = append(kept, Relation{r.Predicate, tuples})
		}
	}
	return kept
}

// Minus returns the members that another set lacks.
func (s Atoms) Minus(other Atoms) (rest Atoms) {
	for _, r := range s {
		var tuples []Tuple
		others := other.Of(r.Predicate)
		for _, t := range r.Tuples {
			for len(others) > 0 && compareTuples(others[0], t) < 0 {
				others = others[1:]
			}
			if len(others) == 0 || others[0] != t {
				tuples = append(tuples, t)
			}
		}
		if len(tuples) > 0 {
			rest = append(rest, Relation{r.Predicate, tuples})
		}
	}
	return rest
}

// Change is the atoms that come, and those that go.
type Change struct{ Add, Remove Atoms }

// IsEmpty tells whether nothing changes.
func (c Change) IsEmpty() bool { return len(c.Add)+len(c.Remove) == 0 }

// Equal tells whether two changes are the same.
func (c Change) Equal(other Change) bool {
	same := func(a, b Relation) bool { return a.Predicate == b.Predicate && slices.Equal(a.Tuples, b.Tuples) }
	return slices.EqualFunc(c.Add, other.Add, same) && slices.EqualFunc(c.Remove, other.Remove, same)
}

// Apply returns the set after a change. It shares the relations that stay as they are.
func (s Atoms) Apply(c Change) Atoms {
	after := slices.Clone(s)
	find := func(p Predicate) (int, bool) { return slices.BinarySearchFunc(after, p, Relation.Compare) }
	for _, r := range c.Remove {
		if i, found := find(r.Predicate); found {
			after = slices.Replace(after, i, i+1, after[i:i+1].Minus(c.Remove)...)
		}
	}
	for _, r := range c.Add {
		i, found := find(r.Predicate)
		if !found {
			after = slices.Insert(after, i, r)
			continue
		}
		tuples := slices.Concat(after[i].Tuples, r.Tuples)
		slices.SortFunc(tuples, compareTuples)
		after[i].Tuples = slices.Compact(tuples)
	}
	return after
}

// Names are those of some objects, sorted.
type Names []string

// Find returns the object with a name, or [Missing].
func (n Names) Find(name string) Object {
	if i, found := slices.BinarySearch(n, name); found {
		return Object(i)
	}
	return Missing
}

// FindAll is [Names.Find] for several.
func (n Names) FindAll(names []string) []Object {
	objects := make([]Object, len(names))
	for i, name := range names {
		objects[i] = n.Find(name)
	}
	return objects
}

// Spell writes an atom.
func (n Names) Spell(a Atom) string {
	var arguments [label.MaxArguments]string
	for i, object := range a.Objects() {
		arguments[i] = n[object]
	}
	return label.Atom{Name: a.Name, Arguments: arguments[:a.Arity]}.String()
}

// Labels writes some atoms.
func (n Names) Labels(atoms Atoms) []string {
	labels := make([]string, 0, atoms.Len())
	for a := range atoms.All() {
		labels = append(labels, n.Spell(a))
	}
	return labels
}

// Situation is the atoms that hold, and the names of their objects.
type Situation struct {
	Names
	Atoms
}
