package snnagent

import (
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
)

// Plan is a goal, and the path there that a [Decider] means to take.
type Plan struct {
	// Goal has the features that must all hold, sorted.
	Goal   []string
	Status PlanStatus
	// Moves are those that remain, from the one last chosen on: each activity,
	// with the situation that is expected after it. Only [PlanFollowing] has any.
	Moves []Prediction
}

// PlanStatus says what has become of a goal.
type PlanStatus string

// What can become of a goal.
const (
	// PlanNone means that there is no goal.
	PlanNone PlanStatus = "none"
	// PlanPending means that no choice has been made since the goal was set.
	PlanPending PlanStatus = "pending"
	// PlanFollowing means that a path is known.
	PlanFollowing PlanStatus = "following"
	// PlanExploring means that none is, so the agent explores.
	PlanExploring PlanStatus = "exploring"
	// PlanCutShort means that the search met its limit before it found a path, so the agent explores.
	PlanCutShort PlanStatus = "cut_short"
	// PlanReached means that the goal held. That ended it.
	PlanReached PlanStatus = "reached"
)

const maxGoalFeatures = 256

// SetGoal gives the agent a goal, in place of any other: to be where all these
// features hold. Until then every choice follows a plan, or explores if the
// memory knows no path. After that the policy rules again. No features clear the goal.
//
// An item such as "not open(fridge)" asks for a label to be absent. With objects, items may have variables: lies(?x,desk) and
// is_apple(?x) hold if some object makes both hold. A variable that only such negated items have stands for every object.
//
// With an [Imaginer], each move is the one with the best prospect of the goal, by chances
// and costs. Otherwise a plan has the fewest moves, and among such the surest.
// No plan leads through what is avoided, but it may end there if the goal is known to hold nowhere else.
func (d *Decider) SetGoal(features ...string) error {
	if len(features) > maxGoalFeatures {
		return setting.Errorf("goal", "%d features are too many: the limit is %d", len(features), maxGoalFeatures)
	}
	for _, feature := range features {
		if err := label.Check(feature); err != nil {
			return setting.Errorf("goal", "%v", err)
		}
	}
	d.pursuit = pursuit{Plan: Plan{Goal: label.Set(features), Status: PlanPending}}
	d.forgetPlan()
	if len(features) == 0 {
		d.pursuit.Status = PlanNone
	}
	return nil
}

// Plan returns a copy of the plan behind the last choice.
func (d *Decider) Plan() Plan {
	plan := Plan{Goal: slices.Clone(d.pursuit.Goal), Status: d.pursuit.Status}
	for _, move := range d.pursuit.Moves {
		plan.Moves = append(plan.Moves, move.clone())
	}
	return plan
}

// pursuit is the goal, and what the breadth-first planner keeps of it between steps.
type pursuit struct {
	Plan
	// The first of the moves was chosen for this step, from this situation.
	step uint64
	from situationID

	deviations []deviation // the latest last
}

func (p *pursuit) active() bool { return p.Status != PlanNone && p.Status != PlanReached }

func (p *pursuit) reach() { p.Status, p.Moves = PlanReached, nil }

// isBrief is for a step at which no plan has been found since another, or 0. A search that has failed
// mostly fails again, so it is made in full only after 16, 32, 64... steps.
func isBrief(step, failedAt uint64) bool {
	since := step - failedAt
	return failedAt != 0 && since != 0 && (since < 16 || bits.OnesCount64(since) > 1)
}

func noPlan(cutShort bool) PlanStatus {
	if cutShort {
		return PlanCutShort
	}
	return PlanExploring
}
