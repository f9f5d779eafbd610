package probe

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// feature is an atom that holds at a move, with each object named by its role: as an argument, as the one
// object of some relation, such as where the agent is, or as any other.
type feature struct {
	key set.Key
	// odds are those of its being a condition, before any experience.
	odds float64
}

// features are in the order of their keys.
type features []feature

func (f features) has(k set.Key) bool {
	_, found := slices.BinarySearchFunc(f, k, func(f feature, k set.Key) int { return cmp.Compare(f.key, k) })
	return found
}

// The odds that an atom is a condition, by the roles of its objects.
const (
	argumentOdds = 0.7
	tieOdds      = 0.3 // of an argument to an object in focus
	focusOdds    = 0.2 // of those in focus alone
	otherOdds    = 0.05
)

// features also gives the richness of a move: the sum of the odds of what holds of its arguments, and of one tie for each.
func (x *explorer) features(s relation.Situation, arguments []relation.Object) (all features, richness float64) {
	const mostReadings = 8 // of one atom
	x.roles = slices.Grow(x.roles[:0], len(s.Names))[:len(s.Names)]
	for i := range x.roles {
		x.roles[i] = x.roles[i][:0]
	}
	for i, object := range arguments {
		x.roles[object] = append(x.roles[object], set.Key(i+1))
	}
	x.findFocus(s)
	var readings, longer []reading
	var tied uint
	for _, r := range s.Atoms {
		predicate, scale := relation.Hash(r.Name), 1.0
		if !x.fluent[r.Predicate] && (r.Arity == 0 || relation.IsType(r.Predicate)) {
			scale = 0.15
		}
		for _, t := range r.Tuples {
			if r.Arity > 0 && !slices.ContainsFunc(t[:r.Arity], func(o relation.Object) bool { return len(x.roles[o]) > 0 }) {
				continue
			}
			readings = append(readings[:0], reading{key: predicate})
			for _, object := range t[:r.Arity] {
				name := ""
				if longer = longer[:0]; r.Arity == 2 && x.fluent[r.Predicate] { // as in at(?x,kitchen) or state(?x,open)
					name = s.Names[object]
				}
				for _, so := range readings[:min(len(readings), mostReadings)] {
					longer = so.extend(longer, x.roles[object], name)
				}
				readings, longer = longer, readings
			}
			for _, so := range readings {
				odds := float64(so.odds() * scale)
				switch all = append(all, feature{so.key, odds}); {
				case so.others > 0:
				case so.hasFocus:
					tied |= so.arguments
				default:
					richness += odds
				}
			}
		}
	}
	// A move that takes one object twice may do nothing for that reason alone.
	for i, object := range arguments {
		for j, other := range arguments[:i] {
			if object != other {
				all, richness = append(all, feature{set.Key(i).With(set.Key(j)), tieOdds}), richness+tieOdds
			}
		}
	}
	slices.SortFunc(all, func(a, b feature) int { return cmp.Compare(a.key, b.key) })
	return slices.Compact(all), richness + float64(tieOdds*float64(bits.OnesCount(tied)))
}

// findFocus gives a role to each object of an atom that is alone in its relation, or alone there in beginning with an agent, as at(robot,hall) is.
func (x *explorer) findFocus(s relation.Situation) {
	agents := s.FindAll(x.agents)
	for _, r := range s.Atoms {
		focus := func(t relation.Tuple) {
			for i, object := range t[:r.Arity] {
				x.roles[object] = append(x.roles[object], relation.Hash(r.Name).With(set.Key(i))|1<<63)
			}
		}
		if len(r.Tuples) == 1 && !relation.IsType(r.Predicate) {
			focus(r.Tuples[0])
			continue
		}
		for _, agent := range agents {
			if own := slices.Collect(s.Fitting(relation.Atom{Predicate: r.Predicate, Tuple: relation.Tuple{agent, relation.Unbound}})); r.Arity == 2 && len(own) == 1 {
				focus(r.Tuples[own[0]])
			}
		}
	}
}

// reading is the start of an atom, with a role for each object so far.
type reading struct {
	key set.Key
	// arguments has a bit for each that it has.
	arguments uint
	hasFocus  bool
	others    int
}

// extend takes an object with no role for any. If it is given a name, it also takes it for that one.
func (r reading) extend(readings []reading, roles []set.Key, name string) []reading {
	if len(roles) == 0 {
		readings = append(readings, reading{r.key.With(0), r.arguments, r.hasFocus, r.others + 1})
	}
	if name != "" && r.arguments != 0 && len(roles) == 0 {
		readings = append(readings, reading{r.key.With(relation.Hash(name)), r.arguments, r.hasFocus, 1})
	}
	for _, role := range roles {
		readings = append(readings, reading{r.key.With(role), r.arguments | 1<<role, r.hasFocus || role > label.MaxArguments, r.others})
	}
	return readings
}

func (r reading) odds() float64 {
	switch {
	case r.others > 0:
		return otherOdds
	case !r.hasFocus:
		return argumentOdds
	case r.arguments != 0:
		return tieOdds
	}
	return focusOdds
}
