package snnagent

import (
	"cmp"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
)

// What there is to learn from a move. An untried one of which nothing is known is worth 1.
const (
	// leastNews is for an untried move whose laws are well proven. It puts that before most that are feared to hurt.
	leastNews = 0.1
	// warnedShare is the least that is left if a young law warns of harm.
	// Were such a move never tried, a wrong law would never be found out.
	warnedShare = 0.25
	// youngCases is the most situations that bear out a young law.
	youngCases = 3
	// triedNews is the most for a move that has been tried. It is so little that an untried
	// one comes first, even far away.
	triedNews = 0.002
	// repeatShare is what is left after each time that a move was made lately. A memory that is
	// not learning would else have the same thing to learn for ever.
	repeatShare = 1.0 / 64
	// retryGap is the least number of steps between two second chances, which bounds the waste if the goal cannot be reached.
	retryGap = 8
	// After so many steps with no untried move, what lures the agent may be a mirage: a rare outcome, or a place
	// that it takes for another. It would go to and fro for ever, were a share of its moves not then left to chance.
	patience, strayShare = 32, 0.25
)

// explore returns the move that leads to where the laws are least tested, by lot among equals.
// No path there passes what is avoided.
func (p *prospector) explore() (int, error) {
	if err := p.prepare(false); err != nil {
		return -1, err
	}
	if p.task.Heuristic != nil {
		p.task.Limit = cmp.Or(p.task.Limit, imaginingLimit)
	}
	const equal = 1e-9
	move, best, ties := -1, 0.0, 0
	for activity, worth := range p.planner.Explore(p.task, p.news) {
		switch {
		case worth > float64(best*(1+equal)):
			move, best, ties = activity, worth, 1
		case worth > float64(best*(1-equal)):
			ties++
			if p.rng.IntN(ties) == 0 {
				move = activity
			}
		}
	}
	switch {
	case move < 0: // everything hurts
		if err := p.predictAll(); err != nil {
			return -1, err
		}
		if move = p.mostAppealing(p.curious); move < 0 || p.world.isForbidden(p.starts[0].State, move) {
			return p.anyAllowed(), nil
		}
	case p.step-p.past.newsAt > patience && p.rng.Chance(strayShare):
		move = p.stray(move)
	}
	return p.depart(move), nil
}

// anyAllowed is for when the reading allows moves that the belief does not. It returns -1 if none is left.
func (p *prospector) anyAllowed() int {
	for activity := range p.activities {
		if !p.world.isForbidden(p.starts[0].State, activity) {
			return p.depart(activity)
		}
	}
	return -1
}

// stray draws lots between a move and the others that lead on and risk nothing.
func (p *prospector) stray(best int) (move int) {
	lots := 0
	for activity := range p.activities {
		if m := p.world.Move(p.starts[0].State, activity); activity == best || !fails(m) && p.risk(m) == 0 {
			lots++
			if p.rng.IntN(lots) == 0 {
				move = activity
			}
		}
	}
	return move
}

func fails(m *plan.Move) bool { return 2*m.Failure > 1 }

// risk is the chance that a move ends on what is avoided.
func (p *prospector) risk(m *plan.Move) (risk float64) {
	risk = m.Risk
	for _, o := range m.Outcomes {
		if _, harmful := p.world.Judge(o.State); harmful {
			risk += o.Chance
		}
	}
	return risk
}

// news says how much there is to learn from a move, from 0 to 1.
func (p *prospector) news(state, activity int, m *plan.Move) float64 {
	if p.world.isForbidden(state, activity) {
		return 0
	}
	fails, safety, repeats := fails(m), max(1-p.risk(m), 0), p.world.repeats(state, activity)
	retry := fails && p.policy.RetryAfter > 0 && m.Idle >= p.policy.RetryAfter
	if m.Tries > 0 && !retry {
		familiarity := network.Familiarity(m.Tries, m.Idle)
		if fails {
			return p.secondChance(m) * (1 - familiarity)
		}
		return triedNews * (1 - familiarity) * safety * safety / float64(1+repeats)
	}
	news := max(m.Unproven(), leastNews)
	if m.Cases <= youngCases {
		news *= max(safety, warnedShare)
	} else {
		news *= safety * safety
	}
	if repeats > 0 && !retry {
		news *= triedNews * repeatShare / float64(repeats)
	}
	return news
}

// secondChance is what it is worth to try a failed move again. That is nothing, unless the agent has a goal and no plan:
// the failure may then have been bad luck. It is less the more situations bear the failure out.
func (p *prospector) secondChance(m *plan.Move) float64 {
	if !p.pursuit.active() || p.past.futileAt != 0 && p.step-p.past.futileAt < retryGap {
		return 0
	}
	return m.Unproven() * m.Unproven()
}
