package snnagent

import (
	"cmp"
	"errors"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// This is how a decider chooses with an [Imaginer]. It has the memory imagine the situations
// ahead, and values each move by its prospect: of the goal, or else of something to learn.

const (
	// goalDiscount is what is left of a goal's value after a move of the greatest cost.
	// So a detour of ten moves is worth making to avoid a risk of one in ten.
	goalDiscount = 0.99
	// doubtDiscount is what a move loses besides, at most, if it was never tried in its
	// situation. It is less than a move, so that it decides only between plans that are about as long.
	doubtDiscount = 0.005
	// exploringDiscount is smaller, so that what is near is explored first.
	exploringDiscount = 0.9
	// maxPlanMoves bounds the moves that a [Plan] lists.
	maxPlanMoves = 1024
)

// imagine asks for what lies ahead, or with a limit of 0 only where the agent is.
// It returns false if the memory knows no chances.
func (d *Decider) imagine(step uint64, reading []string, memory Predictor, limit int) (bool, error) {
	imaginer, ok := memory.(Imaginer)
	if !ok {
		return false, nil
	}
	query := Query{Reading: reading, Avoid: d.policy.Avoid, Limit: limit}
	if d.pursuit.active() {
		query.Goal = d.pursuit.Goal
	}
	if e := d.past.before(step); e != nil {
		query.Expected = e.situations
	}
	outlook, err := imaginer.Imagine(query, d.outlook)
	if err != nil || len(outlook) == 0 {
		return false, err
	}
	d.outlook = outlook
	return true, checkOutlook(outlook, len(d.predictions))
}

// checkOutlook guards against an imaginer of the user's own, or another node's answer.
func checkOutlook(outlook []Imagined, activities int) error {
	isChance := func(chance float64) bool { return chance >= 0 && chance <= 1+1e-6 }
	if outlook[0].Chance <= 0 {
		return errors.New("the memory imagines no situation that the agent is in")
	}
	for i := range outlook {
		s := &outlook[i]
		if !isChance(s.Chance) || len(s.Moves) != activities && (len(s.Moves) > 0 || s.Chance > 0) {
			return errors.New("an imagined situation needs a chance, and a move for each activity")
		}
		for j := range s.Moves {
			total := s.Moves[j].Failure
			for _, b := range s.Moves[j].Branches {
				if b.To < 0 || b.To >= len(outlook) || !isChance(b.Chance) {
					return errors.New("an imagined move leads to no situation, or has no chance")
				}
				total += b.Chance
			}
			if !isChance(total) || !isChance(s.Moves[j].Failure) {
				return errors.New("the chances of an imagined move add up to more than 1")
			}
		}
	}
	return nil
}

// believesGoalHolds goes by where the agent takes itself to be, as one label may be false or missed.
func (d *Decider) believesGoalHolds() bool {
	chance := 0.0
	for i := range countStarts(d.outlook) {
		if label.HasAll(d.outlook[i].Features, d.pursuit.Goal) {
			chance += d.outlook[i].Chance
		}
	}
	return chance >= clearChance
}

// chooseByProspect follows the goal if there is one and a plan for it, and else explores.
func (d *Decider) chooseByProspect(step uint64, rng *random.Source) (Choice, error) {
	if err := d.readCosts(); err != nil {
		return Choice{}, err
	}
	d.past.arrive(step, d.outlook)
	d.valuation.load(d.outlook, len(d.predictions), d.past.moves)
	mode, move := Planning, -1
	if p := &d.pursuit; p.active() {
		p.Status, p.Moves = PlanFollowing, p.Moves[:0]
		move = d.towardsGoal()
		if move < 0 {
			p.Status = PlanExploring
		}
	}
	if move < 0 {
		mode, move = Exploration, d.towardsNews(step, rng)
	}
	d.past.depart(step, d.outlook, move)
	return Choice{mode, d.predictions[move]}, nil
}

// readCosts gives each activity its cost, as a share of the greatest.
func (d *Decider) readCosts() error {
	d.costs = d.costs[:0]
	named := 0
	for i := range d.predictions {
		cost, found := d.policy.Costs[d.predictions[i].Activity]
		if found {
			named++
		} else {
			cost = 1
		}
		d.costs = append(d.costs, cost)
	}
	if named < len(d.policy.Costs) {
		return d.policy.strayCost(d.predictions)
	}
	greatest := slices.Max(d.costs)
	for i := range d.costs {
		d.costs[i] /= greatest
	}
	return nil
}

// discountMoves sets what is left of a value after each move.
func (d *Decider) discountMoves(discount, forDoubt float64) {
	for activity, cost := range d.costs {
		perTry := portable.Exp2(float64(cost * portable.Log2(discount)))
		for here := range d.outlook {
			if moves := d.outlook[here].Moves; len(moves) > 0 {
				d.valuation.move(here, activity).discount(perTry * (1 - float64(forDoubt*cost*moves[activity].doubt())))
			}
		}
	}
}

// doubt is 1 for an untried move of which nothing is known, and less the better its laws are proven.
func (p *Prospect) doubt() float64 {
	if p.Tries > 0 {
		return 0
	}
	return p.unproven()
}

func (p *Prospect) unproven() float64 { return 1 / float64(1+max(p.Cases, 0)) }

func (d *Decider) isHarmful(situation int) bool {
	return label.HasAny(d.outlook[situation].Features, d.policy.Avoid)
}

// towardsGoal returns the move with the best prospect of the goal, or -1 if none has any.
func (d *Decider) towardsGoal() int {
	v, goal := &d.valuation, d.pursuit.Goal
	holds := func(situation int) bool { return label.HasAll(d.outlook[situation].Features, goal) }
	// A plan ends on what is avoided only if the goal holds nowhere else.
	anyHarmless, anywhere := false, false
	for situation := range d.outlook {
		if holds(situation) {
			anyHarmless, anywhere = anyHarmless || !d.isHarmful(situation), true
		}
	}
	if !anywhere {
		return -1
	}
	v.open = v.open[:0]
	for situation := range d.outlook {
		switch harmful := d.isHarmful(situation); {
		case holds(situation) && (!harmful || !anyHarmless):
			v.values[situation] = 1
		case !harmful && len(d.outlook[situation].Moves) > 0:
			v.open = append(v.open, situation)
		}
	}
	d.discountMoves(goalDiscount, doubtDiscount)
	v.iterate()

	here, move, best := -1, -1, 0.0
	for start := range countStarts(d.outlook) {
		if !holds(start) && (here < 0 || d.outlook[start].Chance > d.outlook[here].Chance) {
			here = start
		}
	}
	for activity := range d.predictions {
		if worth := d.expectedWorth(activity, holds); worth > best && v.worth(v.move(here, activity)) > 0 {
			move, best = activity, worth
		}
	}
	if move >= 0 {
		d.listPlan(here, move)
	}
	return move
}

// expectedWorth is that of a move over all the situations that the agent may be in, but those that are skipped.
func (d *Decider) expectedWorth(activity int, skip func(situation int) bool) (worth float64) {
	for start := range countStarts(d.outlook) {
		if !skip(start) {
			worth += float64(d.outlook[start].Chance * d.valuation.worth(d.valuation.move(start, activity)))
		}
	}
	return worth
}

// listPlan follows the best moves, each to its outcome that is worth most.
func (d *Decider) listPlan(here, activity int) {
	v, p := &d.valuation, &d.pursuit
	for len(p.Moves) < maxPlanMoves {
		m := v.move(here, activity)
		next := slices.MaxFunc(v.edges[m.first:m.end], func(a, b Branch) int {
			// What leads on comes before what leads back, or the list would go in circles.
			leadsOn := func(e Branch) int { return max(cmp.Compare(v.values[e.To], v.values[here]), 0) }
			return cmp.Or(leadsOn(a)-leadsOn(b), cmp.Compare(a.Chance*v.values[a.To], b.Chance*v.values[b.To]))
		})
		chance := 0.0
		for _, e := range v.edges[m.first:m.end] {
			if e.To == next.To {
				chance += e.Chance
			}
		}
		p.Moves = extend(p.Moves)
		move, features := &p.Moves[len(p.Moves)-1], d.outlook[next.To].Features
		*move = Prediction{
			Activity: d.predictions[activity].Activity, Chance: min(chance, 1),
			Features: append(move.Features[:0], features...), Confidences: resized(move.Confidences, len(features)),
		}
		for i := range move.Confidences {
			move.Confidences[i] = move.Chance
		}
		here = next.To
		if v.values[here] == 1 || v.values[here] == 0 {
			return
		}
		activity, _ = v.best(here)
	}
}
