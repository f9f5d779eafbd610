package relation

import "slices"

// Part is some of the objects of a situation, numbered afresh.
type Part struct {
	Names Names
	// Objects gives each of the old ones its new number, or [Missing].
	Objects []Object
}

// Part returns that with the objects that are marked.
func (n Names) Part(kept []bool) Part {
	p := Part{Objects: slices.Repeat([]Object{Missing}, len(n))}
	for object, name := range n {
		if kept[object] {
			p.Objects[object], p.Names = Object(len(p.Names)), append(p.Names, name)
		}
	}
	return p
}

// Of returns a copy of the atoms that are about the part's objects alone.
func (p Part) Of(atoms Atoms) Atoms {
	atoms = atoms.Filter(func(a Atom) bool {
		return !slices.ContainsFunc(a.Objects(), func(o Object) bool { return p.Objects[o] == Missing })
	})
	for _, r := range atoms {
		for i := range r.Tuples {
			for j, object := range r.Tuples[i][:r.Arity] {
				r.Tuples[i][j] = p.Objects[object]
			}
		}
	}
	return atoms
}
