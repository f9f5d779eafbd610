package serve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/snnagent"
)

// stepsToMeetLabels is how long a new memory has to meet the labels that the guards name.
const stepsToMeetLabels = 100

func (a *agent) act(r *request) (any, error) {
	memory := a.store.Memory()
	if err := memory.Check(r.situation); err != nil {
		return nil, err
	}
	goal, avoid := label.Set(r.goal), label.Set(r.avoid)
	var warnings []string
	if !slices.Equal(goal, a.goal) || !slices.Equal(avoid, a.avoid) {
		if err := a.aim(goal, avoid); err != nil {
			return nil, err
		}
		warnings = protocol.Doubts(memory, r.situation, goal, avoid)
	}
	// The decider drops a goal once it has held, but this request asks for it again.
	if a.decider.Plan().Status == snnagent.PlanReached {
		if err := a.decider.SetGoal(goal...); err != nil {
			return nil, err
		}
	}
	chosen, err := a.decider.Choose(a.step+1, r.situation, memory)
	if err != nil {
		return nil, fmt.Errorf("choose a move: %w", err)
	}
	answer := choice{Mode: snnagent.Waiting, Warnings: slices.Concat(warnings, a.doubtGuards(r.situation))}
	switch status := a.decider.Plan().Status; {
	case status == snnagent.PlanGaveUp: // a client that asks for a goal wants no other move
		answer.Why = protocol.GaveUp(a.policy, goal)
	case chosen.Mode == snnagent.Waiting && status == snnagent.PlanReached:
		answer.Why = "the goal holds"
	case chosen.Mode == snnagent.Waiting:
		stuck := protocol.WhyStuck(memory, r.situation, a.decider.Plan(), shunning(a.policy, avoid))
		answer.Why = cmp.Or(stuck, protocol.WhyWaiting(a.policy, goal, status))
	default:
		a.step++
		answer.Activity, answer.Mode = &chosen.Prediction.Activity, chosen.Mode
		if status == snnagent.PlanCutShort {
			answer.Warnings = append(answer.Warnings, protocol.CutShort(goal))
			a.log.Warn(protocol.CutShort(goal))
		}
	}
	answer.Warnings = append(answer.Warnings, a.acted.due(memory)...)
	return answer, nil
}

// doubtGuards speaks once, as a guard with a misspelt label or object may forbid nothing.
func (a *agent) doubtGuards(situation []string) (warnings []string) {
	memory := a.store.Memory()
	if a.guardsChecked || memory.Steps() < stepsToMeetLabels && !a.policy.NoExploration {
		return nil
	}
	a.guardsChecked = true
	conditions, moves := protocol.Guarded(a.policy.Never)
	doubts := inspect.Unknown(memory, label.Without(conditions, situation))
	if inspect.HasObjects(memory) {
		doubts = append(doubts, inspect.Absent(slices.Concat(conditions, moves), situation)...)
	}
	for _, doubt := range doubts {
		warnings = append(warnings, "for never, "+doubt.Error())
	}
	return warnings
}

// shunning adds what a request avoids to a policy.
func shunning(policy snnagent.Policy, avoid []string) snnagent.Policy {
	policy.Avoid = slices.Concat(policy.Avoid, avoid)
	return policy
}

// aim gives the decider both, or neither.
func (a *agent) aim(goal, avoid []string) error {
	policy := shunning(a.policy, avoid)
	if err := protocol.CheckAim(policy, goal, inspect.HasObjects(a.store.Memory())); err != nil {
		return err
	}
	if !slices.Equal(goal, a.goal) {
		if err := a.decider.SetGoal(goal...); err != nil {
			return err
		}
	}
	a.goal, a.avoid = goal, avoid
	return a.decider.SetPolicy(policy)
}

func (a *agent) plan(r *request) (any, error) {
	p, err := protocol.Preview(a.store.Memory(), r.situation, r.goal, shunning(a.policy, r.avoid))
	switch {
	case err != nil:
		return nil, err
	case !p.Found:
		return noPlan{false, p.Why, p.Warnings}, nil
	}
	return plan{true, append([]string{}, p.Activities...), p.Chance, p.Warnings}, nil
}

// set changes the parameters that hold the agent back.
func (a *agent) set(r *request) (any, error) {
	policy := a.policy
	policy.NoExploration = !*cmp.Or(r.explore, new(!policy.NoExploration))
	policy.Never, policy.GoalMoves = *cmp.Or(r.never, &policy.Never), *cmp.Or(r.goalMoves, &policy.GoalMoves)
	if err := protocol.CheckGuards(policy.Never, a.store.Memory().Config().ActivityNames()); err != nil {
		return nil, err
	}
	if err := a.decider.SetPolicy(shunning(policy, a.avoid)); err != nil {
		return nil, err
	}
	a.policy, a.guardsChecked = policy, a.guardsChecked && r.never == nil
	if r.goalMoves != nil && a.decider.Plan().Status == snnagent.PlanGaveUp {
		return done{}, a.decider.SetGoal(a.goal...)
	}
	return done{}, nil
}
