package snnagent

import "github.com/snn-agent/snn-ros/snnagent/internal/random"

// What there is to learn from a move. An untried one of which nothing is known is worth 1.
const (
	// leastNews is for an untried move whose laws are well proven.
	leastNews = 0.1
	// warnedShare is what is left if a proven law warns of Failure, or a young law of harm.
	// Were such a move never tried, a wrong law would never be found out.
	warnedShare = 0.25
	// youngCases is the most situations that bear out a young law.
	youngCases = 3
	// triedNews is the most for a move that has been tried. It is so little that any untried
	// one within 25 moves comes first.
	triedNews = 0.002
	// staleAfter is the idle time after which a tried move counts as half untried again.
	staleAfter = 1024
	// repeatShare is what is left after each time that a move was made lately. A memory that is
	// not learning would else have the same thing to learn for ever.
	repeatShare = 1.0 / 64
	// After so many steps with no untried move, what lures the agent may be a mirage: a rare outcome, or a place
	// that it takes for another. It would go to and fro for ever, were a share of its moves not then left to chance.
	patience, strayShare = 32, 0.25
)

// towardsNews returns the move that leads to where the laws are least tested, by lot among equals.
// No path there passes what is avoided.
func (d *Decider) towardsNews(step uint64, rng *random.Source) int {
	v := &d.valuation
	clear(v.values)
	v.open = v.open[:0]
	d.harmful = resized(d.harmful, len(d.outlook))
	for situation := range d.outlook {
		d.harmful[situation] = d.isHarmful(situation)
		if !d.harmful[situation] && len(d.outlook[situation].Moves) > 0 {
			v.open = append(v.open, situation)
		}
	}
	for situation := range d.outlook {
		for activity := range d.outlook[situation].Moves {
			v.move(situation, activity).reward = d.news(situation, activity)
		}
	}
	d.discountMoves(exploringDiscount, 0)
	v.iterate()

	const equal = 1e-9
	move, best, ties := -1, 0.0, 0
	for activity := range d.predictions {
		switch worth := d.expectedWorth(activity, func(int) bool { return false }); {
		case worth > float64(best*(1+equal)):
			move, best, ties = activity, worth, 1
		case worth > float64(best*(1-equal)):
			ties++
			if rng.IntN(ties) == 0 {
				move = activity
			}
		}
	}
	switch {
	case move < 0: // everything hurts
		return d.mostAppealing(rng, d.curious)
	case step-d.past.newsAt > patience && rng.Chance(strayShare):
		return d.stray(move, rng)
	}
	return move
}

// stray draws lots between a move and the others that lead on and risk nothing.
func (d *Decider) stray(best int, rng *random.Source) (move int) {
	here, _ := whereabouts(d.outlook)
	lots := 0
	for activity := range here.Moves {
		if p := &here.Moves[activity]; activity == best || !p.fails() && d.risk(p) == 0 {
			lots++
			if rng.IntN(lots) == 0 {
				move = activity
			}
		}
	}
	return move
}

func (p *Prospect) fails() bool { return 2*p.Failure > 1 }

// risk is the chance that a move ends on what is avoided.
func (d *Decider) risk(p *Prospect) (risk float64) {
	for _, b := range p.Branches {
		if d.harmful[b.To] {
			risk += b.Chance
		}
	}
	return risk
}

// news says how much there is to learn from a move, from 0 to 1.
func (d *Decider) news(situation, activity int) float64 {
	p, m := &d.outlook[situation].Moves[activity], d.valuation.move(situation, activity)
	fails, safety := p.fails(), max(1-d.risk(p), 0)
	retry := fails && d.policy.RetryAfter > 0 && p.Idle >= d.policy.RetryAfter
	if p.Tries > 0 && !retry {
		familiarity := float64(p.Tries*staleAfter) / (float64(p.Tries+1) * float64(staleAfter+p.Idle))
		if fails {
			return 0
		}
		return triedNews * (1 - familiarity) * safety * safety / float64(1+m.repeats)
	}
	news := max(p.unproven(), leastNews)
	switch {
	case fails && (retry || p.Cases > youngCases):
		news *= warnedShare
	case fails:
	case p.Cases <= youngCases:
		news *= max(safety, warnedShare)
	default:
		news *= safety * safety
	}
	if m.repeats > 0 && !retry {
		news *= triedNews * repeatShare / float64(m.repeats)
	}
	return news
}
