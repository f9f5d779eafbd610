package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// breadthFirst is the [planner] for a memory that knows no chances. It chains predictions.
type breadthFirst struct {
	*Decider
	search search
}

func (b *breadthFirst) hasArrived() bool { return b.target.holds(b.situation) }

func (b *breadthFirst) pursue() (int, error) {
	if err := b.predictAll(); err != nil {
		return -1, err
	}
	p, step, situation := &b.pursuit, b.step, b.situation
	here := b.search.identify(situation)
	path := p.Moves
	p.Moves = nil
	if len(path) > 0 && step == p.step+1 {
		if b.search.identify(path[0].Features) == here {
			p.Moves = path[1:]
		} else if !label.HasAll(situation, path[0].Features) {
			p.recordDeviation(deviation{p.step, p.from, path[0].Activity})
		}
	}
	p.step, p.from = step, here

	if b.nextMove() < 0 {
		p.Status, p.Moves = PlanPending, nil
		destination, err := b.findGoal()
		if err != nil {
			return -1, err
		}
		if destination == nil {
			p.Status = noPlan(b.search.cutShort)
			return -1, nil
		}
		p.Status, p.Moves = PlanFollowing, destination.path()
	}
	return b.nextMove(), nil
}

// nextMove finds the plan's first move among the present predictions. It is -1
// if there is none, or if the memory has since changed its mind about it.
func (b *breadthFirst) nextMove() int {
	if len(b.pursuit.Moves) == 0 || b.guards.forbid(b.situation, b.pursuit.Moves[0].Activity) {
		return -1
	}
	planned := &b.pursuit.Moves[0]
	return slices.IndexFunc(b.predictions, func(p Prediction) bool {
		return p.Activity == planned.Activity && !p.Fails && b.search.identify(p.Features) == b.search.identify(planned.Features)
	})
}

// findGoal returns the best place where the goal holds, or nil.
func (b *breadthFirst) findGoal() (best *place, err error) {
	for p := range b.search.from(b.Decider, b.pursuit.barred) {
		if b.target.holds(p.features) {
			break // all that are as near have been found by now
		}
	}
	for _, p := range b.search.places {
		if b.target.holds(p.features) && (best == nil || p.betterThan(best)) {
			best = p
		}
	}
	return best, b.search.err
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
