package probe

import (
	"math/bits"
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
// It returns earlier hopes if they are still these, so that a plan by them stands.
func Hope(k Knowledge, earlier *Hopes) *Hopes {
	const odds = 4 // against a hope, for each failure that speaks against it and once more
	h, x := &Hopes{Knowledge: k}, newExplorer(k, Request{}, nil)
	for activity, a := range k.Activities() {
		s, laws := &x.studies[activity], slices.Clone(k.Laws(activity))
		for law, l := range k.Laws(activity) {
			hope := func(omitted uint64) {
				if against := len(x.refutations(s, omission{law, omitted})); omitted != 0 && against < mostRefutations/2 {
					general := l
					general.Premise, general.Held, general.Tried = without(l.Premise, omitted), 1, odds<<(2*against)
					laws = append(laws, general)
				}
			}
			needless, needed := uint64(0), uint64(0)
			for _, i := range x.weakestFirst(l.Premise) {
				switch omitted := needless | 1<<i; {
				case !isOptional(&a, &l, omitted, i):
				case len(x.refutations(s, omission{law, omitted})) == 0:
					needless = omitted
				default:
					needed |= 1 << i
				}
			}
			for hope(needless); needed != 0; needed &= needed - 1 {
				if i := bits.TrailingZeros64(needed); isOptional(&a, &l, needless|1<<i, i) {
					hope(needless | 1<<i)
				}
			}
		}
		h.laws = append(h.laws, laws)
	}
	if earlier != nil && earlier.Knowledge == k && slices.EqualFunc(earlier.laws, h.laws, relation.AreAlike) {
		return earlier
	}
	return h
}

// weakestFirst orders the places of some conditions: types, then what never changes, then the rest.
func (x *explorer) weakestFirst(premise []relation.Literal) (order []int) {
	var ranks [3][]int
	for i, l := range premise {
		switch {
		case relation.IsType(l.Predicate) || l.Predicate == relation.Same:
			ranks[0] = append(ranks[0], i)
		case !x.fluent[l.Predicate]:
			ranks[1] = append(ranks[1], i)
		default:
			ranks[2] = append(ranks[2], i)
		}
	}
	return slices.Concat(ranks[:]...)
}

// isOptional is false for a condition that the effect removes, and for one without which, and some others, a variable could stand for anything.
func isOptional(a *relation.Activity, l *relation.Law, omitted uint64, condition int) bool {
	literal := l.Premise[condition]
	binding := slices.DeleteFunc(append(without(l.Premise, omitted), a.Types...), func(other relation.Literal) bool { return other.Negated || other.Predicate == relation.Same })
	return !slices.Contains(a.Types, literal) && !slices.Contains(l.Effect, literal.Not()) &&
		!slices.ContainsFunc(literal.Arguments(), func(t relation.Term) bool { return t >= 0 && !relation.Mentions(binding, t) })
}

// Laws returns the laws of an activity, and then its hopes.
func (h *Hopes) Laws(activity int) []relation.Law { return h.laws[activity] }
