package snnagent

import "slices"

// past is what a decider has seen and chosen lately in this episode. It tells where the agent
// is when a reading leaves doubt, and it corrects a memory that is not learning.
type past struct {
	// moves are those whose start and end were both clear, the latest last.
	moves []pastMove

	// expected is where the moves chosen for two steps should lead: the latest, and
	// the one before, in case the latest step is decided again.
	expected [2]expectation
	// newsAt is the last step whose move was untried, or else the first. It is 0 before that.
	newsAt uint64
}

type pastMove struct {
	step     uint64
	from, to uint64 // IDs
	activity int
	// surprise means that the memory had not allowed for its end.
	surprise bool
}

type expectation struct {
	step       uint64 // 0 if there is none
	situations []Imagined
	// from is where the move began, if that was clear.
	from     uint64
	wasClear bool
	activity int
	untried  bool
}

const (
	// pastSteps is how long a move is remembered.
	pastSteps = 128
	// clearChance is the chance at which the agent takes itself to be somewhere.
	clearChance = 0.8
)

func (p *past) forget() {
	p.moves, p.newsAt = p.moves[:0], 0
	p.expected[0].step, p.expected[1].step = 0, 0
}

// before returns what the move of the step before should have led to, or nil.
func (p *past) before(step uint64) *expectation {
	if e := &p.expected[(step-1)%2]; e.step != 0 && e.step == step-1 {
		return e
	}
	return nil
}

// arrive notes how the last move ended, now that the memory has said where the agent is.
func (p *past) arrive(step uint64, outlook []Imagined) {
	here, isClear := whereabouts(outlook)
	if p.newsAt == 0 || p.newsAt > step {
		p.newsAt = step
	}
	for _, e := range p.expected {
		if e.untried && e.step < step { // a step that is decided again must be decided alike
			p.newsAt = max(p.newsAt, e.step)
		}
	}
	// The difference wraps if the steps have started again, or if this one is being decided again.
	p.moves = slices.DeleteFunc(p.moves, func(m pastMove) bool { return step-1-m.step > pastSteps })
	if e := p.before(step); e != nil && e.wasClear && isClear {
		foreseen := slices.ContainsFunc(e.situations, func(s Imagined) bool { return s.ID == here.ID })
		p.moves = append(p.moves, pastMove{step, e.from, here.ID, e.activity, !foreseen})
	}
}

// depart notes the move that is chosen for a step.
func (p *past) depart(step uint64, outlook []Imagined, activity int) {
	e := &p.expected[step%2]
	here, isClear := whereabouts(outlook)
	*e = expectation{step, e.situations[:0], here.ID, isClear, activity, here.Moves[activity].Tries == 0}
	for i := range countStarts(outlook) {
		start := &outlook[i]
		move := &start.Moves[activity]
		e.add(start, start.Chance*move.Failure)
		for _, b := range move.Branches {
			e.add(&outlook[b.To], start.Chance*b.Chance)
		}
	}
}

func (e *expectation) add(s *Imagined, chance float64) {
	if chance == 0 {
		return
	}
	i := slices.IndexFunc(e.situations, func(other Imagined) bool { return other.ID == s.ID })
	if i < 0 {
		i, e.situations = len(e.situations), extend(e.situations)
		e.situations[i] = Imagined{ID: s.ID, Features: append(e.situations[i].Features[:0], s.Features...), Variant: s.Variant}
	}
	e.situations[i].Chance = min(e.situations[i].Chance+float64(chance), 1)
}

// whereabouts returns the situation in which the agent most likely is, and whether
// it is sure of that one's features.
func whereabouts(outlook []Imagined) (here *Imagined, isClear bool) {
	here = &outlook[0]
	for i := range countStarts(outlook) {
		if outlook[i].Chance > here.Chance {
			here = &outlook[i]
		}
	}
	chance := 0.0
	for i := range countStarts(outlook) {
		if slices.Equal(outlook[i].Features, here.Features) {
			chance += outlook[i].Chance
		}
	}
	return here, chance >= clearChance
}
