package snnagent

import (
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

// pursuit is all that a decider keeps between steps.
type pursuit struct {
	Plan
	// The first of the moves was chosen for this step, from this situation.
	step uint64
	from situationID

	deviations []deviation // the latest last
}

func (p *pursuit) active() bool { return p.Status != PlanNone && p.Status != PlanReached }

// notice ends the pursuit if the goal holds.
func (p *pursuit) notice(situation []string) {
	if p.active() && label.HasAll(situation, p.Goal) {
		p.reach()
	}
}

func (p *pursuit) reach() { p.Status, p.Moves = PlanReached, nil }

// pursue returns the index of the prediction that leads towards the goal, or -1.
func (d *Decider) pursue(step uint64, situation []string, memory Predictor) (int, error) {
	p, here := &d.pursuit, d.search.identify(situation)
	path := p.Moves
	p.Moves = nil
	if len(path) > 0 && step == p.step+1 {
		if d.search.identify(path[0].Features) == here {
			p.Moves = path[1:]
		} else if !label.HasAll(situation, path[0].Features) {
			p.recordDeviation(deviation{p.step, p.from, path[0].Activity})
		}
	}
	p.step, p.from = step, here

	if d.nextMove() < 0 {
		p.Status, p.Moves = PlanPending, nil
		destination, err := d.findGoal(situation, memory)
		if err != nil {
			return -1, err
		}
		if destination == nil {
			p.Status = PlanExploring
			return -1, nil
		}
		p.Status, p.Moves = PlanFollowing, destination.path()
	}
	return d.nextMove(), nil
}

// nextMove finds the plan's first move among the present predictions. It is -1
// if there is none, or if the memory has since changed its mind about it.
func (d *Decider) nextMove() int {
	if len(d.pursuit.Moves) == 0 {
		return -1
	}
	planned := &d.pursuit.Moves[0]
	return slices.IndexFunc(d.predictions, func(p Prediction) bool {
		return p.Activity == planned.Activity && !p.Fails && d.search.identify(p.Features) == d.search.identify(planned.Features)
	})
}

// findGoal returns the best place where the goal holds, or nil.
func (d *Decider) findGoal(situation []string, memory Predictor) (best *place, err error) {
	for p := range d.search.from(situation, memory, &d.policy, d.pursuit.barred) {
		if label.HasAll(p.features, d.pursuit.Goal) {
			break // all that are as near have been found by now
		}
	}
	for _, p := range d.search.places {
		if label.HasAll(p.features, d.pursuit.Goal) && (best == nil || p.betterThan(best)) {
			best = p
		}
	}
	return best, d.search.err
}

func (p *place) betterThan(other *place) bool {
	switch {
	case p.harmful != other.harmful:
		return other.harmful
	case p.moves != other.moves:
		return p.moves < other.moves
	}
	return p.sureness > other.sureness
}

// deviation is a planned move that did not lead where it should have.
//
// Mostly the memory learns better at once. It cannot if learning is off or if
// two places look alike, and the agent would then try the same plan for ever.
// So a move that has misled it twice is left out of plans for a while.
type deviation struct {
	step     uint64
	from     situationID
	activity string
}

const (
	deviationLife      = 100 // steps
	deviationsToBarOne = 2
)

func (p *pursuit) recordDeviation(s deviation) {
	p.deviations = append(slices.DeleteFunc(p.deviations, p.expired), s)
}

// expired is also true if the steps have started again, as the difference then wraps.
func (p *pursuit) expired(s deviation) bool { return p.step-s.step > deviationLife }

func (p *pursuit) barred(from situationID, activity string) bool {
	count := 0
	for _, s := range p.deviations {
		if s.from == from && s.activity == activity && !p.expired(s) {
			count++
		}
	}
	return count >= deviationsToBarOne
}
