package relation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// The most that one situation has.
const (
	MaxAtoms   = 20000
	MaxObjects = 2000
)

// Reader reads situations that share their objects. Its zero value is ready for use.
type Reader struct {
	names   []string
	objects map[string]Object
	// countedIn has, for each object, the number of situations that had been read when it was last met.
	countedIn  []int
	situations []Atoms
}

// Mention adds objects that no atom need have.
func (r *Reader) Mention(names ...string) {
	for _, name := range names {
		r.object(name)
	}
}

func (r *Reader) object(name string) Object {
	object, known := r.objects[name]
	if !known {
		if r.objects == nil {
			r.objects = map[string]Object{}
		}
		object = Object(len(r.names))
		r.objects[name], r.names, r.countedIn = object, append(r.names, name), append(r.countedIn, -1)
	}
	return object
}

// Read adds a situation.
func (r *Reader) Read(labels []string) error {
	if len(labels) > MaxAtoms {
		return fmt.Errorf("%d atoms at once are too many: the limit is %d", len(labels), MaxAtoms)
	}
	var atoms Atoms
	var buffer [label.MaxArguments]string
	places, place, objects := map[Predicate]int{}, 0, 0
	for _, text := range labels {
		parsed, err := label.ParseAtom(text, buffer[:0])
		if err != nil {
			return err
		}
		var tuple Tuple
		for i, name := range parsed.Arguments {
			if label.IsVariable(name) {
				return fmt.Errorf("%q has the variable %s, where a situation needs an object", text, name)
			}
			if tuple[i] = r.object(name); r.countedIn[tuple[i]] < len(r.situations) {
				r.countedIn[tuple[i]], objects = len(r.situations), objects+1
			}
		}
		if objects > MaxObjects {
			return fmt.Errorf("there are more than %d objects at once, which is the limit", MaxObjects)
		}
		if p := (Predicate{parsed.Name, len(parsed.Arguments)}); len(atoms) == 0 || atoms[place].Predicate != p {
			known := false
			if place, known = places[p]; !known {
				place, places[p], atoms = len(atoms), len(atoms), append(atoms, Relation{Predicate: p})
			}
		}
		atoms[place].Tuples = append(atoms[place].Tuples, tuple)
	}
	r.situations = append(r.situations, atoms)
	return nil
}

// Finish returns the situations in the order in which they were read. The order of their labels has no effect.
func (r *Reader) Finish() (Names, []Atoms) {
	names := Names(slices.Sorted(slices.Values(r.names)))
	renumbered := make([]Object, len(names))
	for object, name := range names {
		renumbered[r.objects[name]] = Object(object)
	}
	for _, atoms := range r.situations {
		slices.SortFunc(atoms, func(a, b Relation) int { return a.Compare(b.Predicate) })
		for i := range atoms {
			tuples := atoms[i].Tuples
			renumber(tuples, atoms[i].Arity, renumbered)
			slices.SortFunc(tuples, compareTuples)
			atoms[i].Tuples = slices.Compact(tuples)
		}
	}
	return names, r.situations
}

func renumber(tuples []Tuple, arity int, objects []Object) {
	for i := range tuples {
		for j, object := range tuples[i][:arity] {
			tuples[i][j] = objects[object]
		}
	}
}

// Read reads one situation, which is also to have some objects.
func Read(labels []string, objects ...string) (Situation, error) {
	var r Reader
	if err := r.Read(labels); err != nil {
		return Situation{}, err
	}
	r.Mention(objects...)
	names, situations := r.Finish()
	return Situation{names, situations[0]}, nil
}

// Part is some of the objects of a situation, numbered afresh.
type Part struct {
	Names Names
	// Objects gives each of the old ones its new number, or [Missing].
	Objects []Object
}

// Part returns that with the objects that are marked. It keeps no larger text alive.
func (n Names) Part(kept []bool) Part {
	p := Part{Objects: slices.Repeat([]Object{Missing}, len(n))}
	for object, name := range n {
		if kept[object] {
			p.Objects[object], p.Names = Object(len(p.Names)), append(p.Names, strings.Clone(name))
		}
	}
	return p
}

// Of returns a copy of the atoms that are about the part's objects alone.
func (p Part) Of(atoms Atoms) Atoms {
	atoms = atoms.Filter(func(a Atom) bool {
		return !slices.ContainsFunc(a.Objects(), func(o Object) bool { return p.Objects[o] == Missing })
	})
	for i, r := range atoms {
		renumber(r.Tuples, r.Arity, p.Objects)
		atoms[i].Name = strings.Clone(r.Name)
	}
	return atoms
}
