package protocol

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Preview is the answer of [FindPlan]: what the agent would do for a goal. It changes nothing.
func Preview(memory *snnagent.Memory, situation, goal []string, policy snnagent.Policy) (*msgs.FindPlanResponse, error) {
	plan, err := memory.Plan(situation, goal, policy)
	if err != nil {
		return nil, err
	}
	response := &msgs.FindPlanResponse{
		Success: true, Found: plan.Status == snnagent.PlanFollowing || plan.Status == snnagent.PlanReached,
		Status: string(plan.Status), Chance: plan.Chance(), Warnings: Doubts(memory, situation, goal, nil),
	}
	if !response.Found {
		response.Why = whyNoPlan(policy, plan.Goal, plan.Status)
	}
	for _, move := range plan.Moves {
		response.Activities = append(response.Activities, move.Activity)
	}
	if policy.GoalMoves > 0 && len(plan.Moves) > policy.GoalMoves {
		response.Warnings = append(response.Warnings, fmt.Sprintf("the agent would give up on the way, as goal_moves is %d", policy.GoalMoves))
	}
	return response, nil
}

// WhyStuck is the cause of [snnagent.PlanNoWay] where the laws do know a way, and only the agent's recent past speaks against it. Otherwise it is empty.
func WhyStuck(memory *snnagent.Memory, situation []string, plan snnagent.Plan, policy snnagent.Policy) string {
	if plan.Status != snnagent.PlanNoWay {
		return ""
	}
	fresh, err := memory.Plan(situation, plan.Goal, policy)
	if err != nil || fresh.Status != snnagent.PlanFollowing {
		return ""
	}
	return fmt.Sprintf("the known way to the goal %s, which begins with %s, has not worked of late", label.Bracket(plan.Goal), fresh.Moves[0].Activity)
}

// Doubts names the items of a goal and the other labels that a memory does not know, and their objects that a situation does not have.
func Doubts(memory *snnagent.Memory, situation, goal, labels []string) (warnings []string) {
	doubts := inspect.Unknown(memory, labels, goal...)
	if inspect.HasObjects(memory) {
		doubts = append(doubts, inspect.Absent(slices.Concat(goal, labels), situation)...)
	}
	for _, doubt := range doubts {
		warnings = append(warnings, doubt.Error())
	}
	return warnings
}
