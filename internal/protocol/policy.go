package protocol

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent"
)

// CheckAim returns the error that a decider would have with a policy and a goal. It needs no memory, but
// must know if that has objects: only a choice reads atoms, so it rehearses one.
func CheckAim(policy snnagent.Policy, goal []string, objects bool) error {
	spare, err := snnagent.NewDecider(policy, 0)
	if err == nil {
		err = spare.SetGoal(goal...)
	}
	if err != nil || !objects {
		return err
	}
	if err := spare.SetPolicy(snnagent.Policy{Avoid: policy.Avoid, ExplorationShare: 1}); err != nil {
		return err
	}
	return rehearse(spare, "take(?)", "wait")
}

// CheckGuards returns the error that a decider would have with the parameter never, in a memory with
// these activities. With none it checks only the grammar.
func CheckGuards(never, activities []string) error {
	spare, err := snnagent.NewDecider(snnagent.Policy{Never: never, NoExploration: true}, 0)
	if err != nil || len(activities) == 0 {
		return err
	}
	return rehearse(spare, activities...)
}

// rehearse makes a choice with a blank memory.
func rehearse(decider *snnagent.Decider, activities ...string) error {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	blank, err := snnagent.NewMemory(config, 0)
	if err == nil {
		_, err = decider.Choose(1, nil, blank)
	}
	return err
}

// Guarded lists the labels and the moves that some checked guards name.
func Guarded(never []string) (conditions, moves []string) {
	for _, text := range never {
		guard, _ := lawtext.ParseMove(text)
		conditions, moves = slices.Concat(conditions, guard.Premise, guard.Unless), append(moves, guard.Activity)
	}
	return label.Set(conditions), label.Set(moves)
}

// CutShort is the warning for [snnagent.PlanCutShort], where the agent may explore.
func CutShort(goal []string) string {
	return "exploring, as " + whyNoPlan(snnagent.Policy{}, goal, snnagent.PlanCutShort)
}

// GaveUp is the warning for [snnagent.PlanGaveUp].
func GaveUp(policy snnagent.Policy, goal []string) string {
	return fmt.Sprintf("gave up the goal %s, as goal_moves is %d", label.Bracket(goal), policy.GoalMoves)
}

// WhyWaiting is the cause of [snnagent.Waiting]. The goal is one that is still pursued, or none.
func WhyWaiting(policy snnagent.Policy, goal []string, status snnagent.PlanStatus) string {
	switch {
	case !policy.NoExploration:
		return "the guards forbid every move"
	case len(goal) == 0:
		return "there is no goal, and explore is false"
	}
	return whyNoPlan(policy, goal, status)
}

func whyNoPlan(policy snnagent.Policy, goal []string, status snnagent.PlanStatus) string {
	switch {
	case status == snnagent.PlanCutShort:
		return "the search for the goal " + label.Bracket(goal) + " was cut short; a greater search_limit may find a way"
	case len(policy.Never) > 0:
		return "no way is known to the goal " + label.Bracket(goal) + " that the guards allow"
	}
	return "no way is known to the goal " + label.Bracket(goal)
}
