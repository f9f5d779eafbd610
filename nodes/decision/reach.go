package decision

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// reach is the action through which a client gives a goal and follows it.
type reach struct {
	server *node.ActionServer[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback]
	// active means that the decider's goal is that of the handle.
	active   bool
	handle   node.GoalHandle
	progress progress
	// reminder repeats the feedback while no move is made. A client that has only just connected may have missed it.
	reminder *node.Timer
}

const reminderPeriod = time.Second

// progress counts the moves for a goal.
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

func (d *decision) setUpReach() {
	d.goal.reach.server = node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](d.n, protocol.Reach, node.Action[msgs.ReachGoal]{
		Check:   d.checkReach,
		Begin:   d.beginReach,
		Cancel:  d.cancelReach,
		Changed: func(node.GoalHandle) { d.backUpGoal() },
	})
	d.goal.reach.reminder = d.n.AfterWall(reminderPeriod, func() { d.goal.reach.report(d.decider.Plan(), d.situation()) })
	d.goal.reach.reminder.Stop()
	d.n.OnStop(func() error {
		if d.goal.reach.active {
			d.goal.reach.end(msgs.ReachResultStopped, "the decision node was stopped")
			d.replaceGoal(nil, false) // the client has been told, so no later node goes on with it
		}
		return nil
	})
}

func (d *decision) checkReach(goal *msgs.ReachGoal) error {
	if len(goal.Features) == 0 {
		return errors.New("it has no features")
	}
	return d.checkGoal(goal.Features)
}

func (d *decision) beginReach(handle node.GoalHandle, goal *msgs.ReachGoal) {
	r := &d.goal.reach
	r.endAsReplaced(goal.Features)
	r.begin(handle, progress{})
	d.replaceGoal(goal.Features, false)
}

func (d *decision) cancelReach(node.GoalHandle) {
	d.goal.reach.end(msgs.ReachResultCanceled, "the goal was canceled")
	d.replaceGoal(nil, d.goal.wait)
}

func (r *reach) begin(handle node.GoalHandle, made progress) {
	r.active, r.handle, r.progress = true, handle, made
}

// report tells the client how its goal stands.
func (r *reach) report(plan snnagent.Plan, situation []string) {
	if !r.active {
		return
	}
	if plan.Status == snnagent.PlanReached {
		r.end(msgs.ReachResultReached, "reached the goal "+label.Bracket(plan.Goal))
		return
	}
	feedback := msgs.ReachFeedback{Status: string(plan.Status), Moves: r.progress.Moves, Situation: situation}
	for _, move := range plan.Moves {
		feedback.Plan = append(feedback.Plan, move.Activity)
	}
	r.server.Feedback(r.handle, feedback)
	r.reminder.Reset(reminderPeriod)
}

func (r *reach) endAsReplaced(by []string) {
	if len(by) == 0 {
		r.end(msgs.ReachResultReplaced, "a call of "+protocol.SetGoal+" cleared the goal")
	} else {
		r.end(msgs.ReachResultReplaced, "the goal "+label.Bracket(label.Set(by))+" took its place")
	}
}

func (r *reach) end(outcome uint8, message string) {
	if !r.active {
		return
	}
	r.active = false
	switch result := (msgs.ReachResult{Outcome: outcome, Message: message, Moves: r.progress.Moves}); outcome {
	case msgs.ReachResultReached:
		r.server.Succeed(r.handle, result)
	case msgs.ReachResultCanceled:
		r.server.Canceled(r.handle, result)
	default:
		r.server.Abort(r.handle, result)
	}
}
