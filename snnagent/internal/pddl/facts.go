package pddl

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

type truth int8

const (
	open truth = iota
	yes
	no
)

// none stands for no label, and for no group.
const none = -1

// facts has a truth for each label. It stands for all the situations that agree with it, or for a change that leaves the open labels alone.
type facts []truth

// where lists the labels that have some truth.
func (f facts) where(t truth) (labels set.Set) {
	for label := range f {
		if f[label] == t {
			labels = append(labels, set.Label(label))
		}
	}
	return labels
}

func (f facts) put(labels set.Set, t truth) {
	for _, label := range labels {
		f[label] = t
	}
}

// then returns the facts after a change.
func (f facts) then(change facts) facts {
	after := slices.Clone(f)
	for label, t := range change {
		if t != open {
			after[label] = t
		}
	}
	return after
}

// judge tells whether a premise holds. If that is open, it returns a label on which it depends.
func (f facts) judge(p law.Premise) (truth, set.Label) {
	if slices.ContainsFunc(p.Present, func(l set.Label) bool { return f[l] == no }) || slices.ContainsFunc(p.Absent, func(l set.Label) bool { return f[l] == yes }) {
		return no, none
	}
	for _, labels := range []set.Set{p.Present, p.Absent} {
		if i := slices.IndexFunc(labels, func(l set.Label) bool { return f[l] == open }); i >= 0 {
			return open, labels[i]
		}
	}
	return yes, none
}

// same tells whether two changes of the same facts have ended alike. If that is open, it returns a label on which it depends.
func same(a, b facts) (truth, set.Label) {
	verdict, split := yes, set.Label(none)
	for label := range a {
		switch {
		case a[label] == b[label]:
		case a[label] != open && b[label] != open:
			return no, none
		case verdict == yes, a[label] == yes, b[label] == yes: // one that comes settles its whole group
			verdict, split = open, set.Label(label)
		}
	}
	return verdict, split
}

// logic reasons with the groups of a model, and with invariants of two labels.
type logic struct {
	*law.Groups
	pairs  pairs
	labels int
}

// given returns all that follows from a premise, or nil if no situation meets it.
func (g logic) given(p law.Premise) facts {
	f := make(facts, g.labels)
	if slices.ContainsFunc(p.Present, func(l set.Label) bool { return !g.assume(f, l, yes, none) }) ||
		slices.ContainsFunc(p.Absent, func(l set.Label) bool { return !g.assume(f, l, no, none) }) {
		return nil
	}
	return f
}

// assume adds a fact and what follows from it in all groups but one (unit propagation). It is false at a contradiction.
func (g logic) assume(f facts, label set.Label, t truth, except int32) bool {
	if f[label] != open {
		return f[label] == t
	}
	f[label] = t
	for _, i := range g.GroupsOf(label) {
		switch group := g.AllGroups()[i]; {
		case i == except:
		case t == yes:
			if slices.ContainsFunc(group.Labels, func(rival set.Label) bool { return rival != label && !g.assume(f, rival, no, i) }) {
				return false
			}
		case group.Complete:
			possible := func(l set.Label) bool { return f[l] != no }
			first := slices.IndexFunc(group.Labels, possible)
			if first < 0 || !slices.ContainsFunc(group.Labels[first+1:], possible) && !g.assume(f, group.Labels[first], yes, i) {
				return false
			}
		}
	}
	if t == yes {
		return g.assumePartners(f, label)
	}
	return except != none || g.denyDependants(f, label) // not for each rival of a label, which would take long and tell little
}

// denyDependants makes false the labels that never hold without one.
func (g logic) denyDependants(f facts, label set.Label) bool {
	for other := range set.Label(g.labels) {
		if g.pairs[other][label] == yes && !g.assume(f, other, no, none) {
			return false
		}
	}
	return true
}

// assumePartners adds what holds wherever a label does. It draws nothing from what is then absent: a law keeps its action
// even if its premise is in no known situation, and so excludes all the labels of some complete group.
func (g logic) assumePartners(f facts, label set.Label) bool {
	for other, t := range g.pairs[label] {
		if t == yes && !g.assume(f, set.Label(other), yes, none) || t == no && f[other] == yes {
			return false
		}
		if t == no {
			f[other] = no
		}
	}
	return true
}

// rulesOut tells whether a premise names a label as absent, or asks for one that excludes it.
func (g logic) rulesOut(p law.Premise, label set.Label) bool {
	return p.Absent.Has(label) || slices.ContainsFunc(p.Present, func(other set.Label) bool { return g.pairs[other][label] == no || g.Excludes(other, label) })
}

// implies may miss what only complete groups prove.
func (g logic) implies(p, q law.Premise) bool {
	return q.Present.Within(p.Present) && !slices.ContainsFunc(q.Absent, func(l set.Label) bool { return !g.rulesOut(p, l) })
}

// both joins two premises, and leaves out the absences that go without saying.
func (g logic) both(p, q law.Premise) law.Premise {
	joint := law.Premise{Present: slices.Concat(p.Present, q.Present).Sorted()}
	joint.Absent = slices.DeleteFunc(slices.Concat(p.Absent, q.Absent).Sorted(), func(l set.Label) bool { return g.rulesOut(joint, l) })
	return joint
}

// apply is [law.Groups.Apply] for a change that is still to be made.
func (g logic) apply(change facts, c law.Change) {
	change.put(c.Remove, no)
	for _, label := range c.Add {
		for _, i := range g.GroupsOf(label) {
			change.put(g.AllGroups()[i].Labels, no)
		}
	}
	change.put(c.Add, yes)
}

// empties is [law.Groups.Empties] for many situations at once. If it is open, it returns a label on which it depends.
func (g logic) empties(before, after facts) (truth, set.Label) {
	for _, group := range g.AllGroups() {
		if !group.Complete || slices.ContainsFunc(group.Labels, func(l set.Label) bool { return after[l] == yes }) {
			continue
		}
		if i := slices.IndexFunc(group.Labels, func(l set.Label) bool { return after[l] != before[l] }); i >= 0 {
			return before[group.Labels[i]], group.Labels[i]
		}
	}
	return no, none
}
