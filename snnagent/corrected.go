package snnagent

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// What the recent past counts for, beside the memory's chances.
const (
	// memoryWeight is how many remembered moves it takes to count as much as the memory.
	memoryWeight = 16
	// One surprise counts as much as the memory, and far more where that has never tried the move.
	surpriseWeight        = memoryWeight
	untriedSurpriseWeight = 64 * memoryWeight

	// A move that keeps ending one way may be made in a look-alike place, where it has no other outcome.
	// These are the odds of that beforehand. Each repeat multiplies them by how unlikely it was.
	runOdds = 1.0 / 64
)

// corrected is a world whose moves are blended with the ways in which they ended lately. So a memory
// that is not learning, or cannot learn better, does not lead the agent in circles, into a hazard or to a goal that is gone.
type corrected struct {
	world
	step      uint64
	past      *past
	lookout   *lookout
	seeksGoal bool
	// forbids tells whether a guard applies. It is nil if there is none.
	forbids func(state, activity int) bool

	moves set.Index
	// latest has, for each of those, the latest of the past moves that were this one, and earlier for each past move the one before it.
	latest, earlier []int
	lately          []plan.Branch
}

func moveKey(from uint64, activity int) set.Key { return set.Key(from).With(set.Key(activity)) }

func (c *corrected) recall(step uint64, past *past, lookout *lookout, seeksGoal bool) {
	c.step, c.past, c.lookout, c.seeksGoal = step, past, lookout, seeksGoal
	c.latest, c.earlier = c.latest[:0], c.earlier[:0]
	c.moves.Reset()
	for i := range past.moves {
		number, fresh := c.moves.Number(moveKey(past.moves[i].from, past.moves[i].activity))
		if fresh {
			c.latest = append(c.latest, -1)
		}
		c.earlier, c.latest[number] = append(c.earlier, c.latest[number]), i
	}
}

// last returns the latest of the past moves that were this one, or -1.
func (c *corrected) last(state, activity int) int {
	if number := c.moves.Find(moveKey(c.ID(state), activity)); number >= 0 {
		return c.latest[number]
	}
	return -1
}

// repeats counts the times that a move was made lately.
func (c *corrected) repeats(state, activity int) (count int) {
	for i := c.last(state, activity); i >= 0; i = c.earlier[i] {
		count++
	}
	return count
}

func (c *corrected) Judge(state int) (goal, harmful bool) {
	goal, harmful = c.world.Judge(state)
	return goal && c.seeksGoal && !c.lookout.isGone(c.step, c.ID(state)), harmful
}

func (c *corrected) isForbidden(state, activity int) bool {
	return c.forbids != nil && c.forbids(state, activity)
}

// Move takes one that is forbidden to lead nowhere, so that no plan has it. One that failed would be a way to stay and look again.
func (c *corrected) Move(state, activity int) *plan.Move {
	m := c.world.Move(state, activity)
	if c.isForbidden(state, activity) {
		*m = plan.Move{Risk: 1, Outcomes: m.Outcomes[:0], Tries: 1}
		return m
	}
	if last := c.last(state, activity); last >= 0 {
		c.blend(state, m, last)
	}
	for i := range m.Outcomes {
		o := &m.Outcomes[i]
		if risk := c.past.risk(c.ID(o.State)); risk > 0 && o.State != state {
			if goal, _ := c.Judge(o.State); !goal { // a plan may end on a hazard
				m.Risk += float64(risk * o.Chance)
				o.Chance *= 1 - risk
			}
		}
	}
	return m
}

// blend is given the latest of the past moves that were this one.
func (c *corrected) blend(state int, m *plan.Move, last int) {
	total, odds, inRun := 1.0, runOdds, true
	c.lately = c.lately[:0]
	for i := last; i >= 0; i = c.earlier[i] {
		made := &c.past.moves[i]
		if !made.clear {
			if i == last { // a run goes by the clear ones
				last = c.earlier[i]
			}
			continue
		}
		to, chance := c.outcome(state, m, made.to.ID)
		inRun = inRun && made.to.ID == c.past.moves[last].to.ID
		weight := 0.0 // if the memory has since learned that it ends otherwise now
		switch {
		case chance > 0:
			if inRun {
				odds = min(odds/chance, untriedSurpriseWeight)
				weight = odds
			}
		case made.surprise:
			if weight = surpriseWeight; m.Tries == 0 {
				weight = untriedSurpriseWeight
			}
			// An end that the memory knows nothing of may be misread. It counts only as no progress.
			if found := c.find(&made.to); found >= 0 && c.HasBeenLeft(found) {
				to = found
			}
		}
		weight = float64(weight / memoryWeight)
		total += weight
		c.lately = append(c.lately, plan.Branch{State: to, Chance: weight})
	}
	for _, b := range c.lately {
		m.Add(b)
	}
	m.Failure /= total
	for i := range m.Outcomes {
		m.Outcomes[i].Chance /= total
	}
}

// outcome finds the state with an ID among the ends of a move, with its chance. If there is none, it returns the state before.
func (c *corrected) outcome(from int, m *plan.Move, id uint64) (state int, chance float64) {
	if state = from; c.ID(from) == id {
		chance = m.Failure
	}
	for _, o := range m.Outcomes {
		if c.ID(o.State) == id {
			state, chance = o.State, chance+o.Chance
		}
	}
	return state, chance
}
