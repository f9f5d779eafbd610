package decision

import (
	"errors"
	"slices"
	"strings"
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
	// handle is that of the goal, while its state is serving.
	handle node.GoalHandle
	// reminder repeats the feedback while no move is made. A client that has only just connected may have missed it.
	reminder *node.Timer
}

const reminderPeriod = time.Second

func (d *decision) setUpReach() {
	d.reach.server = node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](d.n, protocol.Reach, node.Action[msgs.ReachGoal]{
		Check:   d.checkReach,
		Begin:   d.beginReach,
		Cancel:  d.cancelReach,
		Changed: func(node.GoalHandle) { d.backUp() },
	})
	d.reach.reminder = d.n.AfterWall(reminderPeriod, d.reportReach)
	d.reach.reminder.Stop()
	d.n.OnStop(func() error {
		if d.goal.state == serving {
			d.endReach(msgs.ReachResultStopped, "the decision node was stopped")
			d.replaceGoal(nil, set, progress{}) // the client has been told, so no later node goes on with it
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
	d.reach.handle = handle
	d.replaceGoal(goal.Features, accepted, progress{})
}

func (d *decision) cancelReach(node.GoalHandle) {
	d.dropReach(msgs.ReachResultCanceled, "the goal was canceled")
}

// dropReach ends a client's goal and clears it, so that the agent never moves for one whose result is out.
func (d *decision) dropReach(outcome uint8, message string) {
	d.endReach(outcome, message)
	d.replaceGoal(nil, either(d.waitAtGoal, clearedAndHeld, set), progress{})
}

// reportReach tells the client, if there is one, how its goal stands.
func (d *decision) reportReach() {
	if d.goal.state != serving {
		return
	}
	r := &d.reach
	feedback := msgs.ReachFeedback{Status: string(d.goal.status), Moves: d.goal.progress.Moves, Situation: d.present.features()}
	for _, move := range d.goal.moves {
		feedback.Plan = append(feedback.Plan, move.MotorFeatures[0])
	}
	r.server.Feedback(r.handle, feedback)
	r.reminder.Reset(reminderPeriod)

	explores := d.goal.status == snnagent.PlanExploring || d.goal.status == snnagent.PlanCutShort
	if d.doubts.meet(feedback.Situation); explores && time.Since(d.doubts.toldAt) >= reminderPeriod {
		if doubts := d.doubts.about(d.goal.features, feedback.Situation); len(doubts) > 0 {
			feedback.Status, d.doubts.toldAt = "unknown_label: "+strings.Join(doubts, ". "), time.Now()
			r.server.Feedback(r.handle, feedback)
		}
	}
}

// endReach tells the client, if there is one, why its goal has ended.
func (d *decision) endReach(outcome uint8, message string) {
	if d.goal.state == serving {
		d.doubts.meet(d.present.features())
		doubts := d.doubts.about(d.goal.features, d.present.features())
		d.reach.end(d.reach.handle, msgs.ReachResult{
			Outcome: outcome, Message: strings.Join(slices.Insert(doubts, 0, message), ". "), Moves: d.goal.progress.Moves,
		})
	}
}

func replacedBy(features []string) (message string) {
	if len(features) == 0 {
		return "a call of " + protocol.SetGoal + " cleared the goal"
	}
	return "the goal " + label.Bracket(label.Set(features)) + " took its place"
}

func (r *reach) end(goal node.GoalHandle, result msgs.ReachResult) {
	switch result.Outcome {
	case msgs.ReachResultReached:
		r.server.Succeed(goal, result)
	case msgs.ReachResultCanceled:
		r.server.Canceled(goal, result)
	default:
		r.server.Abort(goal, result)
	}
}
