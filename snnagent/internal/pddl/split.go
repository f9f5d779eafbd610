package pddl

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// rule is an action in numbers. Its change may name labels that already are as it leaves them.
type rule struct {
	law.Premise
	change        law.Change
	harms, chancy bool
	laws          []int
	// effect stands for the change and the harm.
	effect set.Key
}

func newRule(change law.Change, harms bool, chance float64, laws []int) rule {
	return rule{change: change, harms: harms, chancy: chance < sureShare, laws: laws, effect: effectOf(change, harms)}
}

func effectOf(change law.Change, harms bool) set.Key {
	if harms {
		return change.Key().With(1)
	}
	return change.Key()
}

// split returns the rules for one case. Their premises have only what they ask beyond that case.
// It leaves out the situations in which an exact law applies.
func (c *compiler) split(before facts, laws []numbered) []rule {
	var possible []numbered
	label := set.Label(none)
	for _, l := range laws {
		verdict, depends := before.judge(l.Premise)
		if verdict == yes && (l.Kind == law.Exact || slices.ContainsFunc(l.Effects, isSureFailure)) {
			return nil
		}
		if verdict != no {
			possible = append(possible, l)
		}
		if label == none {
			label = depends
		}
	}
	if label == none {
		var rules []rule
		if rules, label = c.decide(before, possible); label == none {
			return rules
		}
	}
	if c.cases--; c.cases < 0 {
		return nil
	}
	branch := func(t truth) []rule {
		if f := slices.Clone(before); c.assume(f, label, t, none) {
			return c.split(f, possible)
		}
		return nil
	}
	with, without := branch(yes), branch(no)
	if len(with)+len(without) == 0 {
		return nil
	}
	align(with, law.Change{Add: set.Of(label)}, without)
	align(without, law.Change{Remove: set.Of(label)}, with)
	return c.withoutRedundant(slices.Concat(
		c.confine(with, law.Premise{Present: set.Of(label)}, without), c.confine(without, law.Premise{Absent: set.Of(label)}, with)))
}

// decide returns the rule, if any, for a case in which it is known which laws fire, or else a label on which to split it further.
func (c *compiler) decide(before facts, fired []numbered) (_ []rule, split set.Label) {
	o, split := c.likeliest(before, fired)
	if o == nil {
		return nil, split
	}
	harms := slices.ContainsFunc(c.avoid, func(l set.Label) bool { return o.after[l] == yes })
	if i := slices.IndexFunc(c.avoid, func(l set.Label) bool { return o.after[l] == open }); i >= 0 && !harms {
		return nil, c.avoid[i] // a plan may start on it, and this move would leave it there
	}
	return []rule{newRule(law.Change{Add: o.change.where(yes), Remove: o.change.where(no)}, harms, o.chance, o.laws)}, none
}

// align lets the rules of one branch bring about what already holds there, where that gives them an effect of the other branch.
func align(rules []rule, idle law.Change, others []rule) {
	index := indexOf(others)
	for i, r := range rules {
		if len(others) == 0 || r.change.Add.Meets(idle.Remove) || r.change.Remove.Meets(idle.Add) {
			continue
		}
		wider := law.Change{Add: slices.Concat(r.change.Add, idle.Add).Sorted(), Remove: slices.Concat(r.change.Remove, idle.Remove).Sorted()}
		if effect := effectOf(wider, r.harms); index[effect] != nil {
			rules[i].change, rules[i].effect = wider, effect
		}
	}
}

// confine adds a condition to the rules of one branch, except to those that the other branch bears out.
func (g logic) confine(rules []rule, condition law.Premise, others []rule) []rule {
	index, rules := indexOf(others), slices.Clone(rules)
	for i := range rules {
		if r, wider := &rules[i], g.covering(&rules[i], index); wider != nil {
			r.chancy = r.chancy || wider.chancy
		} else {
			r.Premise = g.both(r.Premise, condition)
		}
	}
	return rules
}

// withoutRedundant drops the rules that another covers.
func (g logic) withoutRedundant(rules []rule) []rule {
	slices.SortStableFunc(rules, func(a, b rule) int { return a.Len() - b.Len() })
	index, kept := byEffect{}, rules[:0]
	for i := range rules {
		if wider := g.covering(&rules[i], index); wider != nil {
			wider.chancy = wider.chancy || rules[i].chancy
		} else {
			kept = append(kept, rules[i])
			index.add(&kept[len(kept)-1])
		}
	}
	return kept
}

type byEffect map[set.Key][]*rule

func indexOf(rules []rule) byEffect {
	index := byEffect{}
	for i := range rules {
		index.add(&rules[i])
	}
	return index
}

func (x byEffect) add(r *rule) { x[r.effect] = append(x[r.effect], r) }

// covering returns a rule that has the effect of another, and applies wherever that one does, or nil.
func (g logic) covering(r *rule, among byEffect) *rule {
	for _, other := range among[r.effect] {
		if g.implies(r.Premise, other.Premise) {
			return other
		}
	}
	return nil
}
