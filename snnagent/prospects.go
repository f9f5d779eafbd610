package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
)

// world is what lies ahead, by a memory that knows chances.
type world interface {
	plan.Space
	// starts are the states that the agent may be in, the likeliest first.
	starts() []plan.Branch
	// describe gives a state's ID, features and variant. It may leave out the labels of the reading that
	// the memory does not hold, which go with the agent only while each move keeps them.
	describe(state int, withStrangers bool, into *Imagined)
	keepsStrangers(activity int) bool
	// find is the inverse of describe, or returns -1.
	find(*Imagined) int
	// isCutShort tells whether a limit has kept states out.
	isCutShort() bool
}

// prospector is the [planner] for a memory that knows chances. It values each move by its
// prospect: of the goal, or else of something to learn.
type prospector struct {
	*Decider
	// world is one of the next two, as the recent past corrects it.
	world       corrected
	imagination imagination
	outlook     outlook
	// belief has the starts, described.
	belief []Imagined

	past    past
	planner plan.Planner
	task    plan.Task
	// failedAt is the step since which no plan has been found, or 0.
	failedAt uint64
	lookout  lookout

	// working space
	starts    []plan.Branch
	described Imagined
}

// begin finds where the agent is. It returns false if the memory knows no chances.
func (p *prospector) begin(d *Decider, limit int) (knowsChances bool, err error) {
	p.Decider = d
	query := Query{Reading: d.situation, Avoid: d.policy.Avoid, Limit: limit}
	if d.pursuit.active() {
		query.Goal = d.pursuit.Goal
	}
	if e := p.past.before(d.step); e != nil {
		query.Expected = e.situations
	}
	p.task = plan.Task{Space: &p.world, Costs: p.task.Costs}
	switch memory := d.memory.(type) {
	case *Memory: // and not a type that embeds one, whose own methods must count
		knowsChances, err = p.imagination.begin(memory, query)
		p.world.world, p.task.Heuristic, p.task.Limit = &p.imagination, p.imagination.Laws, d.policy.SearchLimit
	case Imaginer:
		knowsChances, err = p.outlook.load(memory, query, &d.target, len(d.activities))
		p.world.world = &p.outlook
	}
	if !knowsChances || err != nil {
		return false, err
	}
	p.belief = p.belief[:0]
	for i, start := range p.world.starts() {
		p.belief = extend(p.belief)
		p.world.describe(start.State, true, &p.belief[i])
		p.belief[i].Chance = start.Chance
	}
	return true, nil
}

func (p *prospector) forgetPlan() {
	p.planner.Forget()
	p.lookout.forget()
	p.failedAt = 0
}

// prepare comes before a search.
func (p *prospector) prepare(seeksGoal bool) (err error) {
	if p.task.Costs, err = p.policy.shares(p.activities, p.task.Costs); err != nil {
		return err
	}
	p.past.arrive(p.step, p.belief)
	p.weighReading()
	p.past.noteHazards(p.step, p.belief, p.situation, p.policy.Avoid)
	if p.world.forbids = nil; len(p.guards) > 0 {
		p.world.forbids = p.forbids
	}
	p.world.recall(p.step, &p.past, &p.lookout, seeksGoal)
	// If the agent is most likely at the goal, it is to stay or come back, and look again. Else it need not plan for that case.
	p.starts = append(p.starts[:0], p.world.starts()...)
	if isGoal := func(b plan.Branch) bool { goal, _ := p.world.Judge(b.State); return goal }; !isGoal(p.starts[0]) {
		p.starts = slices.DeleteFunc(p.starts, isGoal)
	}
	p.task.Starts = p.starts
	return nil
}

// forbids judges the next move by the reading, and by every situation that the agent may well be in.
func (p *prospector) forbids(state, activity int) bool {
	name := p.activities[activity]
	if !slices.ContainsFunc(p.guards, func(g guard) bool { _, ok := g.isOf(name); return ok }) {
		return false
	}
	if slices.ContainsFunc(p.world.starts(), func(b plan.Branch) bool { return b.State == state }) {
		return p.guards.forbid(p.situation, name) ||
			slices.ContainsFunc(p.belief, func(s Imagined) bool { return s.Chance > 1-clearChance && p.guards.forbid(s.Features, name) })
	}
	p.world.describe(state, true, &p.described)
	return p.guards.forbid(p.described.Features, name)
}

func (p *prospector) pursue() (int, error) {
	if err := p.prepare(true); err != nil {
		return -1, err
	}
	p.task.Brief = isBrief(p.step, p.failedAt)
	result := p.planner.Plan(p.task)
	if result.Status != plan.Found {
		p.pursuit.Status, p.pursuit.Moves = noPlan(result.Status == plan.CutShort || p.world.isCutShort()), p.pursuit.Moves[:0]
		if p.failedAt == 0 {
			p.failedAt = p.step
		}
		return -1, nil
	}
	p.pursuit.Status, p.failedAt = PlanFollowing, 0
	p.listMoves(result.Steps)
	return p.depart(result.Steps[0].Activity), nil
}

func (p *prospector) listMoves(steps []plan.Step) {
	moves, withStrangers := p.pursuit.Moves[:0], true
	for i, step := range steps {
		withStrangers = withStrangers && p.world.keepsStrangers(step.Activity)
		p.world.describe(step.State, withStrangers, &p.described)
		moves = extend(moves)
		move := &moves[i]
		*move = Prediction{
			Activity: p.activities[step.Activity], Chance: step.Chance,
			Features: append(move.Features[:0], p.described.Features...), Confidences: move.Confidences[:0],
		}
		for range move.Features {
			move.Confidences = append(move.Confidences, step.Chance)
		}
	}
	p.pursuit.Moves = moves
}

// depart notes the move that is chosen, and returns it.
func (p *prospector) depart(activity int) int {
	p.past.depart(p.step, p.world.world, p.belief, activity)
	return activity
}
