package decision

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
)

// reach is the action through which a client gives a goal and follows it.
type reach struct {
	server *node.ActionServer[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback]
	// handle and progress are those of the goal, while its state is serving.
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
	d.reach.server = node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](d.n, protocol.Reach, node.Action[msgs.ReachGoal]{
		Check:   d.checkReach,
		Begin:   d.beginReach,
		Cancel:  d.cancelReach,
		Changed: func(node.GoalHandle) { d.backUpGoal() },
	})
	d.reach.reminder = d.n.AfterWall(reminderPeriod, d.reportReach)
	d.reach.reminder.Stop()
	d.n.OnStop(func() error {
		if d.goal.state == serving {
			d.endReach(msgs.ReachResultStopped, "the decision node was stopped")
			d.replaceGoal(nil, set) // the client has been told, so no later node goes on with it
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
	d.endReach(msgs.ReachResultReplaced, replacedBy(goal.Features))
	d.reach.handle, d.reach.progress = handle, progress{}
	d.replaceGoal(goal.Features, accepted)
}

func (d *decision) cancelReach(node.GoalHandle) {
	d.endReach(msgs.ReachResultCanceled, "the goal was canceled")
	d.replaceGoal(nil, either(d.waitAtGoal, clearedAndHeld, set))
}

// reportReach tells the client, if there is one, how its goal stands.
func (d *decision) reportReach() {
	if d.goal.state != serving {
		return
	}
	r := &d.reach
	feedback := msgs.ReachFeedback{Status: string(d.goal.status), Moves: r.progress.Moves, Situation: d.situation()}
	for _, move := range d.goal.moves {
		feedback.Plan = append(feedback.Plan, move.MotorFeatures[0])
	}
	r.server.Feedback(r.handle, feedback)
	r.reminder.Reset(reminderPeriod)
}

// endReach tells the client, if there is one, why its goal has ended.
func (d *decision) endReach(outcome uint8, message string) {
	if d.goal.state == serving {
		d.reach.end(outcome, message)
	}
}

func replacedBy(features []string) (message string) {
	if len(features) == 0 {
		return "a call of " + protocol.SetGoal + " cleared the goal"
	}
	return "the goal " + label.Bracket(label.Set(features)) + " took its place"
}

func (r *reach) end(outcome uint8, message string) {
	switch result := (msgs.ReachResult{Outcome: outcome, Message: message, Moves: r.progress.Moves}); outcome {
	case msgs.ReachResultReached:
		r.server.Succeed(r.handle, result)
	case msgs.ReachResultCanceled:
		r.server.Canceled(r.handle, result)
	default:
		r.server.Abort(r.handle, result)
	}
}
