package pddl

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// numbered is a law with its number in the model.
type numbered struct {
	*law.Law
	id int
}

// outcome is one way in which a move ends, in all the situations of a case.
type outcome struct {
	change, after facts
	// laws are those that bring it.
	laws   []int
	chance float64
}

// outcomes are those of one case. The first is no change.
type outcomes struct {
	*compiler
	all []outcome
}

// likeliest returns the outcome of the general laws that fire, or nil if that is a failure or no change.
// If it is not the same throughout the case, it returns a label on which to split that.
//
// It works out which effects end alike. Their chances are left to the forecaster, which gets a model with one label for each outcome.
func (c *compiler) likeliest(before facts, fired []numbered) (_ *outcome, split set.Label) {
	o := outcomes{c, []outcome{{after: before}}}
	base, certain := c.partialEffects(fired), false
	var effects []law.Effect
	// Told effects come together, as partial ones do, and leave no chance to a fallback.
	isTold := slices.ContainsFunc(fired, func(l numbered) bool { return l.Effects[0].Role == law.Told && mostlyHolds(l.Effects[0]) })
	for _, l := range fired {
		for _, e := range l.Effects {
			if e.Role == law.Told || e.Role == law.Fallback && isTold {
				continue
			}
			if e.Role == law.Whole {
				whole := outcome{change: slices.Clone(base.change), laws: []int{l.id}}
				c.apply(whole.change, e.Change)
				if e.Change, split = o.number(whole); split != none {
					return nil, split
				}
				certain = certain || e.Held == e.Tried
			}
			if e.Role != law.Partial {
				effects = append(effects, e)
			}
		}
	}
	if !certain { // the partial effects may come alone
		alone := law.Effect{Role: law.Partial, Held: 1, Tried: 1, Cases: 1}
		if alone.Change, split = o.number(base); split != none {
			return nil, split
		}
		effects = append(effects, alone)
	}

	c.scales.ClearGroups()
	c.scales.AddGroup(law.Group{Labels: make(facts, len(o.all)).where(open)})
	c.scales.Put(0, law.Law{Head: law.Head{Kind: law.General}, Effects: effects})
	best := c.weigher.Move(law.State{Labels: set.Of(0)}, 0).Likeliest()
	if best.Labels[0] == 0 {
		return nil, none
	}
	winner := &o.all[best.Labels[0]]
	winner.laws, winner.chance = append(winner.laws, base.laws...), min(best.Chance, base.chance)
	return winner, none
}

func mostlyHolds(e law.Effect) bool { return 2*e.Held > e.Tried }

// partialEffects joins those that mostly hold. The better proven have the last word, and the chance is that of the least sure.
func (c *compiler) partialEffects(fired []numbered) outcome {
	joint := outcome{change: make(facts, c.labels), chance: 1}
	var effects []law.Effect
	for _, l := range fired {
		for _, e := range l.Effects {
			if (e.Role == law.Partial || e.Role == law.Told) && mostlyHolds(e) {
				effects, joint.laws, joint.chance = append(effects, e), append(joint.laws, l.id), min(joint.chance, e.Chance())
			}
		}
	}
	slices.SortStableFunc(effects, func(a, b law.Effect) int { return a.Cases - b.Cases })
	for _, e := range effects {
		c.apply(joint.change, e.Change)
	}
	return joint
}

// number finds or adds the outcome that a change has, and returns the change that leads to its number.
func (o *outcomes) number(next outcome) (_ law.Change, split set.Label) {
	if next.after, split = o.arrive(o.all[0].after, next.change); split != none {
		return law.Change{}, split
	}
	for i := range o.all {
		switch verdict, split := same(next.after, o.all[i].after); verdict {
		case open:
			return law.Change{}, split
		case yes:
			o.all[i].laws = append(o.all[i].laws, next.laws...)
			return law.Change{Add: set.Of(set.Label(i))}, none
		case no:
		}
	}
	o.all = append(o.all, next)
	return law.Change{Add: set.Of(set.Label(len(o.all) - 1))}, none
}

// arrive adds the derived labels to a change, and returns the facts after it. One that is incomplete changes nothing.
func (c *compiler) arrive(before, change facts) (after facts, split set.Label) {
	after = before.then(change)
	if verdict, split := same(before, after); verdict != no {
		return before, split
	}
	settled := make(facts, c.labels)
	for _, l := range c.disturbed(before, after) {
		for _, e := range l.Effects {
			if slices.ContainsFunc(slices.Concat(e.Add, e.Remove), func(label set.Label) bool { return settled[label] != open }) {
				continue
			}
			switch verdict, split := after.judge(l.Premise); verdict {
			case open:
				return nil, split
			case yes:
				settled.put(e.Remove, no)
				settled.put(e.Add, yes)
			case no:
			}
		}
	}
	copy(change, change.then(settled))
	after = before.then(change)
	switch verdict, split := c.empties(before, after); verdict {
	case open:
		return nil, split
	case yes:
		return before, none
	default:
		return after, none
	}
}

// disturbed returns the derived laws that mention a label which may change, and all that vie with those. The others held before, and still do.
func (c *compiler) disturbed(before, after facts) (laws []*law.Law) {
	var stirred set.Set
	for label := range before {
		if before[label] != after[label] {
			stirred = append(stirred, set.Label(label))
		}
	}
	for count := -1; count < len(laws); {
		count, laws = len(laws), nil
		for _, l := range c.derived {
			if slices.ContainsFunc(stirred, l.Mentions) {
				laws = append(laws, l)
				for _, e := range l.Effects {
					stirred = stirred.With(e.Add...).With(e.Remove...)
				}
			}
		}
	}
	return laws
}
