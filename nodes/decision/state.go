package decision

import (
	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// goal is all that the node knows of its goal.
type goal struct {
	state    goalState
	features []string // sorted; they stay once they are reached
	serial   uint64   // tells the planner one goal from the next

	// What the last choice made of it, as the topic plan tells.
	status snnagent.PlanStatus
	moves  []msgs.Prediction

	progress progress
}

// progress counts the moves for a goal. The planner's count would not outlast a restart of either node.
type progress struct {
	Moves uint64
	// Chosen is the last situation in which a move was chosen for it.
	Chosen protocol.Tick
}

func (p *progress) choose(at protocol.Tick) {
	if at == p.Chosen.Next() {
		p.Moves++
	}
	p.Chosen = at
}

// goalState says whose goal the agent follows, and whether it may move. That goal may be none.
type goalState int

const (
	// initial has the parameter's goal.
	initial goalState = iota
	// initialHeld waits where the parameter's goal has ended.
	initialHeld
	// given has a goal that overrules the parameter, and is backed up for a later node.
	given
	// serving is given, with a client of the action that awaits the result.
	serving
	// held waits where a given goal has ended.
	held
)

// goalEvent is what can change the state.
type goalEvent int

const (
	// prevailed means that this node's goal is newer than the backup, and takes its place.
	prevailed goalEvent = iota
	// set means that the goal was replaced or cleared, with no client to tell of the new one.
	set
	// accepted means that a client of the action gave a goal.
	accepted
	// ended means that the goal holds, or has had all its moves.
	ended
	// endedAndHeld is ended with wait_at_goal.
	endedAndHeld
	// clearedAndHeld means that a given goal has ended otherwise, with wait_at_goal.
	clearedAndHeld
	// released means that wait_at_goal was switched off.
	released
)

// transitions lists every change of state. Any other event leaves a state as it is.
var transitions = [...]map[goalEvent]goalState{
	initial:     {set: given, accepted: serving, clearedAndHeld: held, prevailed: given, endedAndHeld: initialHeld},
	initialHeld: {set: given, accepted: serving, clearedAndHeld: held, prevailed: held, released: initial},
	given:       {accepted: serving, clearedAndHeld: held, endedAndHeld: held},
	serving:     {set: given, clearedAndHeld: held, ended: given, endedAndHeld: held},
	held:        {set: given, accepted: serving, released: given},
}

func (g *goal) on(event goalEvent) {
	if next, changes := transitions[g.state][event]; changes {
		g.state = next
	}
}

func (s goalState) holds() bool    { return s == initialHeld || s == held }
func (s goalState) wasGiven() bool { return s == given || s == serving || s == held }

// aim starts on other features, or on none.
func (g *goal) aim(features []string) {
	g.features, g.moves = label.Set(features), nil
	g.status = either(len(features) == 0, snnagent.PlanNone, snnagent.PlanPending)
	g.serial++
}

// pursued returns the features that are yet to be reached, or nil.
func (g *goal) pursued() []string {
	return either(g.status == snnagent.PlanNone || g.status == snnagent.PlanReached || g.status == snnagent.PlanGaveUp, nil, g.features)
}

func either[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}
