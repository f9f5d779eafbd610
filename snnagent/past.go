package snnagent

import "slices"

// past is what a decider has seen and chosen lately in this episode. It tells where the agent
// is when a reading leaves doubt, and it corrects a memory that is not learning.
type past struct {
	// moves has one for each situation from which a move may have been made, the latest last.
	moves   []pastMove
	hazards []hazard
	sensors sensorRecord

	// expected is where the moves chosen for two steps should lead: the latest, and
	// the one before, in case the latest step is decided again.
	expected [2]expectation
	// newsAt is the last step whose move was untried, or else the first. It is 0 before that.
	newsAt uint64
	// futileAt is the last step whose move was expected to fail, or 0.
	futileAt uint64
}

type pastMove struct {
	step     uint64
	from     uint64 // its ID
	activity int
	to       Imagined
	// clear means that the agent was sure of its start and of its end.
	clear bool
	// surprise means that the memory had not allowed for its end.
	surprise bool
}

type expectation struct {
	step       uint64 // 0 if there is none
	situations []Imagined
	// from has the IDs of where the move may have begun, the likeliest first.
	from            []uint64
	wasClear        bool
	activity        int
	untried, futile bool
}

const (
	// pastSteps is how long a move is remembered.
	pastSteps = 128
	// clearChance is the chance at which the agent takes itself to be somewhere.
	clearChance = 0.8
)

func (p *past) forget() {
	p.moves, p.hazards, p.newsAt = p.moves[:0], p.hazards[:0], 0
	p.sensors, p.futileAt = sensorRecord{}, 0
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
func (p *past) arrive(step uint64, belief []Imagined) {
	if p.newsAt == 0 || p.newsAt > step {
		p.newsAt = step
	}
	for _, e := range p.expected {
		if e.untried && e.step < step { // a step that is decided again must be decided alike
			p.newsAt = max(p.newsAt, e.step)
		}
		if e.futile && e.step == step-1 {
			p.futileAt = e.step
		}
	}
	kept := 0
	for i := range p.moves {
		// The difference wraps if the steps have started again, or if this one is being decided again.
		if step-1-p.moves[i].step <= pastSteps {
			p.moves[kept], p.moves[i] = p.moves[i], p.moves[kept] // the others' buffers are used again
			kept++
		}
	}
	p.moves = p.moves[:kept]
	if e, here := p.before(step), &belief[0]; e != nil {
		for i, from := range e.from {
			p.moves = extend(p.moves)
			m := &p.moves[len(p.moves)-1]
			to := Imagined{ID: here.ID, Features: append(m.to.Features[:0], here.Features...), Variant: here.Variant}
			*m = pastMove{step, from, e.activity, to, i == 0 && e.wasClear && isClear(belief), !e.foresees(here.ID)}
		}
	}
}

// depart notes the move that is chosen for a step.
func (p *past) depart(step uint64, w world, belief []Imagined, activity int) {
	e := &p.expected[step%2]
	*e = expectation{step: step, situations: e.situations[:0], from: e.from[:0], wasClear: isClear(belief), activity: activity}
	for i, start := range w.starts() {
		move := w.Move(start.State, activity)
		if i == 0 {
			// A memory that cannot make out where it is may never count a move as tried.
			isRepeat := slices.ContainsFunc(p.moves, func(m pastMove) bool { return m.from == belief[0].ID && m.activity == activity })
			e.untried, e.futile = move.Tries == 0 && !isRepeat, fails(move)
		}
		if i == 0 || start.Chance > 1-clearChance {
			e.from = append(e.from, belief[i].ID)
		}
		e.add(w, start.State, start.Chance*move.Failure)
		for _, o := range move.Outcomes {
			e.add(w, o.State, start.Chance*o.Chance)
		}
	}
}

func (e *expectation) foresees(id uint64) bool {
	return slices.ContainsFunc(e.situations, func(s Imagined) bool { return s.ID == id })
}

func (e *expectation) add(w world, state int, chance float64) {
	if chance == 0 {
		return
	}
	i := slices.IndexFunc(e.situations, func(other Imagined) bool { return other.ID == w.ID(state) })
	if i < 0 {
		i, e.situations = len(e.situations), extend(e.situations)
		w.describe(state, false, &e.situations[i])
	}
	e.situations[i].Chance = min(e.situations[i].Chance+float64(chance), 1)
}

// isClear tells whether the agent is sure of the features of the likeliest situation.
func isClear(belief []Imagined) bool {
	chance := 0.0
	for _, s := range belief {
		if slices.Equal(s.Features, belief[0].Features) {
			chance += s.Chance
		}
	}
	return chance >= clearChance
}
