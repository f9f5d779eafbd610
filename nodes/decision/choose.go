package decision

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

const (
	// pauseWhenFailed comes before the node tries again to decide.
	pauseWhenFailed = 500 * time.Millisecond
	troubleInterval = 5 * time.Second
)

// planner is the one in the memory node. This node serves its callers while that searches.
type planner struct {
	// present is false for a memory node that does not serve choose, and imagines for one that serves only predict.
	present, imagines bool
	service           *node.Asker[msgs.ChooseRequest, msgs.ChooseResponse]
	asked             *msgs.ChooseRequest // last
}

// forgetSearch ignores an answer that is under way, as it is to another situation, goal or policy.
func (d *decision) forgetSearch() {
	d.planner.service.Forget()
	d.own.abandon()
}

// reconsider follows a change of the goal, of the policy or of the memory.
func (d *decision) reconsider() {
	d.forgetSearch()
	d.pause.settled = false
	d.retry.Reset(0)
}

// decide sees to it that the situation at the cursor is answered, if that is still due. While
// the memory does not answer, the agent stays where it is: a move made without it
// could be a harmful one, and the trace would depend on timing.
func (d *decision) decide() {
	if d.present.Situation == nil || d.answer != nil || d.pause.reading == renewing || d.n.Err() != nil {
		return
	}
	if d.goal.state.holds() {
		d.hold()
		return
	}
	d.watch.Await(nil, d.cursor.Step)
	switch {
	case d.awaitsBackup(), d.planner.present && d.doubts.awaited:
	case d.isIdle():
		d.wait()
	case d.pause.reading == stale && (d.isLimited() || d.pause.why != "") && d.pause.looks.Matched() > 0:
		d.lookAgain()
	case d.pause.settled && slices.Equal(label.Set(d.present.Features), d.pause.situation):
		d.wait()
	default:
		d.choose()
	}
}

func (d *decision) choose() {
	request := &msgs.ChooseRequest{
		Run: d.cursor.Run, Step: d.cursor.Step + 1, Seed: d.seed, Policy: d.policyText,
		Situation: d.present.Features, Goal: d.goal.pursued(), GoalSerial: d.goal.serial,
	}
	if d.interrupted.Run == d.cursor.Run {
		request.Episode = d.interrupted.Step
	}
	searches := request.Goal != nil || d.policy.Curiosity || !d.present.listsAll()
	if searches && d.planner.present {
		d.own.abandon()
		d.askPlanner(request)
		return
	}
	d.planner.service.Forget()
	d.own.choose(question{request, d.present, d.planner.imagines}, searches, d.onOwnChoice, d.onLate)
}

func (d *decision) askPlanner(request *msgs.ChooseRequest) {
	p := &d.planner
	if p.service.Waits() && reflect.DeepEqual(request, p.asked) {
		return
	}
	p.asked = request
	p.service.Ask(request, func(response *msgs.ChooseResponse) {
		if err := d.checkChoice(request, response); err != nil {
			d.tryLater(fmt.Errorf("the answer of %s: %w", protocol.Choose, err))
		} else {
			d.act(response)
		}
	}, d.onLate)
}

func (d *decision) onLate(cause error) {
	d.unanswered = cause
	d.decide() // the memory node may have changed
}

func waits(chosen *msgs.ChooseResponse) bool { return chosen.Mode == string(snnagent.Waiting) }

func (d *decision) checkChoice(request *msgs.ChooseRequest, response *msgs.ChooseResponse) error {
	if !response.Success {
		return errors.New(response.Message)
	}
	outcomes := []snnagent.PlanStatus{snnagent.PlanFollowing, snnagent.PlanExploring, snnagent.PlanCutShort, snnagent.PlanNoWay, snnagent.PlanReached}
	if request.Goal != nil && !slices.Contains(outcomes, snnagent.PlanStatus(response.Status)) {
		return fmt.Errorf("%.40q is no status for a goal", response.Status)
	}
	predictions := response.Moves
	if !waits(response) {
		if d.policy.NoExploration && response.Mode != string(snnagent.Planning) {
			return fmt.Errorf("its mode is %.40q, though explore is false", response.Mode)
		}
		predictions = append(slices.Clip(predictions), response.Prediction)
	}
	_, err := readPredictions(predictions)
	return err
}

func (d *decision) onOwnChoice(response *msgs.ChooseResponse, err error) {
	switch {
	case errors.Is(err, context.Canceled):
		d.decide()
	case err != nil:
		d.tryLater(err)
	default:
		d.act(response)
	}
}

func (d *decision) tryLater(cause error) {
	d.unanswered = cause
	d.retry.Reset(pauseWhenFailed)
}

// act makes the move that was chosen, if any, unless the agent is now to stay where its goal has ended.
func (d *decision) act(chosen *msgs.ChooseResponse) {
	d.unanswered, d.pause.stuck = nil, chosen.Message
	for _, warning := range chosen.Warnings {
		d.n.LogEvery(time.Hour).Warn(warning)
	}
	switch {
	case d.goal.pursued() != nil && !d.trackPlan(chosen):
	case d.goal.state.holds():
		d.hold()
	case waits(chosen):
		d.wait()
	default:
		d.move(chosen)
	}
}

func (d *decision) move(chosen *msgs.ChooseResponse) {
	d.pause.why, d.pause.settled, d.outdated = "", false, false
	header, next := msgs.Header{Stamp: d.n.Stamp()}, d.cursor.Next()
	d.answer = &msgs.MotorActivity{Header: header, Run: next.Run, Step: next.Step, Features: chosen.Prediction.MotorFeatures}
	d.choices.Publish(&msgs.Choice{Header: header, Run: next.Run, Step: next.Step, Mode: chosen.Mode, Prediction: chosen.Prediction})
	d.activities.Publish(d.answer)
	d.watch.Await(d.situations, next.Step)
}
