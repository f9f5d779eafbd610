package snnagent

import "slices"

// Curiosity heads for the move with the least cost: its familiarity if it is harmless, or else one of these.
const (
	// costOfSuspicion is for an untried move that a young law warns of. Were it
	// never tried, a wrong law would keep the agent from ever finding that out.
	costOfSuspicion = 0.25
	// costOfHarm is for a move that has hurt, or that a law of proven confidence warns of.
	costOfHarm = 2.0
	proven     = 0.95
	// costOfDetour is added for each move of the path there.
	costOfDetour = 1.0 / 64
)

// explore takes the least familiar move at hand, or with curiosity the first move of the path to the least cost. A step
// along that lowers the cost more than any other, so the agent keeps to it with no plan to remember.
func (b *breadthFirst) explore() (move int, err error) {
	d := b.Decider
	if err := d.predictAll(); err != nil {
		return -1, err
	}
	if !d.policy.Curiosity {
		return d.mostAppealing(d.exploring), nil
	}
	if move = d.mostAppealing(d.curious); move < 0 {
		return move, nil
	}
	least := d.cost(&d.predictions[move])
	if least == 0 || least == costOfHarm {
		return move, nil
	}
	for p := range b.search.from(d, nil) {
		detour := float64(costOfDetour * float64(p.moves))
		if detour >= least {
			break
		}
		// A place that the agent has never left is only imagined, and would lure it for ever.
		if !slices.ContainsFunc(p.predictions, func(p Prediction) bool { return p.Familiarity > 0 }) {
			continue
		}
		for i := range p.predictions {
			if cost := detour + d.cost(&p.predictions[i]); cost < least && !d.guards.forbid(p.features, p.predictions[i].Activity) {
				move, least = p.first, cost
			}
		}
	}
	return move, b.search.err
}

func (d *Decider) cost(p *Prediction) float64 {
	switch warning := max(p.FailureConfidence, d.surest(p, d.policy.Avoid)); {
	case !p.Fails && warning == 0:
		return p.Familiarity
	case p.Familiarity == 0 && warning < proven:
		return costOfSuspicion
	}
	return costOfHarm
}

func (d *Decider) curious(p *Prediction) appeal {
	a := d.appeal(Exploration, p)
	a.novelty = -d.cost(p)
	return a
}
