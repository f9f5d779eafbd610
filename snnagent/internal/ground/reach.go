package ground

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Knowledge is the activities and their laws.
type Knowledge interface {
	Activities() []relation.Activity
	Laws(activity int) []relation.Law
	// Version changes with the laws.
	Version() uint64
}

// mostInstances bounds the ground laws of one task, and so its time and memory.
const mostInstances = 1 << 18

// schema is a law with its conditions sorted out.
type schema struct {
	*relation.Law
	activity int
	// joined are those that must hold among the reachable atoms. The others ask for the absence of what can change.
	joined []relation.Literal
}

// instance is a ground law.
type instance struct {
	schema  *schema
	binding relation.Binding
}

// reach is relaxed reachability, by semi-naive evaluation: each round joins the premises with the atoms that the last one added.
type reach struct {
	names   relation.Names
	schemas []schema
	fluent  map[relation.Predicate]bool
	// atoms are the reachable ones, and aside those about objects that are left out, which stay as they are.
	atoms, aside relation.Atoms
	kept         []bool // by object
	instances    []instance
}

func newReach(k Knowledge, s relation.Situation, kept []bool) *reach {
	r := &reach{names: s.Names, fluent: map[relation.Predicate]bool{}, kept: kept}
	r.atoms = s.Filter(func(a relation.Atom) bool { return r.keeps(a.Objects()) })
	r.aside = s.Minus(r.atoms)
	for activity, a := range k.Activities() {
		for i, l := range k.Laws(activity) {
			r.schemas = append(r.schemas, schema{&k.Laws(activity)[i], activity, slices.Concat(l.Premise, a.Types)})
			for _, literal := range l.Effect {
				r.fluent[literal.Predicate] = true
			}
		}
	}
	for i := range r.schemas {
		r.schemas[i].joined = r.joinable(r.schemas[i].joined)
	}
	return r
}

// ranges tells whether some variable has no atom to bind it, and so stands for every object.
func (s schema) ranges() bool {
	atoms := slices.DeleteFunc(slices.Clone(s.joined), func(l relation.Literal) bool { return l.Negated || l.Predicate == relation.Same })
	for v := range s.Variables {
		if !relation.Mentions(atoms, relation.Term(v)) {
			return true
		}
	}
	return false
}

func (r *reach) keeps(objects []relation.Object) bool {
	return !slices.ContainsFunc(objects, func(o relation.Object) bool { return o >= 0 && !r.kept[o] })
}

func (r *reach) joinable(literals []relation.Literal) []relation.Literal {
	return slices.DeleteFunc(slices.Clone(literals), func(l relation.Literal) bool { return l.Negated && r.fluent[l.Predicate] })
}

func (r *reach) frame(atoms relation.Atoms, constants []string) *relation.Frame {
	return &relation.Frame{Situation: relation.Situation{Names: r.names, Atoms: atoms}, Constants: constants, Among: r.kept}
}

// isBlocked tells whether an atom that has been set aside breaks a condition for good.
func (r *reach) isBlocked(literals []relation.Literal, constants []string, b *relation.Binding) bool {
	f := r.frame(r.aside, constants)
	return len(r.aside) > 0 && slices.ContainsFunc(literals, func(l relation.Literal) bool { return l.Negated && !f.Holds(&l, b) })
}

// run returns false if there are too many instances.
func (r *reach) run() bool {
	seen := map[instance]bool{}
	var added []relation.Atom
	join := func(s *schema, f *relation.Frame, b relation.Binding) {
		f.Match(s.joined, s.Variables, b, func(b relation.Binding) bool {
			if found := (instance{s, b}); !seen[found] && r.keeps(b[:s.Variables]) && !r.isBlocked(s.Premise, s.Constants, &b) {
				seen[found], r.instances = true, append(r.instances, found)
				for i := range s.Effect {
					if a := f.Ground(&s.Effect[i], &b); !s.Effect[i].Negated && !f.Has(a) {
						added = append(added, a)
					}
				}
			}
			return len(r.instances) <= mostInstances
		})
	}
	for i := range r.schemas {
		join(&r.schemas[i], r.frame(r.atoms, r.schemas[i].Constants), relation.Bind())
	}
	for len(added) > 0 && len(r.instances) <= mostInstances {
		news := relation.Collect(added)
		r.atoms, added = r.atoms.Apply(relation.Change{Add: news}), nil
		for i := range r.schemas {
			s := &r.schemas[i]
			f := r.frame(r.atoms, s.Constants)
			for _, l := range s.joined {
				for _, t := range news.Of(l.Predicate) {
					if b := relation.Bind(); f.Unify(&l, t, &b) {
						join(s, f, b)
					}
				}
			}
		}
	}
	return len(r.instances) <= mostInstances
}
