package probe

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Hopes are the laws, and beside each some that are more general, with small chances. If there is no plan
// by the laws, one by these tests the very conditions that stand between the agent and its goal.
type Hopes struct {
	Knowledge
	laws [][]relation.Law
}

// Hope gives each law the most general form that no failure speaks against, and that form without each further condition that few do.
// A form that keeps all that a plan could bring about is likelier. It returns earlier hopes if they are still these, so that a plan by them stands.
func Hope(k Knowledge, earlier *Hopes) *Hopes {
	h, x := &Hopes{Knowledge: k}, newExplorer(k, Request{}, nil)
	for activity := range x.studies {
		laws := slices.Clone(k.Laws(activity))
		for law := range k.Laws(activity) {
			laws = x.appendHopes(laws, &x.studies[activity], law)
		}
		h.laws = append(h.laws, laws)
	}
	if earlier != nil && earlier.Knowledge == k && slices.EqualFunc(earlier.laws, h.laws, relation.AreAlike) {
		return earlier
	}
	return h
}

func (x *explorer) appendHopes(laws []relation.Law, s *study, law int) []relation.Law {
	a, l, needless := &x.Activities()[s.activity], x.Laws(s.activity)[law], uint64(0)
	// The conditions come in turns: types, what never changes, and the rest.
	turn := func(literal relation.Literal) int {
		switch {
		case relation.IsType(literal.Predicate):
			return 0
		case !x.fluent[literal.Predicate]:
			return 1
		}
		return 2
	}
	// Each doubt makes a hope four times less likely.
	hope := func(omitted uint64, turn int) {
		const rest = 64 // steps, after which a condition that no plan can meet is tried again, as the failures may have had a passing cause
		refutations := x.refutations(s, omission{law, omitted})
		if against := min(len(refutations), mostRefutations/2); against < mostRefutations/2 || turn < 2 && x.Now()-refutations[0].At > rest {
			general := l
			general.Premise, general.Held, general.Tried = without(l.Premise, omitted), 1, 1<<(2*(max(turn, 1)+against))
			general.Lent, general.Waived = [2]int{}, without(l.Premise, ^omitted)
			laws = append(laws, general)
		}
	}
	for now := range 3 {
		before, needed := needless, []int{}
		for i, literal := range l.Premise {
			switch omitted := needless | 1<<i; {
			case turn(literal) != now || !isOptional(a, &l, omitted, i):
			case len(x.refutations(s, omission{law, omitted})) == 0:
				needless = omitted
			default:
				needed = append(needed, i)
			}
		}
		if needless != before {
			hope(needless, now)
		}
		for _, i := range needed {
			// The failures against it may be those of a condition that has been dropped wrongly.
			if len(x.refutations(s, omission{law, 1 << i})) == 0 {
				hope(1<<i, now)
			} else if isOptional(a, &l, needless|1<<i, i) {
				hope(needless|1<<i, now)
			}
		}
	}
	return laws
}

// isOptional is false for a condition that the effect removes, and for one without which, and some others, a variable could stand for anything.
func isOptional(a *relation.Activity, l *relation.Law, omitted uint64, condition int) bool {
	literal := l.Premise[condition]
	binding := slices.DeleteFunc(append(without(l.Premise, omitted), a.Types...), func(other relation.Literal) bool { return other.Negated || other.Predicate == relation.Same })
	return tiesAll(without(l.Premise, omitted), a.Arity, l.Variables) && !slices.Contains(a.Types, literal) && !slices.Contains(l.Effect, literal.Not()) &&
		!slices.ContainsFunc(literal.Arguments(), func(t relation.Term) bool { return t >= 0 && !relation.Mentions(binding, t) })
}

// Laws returns the laws of an activity, and then its hopes.
func (h *Hopes) Laws(activity int) []relation.Law { return h.laws[activity] }
