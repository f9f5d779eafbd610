package pddl

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// pairs has the invariants of two labels: p[a][b] is the truth of b wherever a holds. It can say what groups
// do not, such as that a sliding puzzle has one gap, or that some cell lies by a wall.
type pairs [][]truth

// guessPairs returns the most that some whole situations, and the premises of a model, leave standing. Labels that are set aside come and go anywhere.
func guessPairs(labels int, situations []set.Set, model *law.Model, aside set.Set) pairs {
	whole := func(situation set.Set) facts {
		f := slices.Repeat(facts{no}, labels)
		f.put(situation, yes)
		return f
	}
	p := make(pairs, labels)
	for label := range set.Label(labels) {
		first := set.Of(label)
		if i := slices.IndexFunc(situations, func(s set.Set) bool { return s.Has(label) }); i >= 0 {
			first = situations[i]
		}
		p[label] = whole(first)
	}
	for _, situation := range situations {
		p.allow(situation, whole(situation))
	}
	p.allow(aside, make(facts, labels))
	for label := range set.Label(labels) {
		p.doubt(label, aside, open)
	}
	for _, l := range model.All() {
		for _, label := range l.Present {
			p.doubt(label, l.Present, yes)
			p.doubt(label, l.Absent, no)
		}
	}
	return p
}

// allow gives up all that is against some labels' holding among some facts, and tells whether there was any.
func (p pairs) allow(labels set.Set, f facts) (fresh bool) {
	for _, label := range labels {
		for other, t := range f {
			fresh = p.doubt(label, set.Set{set.Label(other)}, t) || fresh
		}
	}
	return fresh
}

// doubt gives up all that is against one label's holding while some others have a truth.
func (p pairs) doubt(a set.Label, others set.Set, t truth) (fresh bool) {
	for _, b := range others {
		if a != b && p[a][b] != open && p[a][b] != t {
			p[a][b], fresh = open, true
		}
		if t != no && p[b][a] == no {
			p[b][a], fresh = open, true
		}
	}
	return fresh
}

// allowWhatFollows gives up the invariants that some rules may break, and tells whether there were any.
func (g logic) allowWhatFollows(rules []rule) (fresh bool) {
	for again := true; again; fresh = fresh || again {
		again = false
		for _, r := range rules {
			f := g.given(r.Premise)
			if f == nil {
				continue
			}
			coming, going := r.change.Add.Minus(f.where(yes), nil), r.change.Remove.Minus(f.where(no), nil)
			f.put(going, no)
			f.put(coming, yes)
			again = g.pairs.allow(coming, f) || again
			for label, t := range f {
				again = t != no && g.pairs.doubt(set.Label(label), going, no) || again
			}
		}
	}
	return fresh
}
