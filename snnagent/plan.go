package snnagent

import (
	"cmp"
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

// Chance is that of all the moves going as they are listed, each at its first try. It is 0 if there is no plan, or if the memory knows no chances.
func (p Plan) Chance() float64 {
	if p.Status != PlanFollowing && p.Status != PlanReached {
		return 0
	}
	chance := 1.0
	for _, move := range p.Moves {
		chance *= move.Chance
	}
	return chance
}

// Plan returns what a [Decider] with a policy would do to reach a goal, without exploring. It changes nothing.
func (m *Memory) Plan(situation, goal []string, policy Policy) (Plan, error) {
	policy.NoExploration = true
	d, err := NewDecider(policy, 0)
	if err != nil {
		return Plan{}, err
	}
	if len(goal) == 0 {
		return Plan{}, setting.Errorf("goal", "a plan needs one")
	}
	if err := cmp.Or(m.Check(situation), d.SetGoal(goal...)); err != nil {
		return Plan{}, err
	}
	if _, err := d.Choose(1, situation, m); err != nil {
		return Plan{}, err
	}
	if m.objects == nil && d.target.holds(situation) { // where an agent might first look again
		d.pursuit.reach()
	}
	plan := d.Plan()
	m.discount(situation, plan.Moves)
	return plan, nil
}

// discount gives moves the chances that predictions do, which allow for how little a law has been tested. A law
// that holds for one move holds for the next too, so only its first move is discounted.
func (m *Memory) discount(situation []string, moves []Prediction) {
	seen := map[int]bool{}
	for i := range moves {
		move := &moves[i]
		p, err := m.Predict(situation, move.Activity)
		if err != nil || p.Fails || !label.HasAll(p.Features, move.Features) {
			return // the plan hopes for an outcome that is not the likeliest
		}
		if laws, _ := m.Explain(situation, move.Activity); len(laws) > 0 && !seen[laws[0].Neurons[0]] {
			move.Chance, seen[laws[0].Neurons[0]] = min(move.Chance, p.Chance), true
		}
		situation = p.Features
	}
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
	// PlanCutShort means that the search met its limit before it found a path, so the agent explores if it may.
	PlanCutShort PlanStatus = "cut_short"
	// PlanNoWay means that no path is known, and that the agent may not explore. It waits, and keeps the goal.
	PlanNoWay PlanStatus = "no_plan"
	// PlanGaveUp means that the goal has had all its [Policy.GoalMoves]. That ended it.
	PlanGaveUp PlanStatus = "gave_up"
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

	// made counts the moves that have been chosen for the goal, of which the last was for the step madeAt.
	made   int
	madeAt uint64
}

func (p *pursuit) active() bool {
	return p.Status != PlanNone && p.Status != PlanReached && p.Status != PlanGaveUp
}

// madeBefore leaves out the move of a step that is being decided again.
func (p *pursuit) madeBefore(step uint64) int {
	if p.made > 0 && p.madeAt == step {
		return p.made - 1
	}
	return p.made
}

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
