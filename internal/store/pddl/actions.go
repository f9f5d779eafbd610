package pddl

import (
	"fmt"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// conditions are sorted features that must be present, and that must be absent.
type conditions struct{ present, absent []string }

func (c conditions) holdIn(features []string) bool {
	return label.HasAll(features, c.present) && !label.HasAny(features, c.absent)
}

func (c conditions) and(other conditions) conditions {
	return conditions{label.Set(slices.Concat(c.present, other.present)), label.Set(slices.Concat(c.absent, other.absent))}
}

func premiseOf(law snnagent.Law) conditions { return conditions{law.Premise, law.Unless} }

// action is a STRIPS action, in features.
type action struct {
	activity     string
	precondition conditions
	// effect is what holds afterwards. All else stays.
	effect conditions
	// harms means that it ends on what is avoided.
	harms bool
	// laws are those that it says. Without any, it is the prediction for one situation.
	laws []snnagent.Law
}

// sureShare is the least share of its tries in which a law counts as free of chance.
const sureShare = 0.9

func (a *action) isChancy() bool {
	return slices.ContainsFunc(a.laws, func(law snnagent.Law) bool { return float64(law.Held) < sureShare*float64(law.Tried) })
}

// compiler makes the actions of one activity.
type compiler struct {
	memory   *snnagent.Memory
	model    *model
	avoid    []string
	activity int
	name     string

	actions []action
	covered map[*situation]bool
}

func compile(memory *snnagent.Memory, m *model, avoid []string) (actions []action) {
	unmet := unmetPremises(memory, m)
	for i, activity := range memory.Config().Activities {
		c := compiler{memory: memory, model: m, avoid: avoid, activity: i, name: activity.Name, covered: map[*situation]bool{}}
		c.coverModel()
		for _, s := range unmet {
			laws := c.lawsBehind(s)
			if premise := jointPremise(laws, s); len(laws) > 0 && len(m.where(premise)) == 0 {
				c.cover(s, []*situation{s}, laws)
			}
		}
		actions = append(actions, c.actions...)
	}
	return actions
}

// unmetPremises makes a situation of each premise that holds nowhere in the model, so that its law gets an action too.
func unmetPremises(memory *snnagent.Memory, m *model) (unmet []*situation) {
	taken := map[string]bool{}
	for _, law := range memory.Laws() {
		if key := label.Key(law.Premise); saysAChange(law) && !taken[key] && len(m.where(premiseOf(law))) == 0 {
			taken[key], unmet = true, append(unmet, predictFrom(memory, label.Set(law.Premise)))
		}
	}
	return unmet
}

// saysAChange is false for the paper's laws, which count no tries and do not say what ceases to hold.
func saysAChange(law snnagent.Law) bool { return law.Tried > 0 && !law.Fails && !law.Derived }

// lawsBehind returns the laws that bring about the predicted change.
func (c *compiler) lawsBehind(s *situation) []snnagent.Law {
	if !s.changes(c.activity) {
		return nil
	}
	laws, _ := c.memory.Explain(s.features, c.name) // which fails only where nothing was predicted
	return slices.DeleteFunc(laws, func(law snnagent.Law) bool {
		return !saysAChange(law) || !premiseOf(law).holdIn(s.features) || !(conditions{law.Outcome, law.Removes}).holdIn(s.after[c.activity])
	})
}

// jointPremise is the whole situation if there are no laws.
func jointPremise(laws []snnagent.Law, s *situation) (premise conditions) {
	if len(laws) == 0 {
		return conditions{present: s.features}
	}
	for _, law := range laws {
		premise = premise.and(premiseOf(law))
	}
	return premise
}

// coverModel gives each predicted change an action. Those that the same laws bring about share one where they can.
func (c *compiler) coverModel() {
	laws, keys, peers := map[*situation][]snnagent.Law{}, map[*situation]string{}, map[string][]*situation{}
	for _, s := range c.model.situations {
		if !s.changes(c.activity) {
			continue
		}
		laws[s] = c.lawsBehind(s)
		keys[s] = fmt.Sprintf("%q", jointPremise(laws[s], s))
		peers[keys[s]] = append(peers[keys[s]], s)
	}
	for _, s := range c.model.situations {
		if s.changes(c.activity) && !c.covered[s] {
			c.cover(s, peers[keys[s]], laws[s])
		}
	}
}

// cover adds an action that is right in a situation, in as many of its peers as may be, and wrong nowhere in the model.
func (c *compiler) cover(s *situation, peers []*situation, laws []snnagent.Law) {
	a := action{
		activity: c.name, laws: laws, precondition: jointPremise(laws, s),
		effect: c.commonEffect(peers).and(c.commonEffect([]*situation{s})), harms: label.HasAny(s.after[c.activity], c.avoid),
	}
	var right, wrong []*situation
	for _, other := range c.model.where(a.precondition) {
		after := other.after[c.activity]
		if a.harms != label.HasAny(after, c.avoid) || !slices.Equal(after, label.Set(append(without(other.features, a.effect.absent), a.effect.present...))) {
			wrong = append(wrong, other)
		} else if !c.covered[other] {
			right = append(right, other)
		}
	}
	for len(wrong) > 0 {
		further := bestCondition(s, right, wrong)
		fails := func(other *situation) bool { return !further.holdIn(other.features) }
		a.precondition, right, wrong = a.precondition.and(further), slices.DeleteFunc(right, fails), slices.DeleteFunc(wrong, fails)
	}
	for _, other := range right {
		c.covered[other] = true
	}
	c.actions = append(c.actions, a)
}

// commonEffect has what changes in any of some situations, and ends up the same in all.
func (c *compiler) commonEffect(situations []*situation) (effect conditions) {
	for _, s := range situations {
		effect = effect.and(conditions{without(s.after[c.activity], s.features), without(s.features, s.after[c.activity])})
	}
	for _, s := range situations {
		effect.present = slices.DeleteFunc(effect.present, func(feature string) bool { return !has(s.after[c.activity], feature) })
		effect.absent = without(effect.absent, s.after[c.activity])
	}
	return effect
}

// bestCondition returns one that holds in a situation and rules out some wrong ones. One that keeps
// all the right ones comes first, and then the greatest information gain, as in Quinlan's FOIL.
func bestCondition(s *situation, right, wrong []*situation) (best conditions) {
	var candidates []conditions
	for _, feature := range s.features {
		candidates = append(candidates, conditions{present: []string{feature}})
	}
	var others []string
	for _, other := range wrong {
		others = append(others, without(other.features, s.features)...)
	}
	for _, feature := range label.Set(others) {
		candidates = append(candidates, conditions{absent: []string{feature}})
	}

	purity := func(kept, strays int) float64 { return math.Log2(float64(kept) / float64(kept+strays)) }
	bestGain, bestKeepsAll := math.Inf(-1), false
	for _, candidate := range candidates {
		kept, strays := candidate.count(right), candidate.count(wrong)
		gain, keepsAll := float64(kept)*(purity(kept, strays)-purity(len(right), len(wrong))), kept == len(right)
		if strays < len(wrong) && (keepsAll && !bestKeepsAll || keepsAll == bestKeepsAll && gain > bestGain) {
			best, bestGain, bestKeepsAll = candidate, gain, keepsAll
		}
	}
	return best
}

func (c conditions) count(situations []*situation) (holding int) {
	for _, s := range situations {
		if c.holdIn(s.features) {
			holding++
		}
	}
	return holding
}
