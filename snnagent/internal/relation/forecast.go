package relation

import (
	"cmp"
	"slices"
)

// Outcome is one way in which a move can change its situation.
type Outcome struct {
	Change
	Chance float64
	// Law is the place of the one that brings it, under this Binding.
	Law     int
	Binding Binding
}

// mostBindings bounds those of one law in one move. With so many, none is likely.
const mostBindings = 64

// Forecast returns what the laws of an activity say of a move, the likeliest first. Each binding of each law is an outcome, and
// of those with one change the surest speaks. What chance they leave is that of no change. A name that the situation lacks is left out.
func Forecast(laws []Law, s Situation, arguments []Object) (outcomes []Outcome) {
	for i := range laws {
		l, f, left := &laws[i], Frame{Situation: s, Constants: laws[i].Constants}, mostBindings
		f.Match(l.Premise, l.Variables, Bind(arguments...), func(b Binding) bool {
			o := Outcome{f.Change(l.Effect, &b), l.Chance(), i, b}
			if same := slices.IndexFunc(outcomes, func(other Outcome) bool { return other.Equal(o.Change) }); same < 0 {
				outcomes = append(outcomes, o)
			} else if o.Chance > outcomes[same].Chance {
				outcomes[same] = o
			}
			left--
			return left > 0
		})
	}
	total := 0.0
	for _, o := range outcomes {
		total += o.Chance
	}
	for i := range outcomes {
		outcomes[i].Chance /= max(total, 1)
	}
	slices.SortStableFunc(outcomes, func(a, b Outcome) int {
		return cmp.Or(cmp.Compare(b.Chance, a.Chance), laws[b.Law].Tried-laws[a.Law].Tried)
	})
	return outcomes
}

// Likeliest returns nil if it is likelier that no law takes effect.
func Likeliest(outcomes []Outcome) *Outcome {
	if len(outcomes) == 0 || outcomes[0].Chance < Rest(outcomes) {
		return nil
	}
	return &outcomes[0]
}

// Rest is the chance that no law takes effect.
func Rest(outcomes []Outcome) float64 {
	rest := 1.0
	for _, o := range outcomes {
		rest -= o.Chance
	}
	return max(rest, 0)
}

// Change returns what an effect would really change.
func (f *Frame) Change(effect []Literal, b *Binding) Change {
	var add, remove []Atom
	for i := range effect {
		switch a := f.Ground(&effect[i], b); {
		case slices.Contains(a.Objects(), Missing):
		case effect[i].Negated:
			remove = append(remove, a)
		default:
			add = append(add, a)
		}
	}
	remove = slices.DeleteFunc(remove, func(a Atom) bool { return slices.Contains(add, a) || !f.Has(a) })
	return Change{Collect(slices.DeleteFunc(add, f.Has)), Collect(remove)}
}
