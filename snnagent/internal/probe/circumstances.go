package probe

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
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
	tieOdds      = 0.3  // of an argument to an object in focus
	focusOdds    = 0.15 // of those in focus alone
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
	for _, r := range s.Atoms {
		if len(r.Tuples) == 1 && !relation.IsType(r.Predicate) {
			for i, object := range r.Tuples[0][:r.Arity] {
				x.roles[object] = append(x.roles[object], relation.Hash(r.Name).With(set.Key(i))|1<<63)
			}
		}
	}
	var readings, longer []reading
	var tied uint
	for _, r := range s.Atoms {
		predicate, scale := relation.Hash(r.Name), 1.0
		if !x.fluent[r.Predicate] && (r.Arity == 0 || relation.IsType(r.Predicate)) {
			scale = 0.25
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
				odds := so.odds() * scale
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

// precedents has the features of the moves to which a law applied. One that failed counts for less, so that it is tried again.
type precedents struct {
	total  float64
	counts map[set.Key]float64
	// shared are the features of all that worked, and latest those of the last.
	shared, latest features
}

func (x *explorer) latestCases(s *study) []*lift.Case {
	const most = 128
	cases := x.Cases(s.activity)
	return cases[max(len(cases)-most, 0):]
}

func (x *explorer) featuresOf(c *lift.Case) features {
	held, known := x.known[c]
	if !known {
		held, _ = x.features(c.Situation, c.Arguments)
		x.known[c] = held
	}
	return held
}

func (x *explorer) precedents(s *study) *precedents {
	if s.precedents == nil {
		p := &precedents{counts: map[set.Key]float64{}}
		for _, c := range x.latestCases(s) {
			count := 1.0
			if c.Change.IsEmpty() {
				count = 0.4
			}
			if !c.Change.IsEmpty() || len(relation.Forecast(x.Laws(s.activity), c.Situation, c.Arguments)) > 0 {
				held := x.featuresOf(c)
				for _, f := range held {
					p.counts[f.key] += count
				}
				if p.total += count; !c.Change.IsEmpty() {
					if p.shared == nil {
						p.shared = slices.Clone(held)
					}
					p.shared = slices.DeleteFunc(p.shared, func(f feature) bool { return !held.has(f.key) })
					p.latest = held
				}
			}
		}
		s.precedents = p
	}
	return s.precedents
}

// tryInNewCircumstances values a move by the feature that has been there least often when it was made, or has been missing least often.
func (x *explorer) tryInNewCircumstances(p *place, s *study, m relation.Move) {
	const most = 0.25
	if p.weight*most <= s.best.rank {
		return
	}
	known := x.precedents(s)
	worth := leastWorth
	weigh := func(f feature, times float64) {
		worth = max(worth, most*min(f.odds/focusOdds, 1)/((1+times)*(1+times)))
	}
	held, _ := x.features(p.Situation, m.Arguments)
	for _, f := range held {
		weigh(f, known.counts[f.key])
	}
	for _, f := range known.latest {
		if !held.has(f.key) {
			weigh(f, known.total-known.counts[f.key])
		}
	}
	x.offer(s, experiment{p, m, worth, worth})
}
