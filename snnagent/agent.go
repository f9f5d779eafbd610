package snnagent

// Body is what an agent senses and moves with.
type Body interface {
	// Sense returns the features of the present situation. They need stay valid
	// only until the next call of either method.
	Sense() []string
	// Move performs an activity. If it failed, the body is where it was.
	Move(activity string) (failed bool, err error)
}

// Agent runs the loop of the five nodes in one goroutine.
type Agent struct {
	memory  *Memory
	decider *Decider
	body    Body

	steps         uint64
	before, after []string
}

// Step is what an agent chose and what came of it.
type Step struct {
	// Number counts the agent's moves from 1.
	Number uint64
	Choice
	Experience
}

// NewAgent takes the body's first observation.
func NewAgent(memory *Memory, decider *Decider, body Body) *Agent {
	return &Agent{memory: memory, decider: decider, body: body, after: append([]string(nil), body.Sense()...)}
}

// Step predicts, chooses, moves, senses and learns (makeAStep). The slices in
// its result are valid until the next step, which lets it allocate nothing.
// If the choice is [Waiting], it only senses again.
func (a *Agent) Step() (Step, error) {
	choice, err := a.decider.Choose(a.steps+1, a.after, a.memory)
	if err != nil {
		return Step{}, err
	}
	if choice.Mode == Waiting {
		a.after = append(a.after[:0], a.body.Sense()...)
		return Step{Number: a.steps, Choice: choice}, nil
	}
	failed, err := a.body.Move(choice.Prediction.Activity)
	if err != nil {
		return Step{}, err
	}
	a.steps++
	a.before, a.after = a.after, a.before
	a.after = append(a.after[:0], a.body.Sense()...)
	experience := Experience{a.before, choice.Prediction.Activity, failed, a.after}
	err = a.memory.Learn(experience)
	if err == nil {
		err = a.decider.notice(a.steps+1, a.after, a.memory)
	}
	return Step{a.steps, choice, experience}, err
}
