package decision

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// The pauses before the node tries again to decide.
const (
	pauseWhenSlow   = time.Millisecond
	pauseWhenFailed = 500 * time.Millisecond
)

// planner is the one in the memory node. This node serves its callers while that searches.
type planner struct {
	// present is false for a memory node that does not serve choose.
	present bool
	service *node.Asker[msgs.ChooseRequest, msgs.ChooseResponse]
	asked   *msgs.ChooseRequest // last
}

// forget ignores an answer that is under way, as it is to another situation or goal.
func (p *planner) forget() { p.service.Forget() }

// decide sees to it that the situation at the cursor is answered, if that is still due. While
// the memory does not answer, the agent stays where it is: a move made without it
// could be a harmful one, and the trace would depend on timing.
func (d *decision) decide() {
	if d.memory.present == nil || d.answer != nil || d.goal.state.holds() || d.n.Err() != nil {
		return
	}
	d.watch.Await(nil, d.cursor.Step)
	if d.awaitsBackup() {
		return
	}
	request := &msgs.ChooseRequest{
		Run: d.cursor.Run, Step: d.cursor.Step + 1, Seed: d.seed, Policy: d.policyText,
		Situation: d.memory.present.Features, Goal: d.goal.pursued(), GoalSerial: d.goal.serial,
	}
	if d.interrupted.Run == d.cursor.Run {
		request.Episode = d.interrupted.Step
	}
	if searches := request.Goal != nil || d.policy.Curiosity || !d.memory.listsAll(); searches && d.planner.present {
		d.askPlanner(request)
	} else {
		d.chooseHere(request)
	}
}

func (d *decision) askPlanner(request *msgs.ChooseRequest) {
	p := &d.planner
	if p.service.Waits() && reflect.DeepEqual(request, p.asked) {
		return
	}
	p.asked = request
	p.service.Ask(request, func(response *msgs.ChooseResponse) {
		if err := checkChoice(request, response); err != nil {
			d.tryLater(fmt.Errorf("the answer of %s: %w", protocol.Choose, err))
		} else {
			d.act(response)
		}
	}, func(late error) {
		d.unanswered = late
		d.decide() // the policy or the memory node may have changed
	})
}

func checkChoice(request *msgs.ChooseRequest, response *msgs.ChooseResponse) error {
	if !response.Success {
		return errors.New(response.Message)
	}
	outcomes := []snnagent.PlanStatus{snnagent.PlanFollowing, snnagent.PlanExploring, snnagent.PlanCutShort, snnagent.PlanReached}
	if request.Goal != nil && !slices.Contains(outcomes, snnagent.PlanStatus(response.Status)) {
		return fmt.Errorf("%.40q is no status for a goal", response.Status)
	}
	_, err := readPredictions(append(slices.Clip(response.Moves), response.Prediction))
	return err
}

func (d *decision) chooseHere(request *msgs.ChooseRequest) {
	d.planner.forget()
	switch response, err := d.memory.choose(request); {
	case errors.Is(err, errTurnOver):
		d.n.LogEvery(troubleInterval).Info("the search takes long, as the memory answers slowly", "step", request.Step)
		d.unanswered = nil
		d.retry.Reset(pauseWhenSlow)
	case err != nil:
		d.tryLater(err)
	default:
		if d.memory.unimagined && len(d.policy.Costs) > 0 {
			d.n.LogEvery(time.Hour).Warn(protocol.CostsIgnored)
		}
		d.act(response)
	}
}

func (d *decision) tryLater(cause error) {
	d.unanswered = cause
	d.retry.Reset(pauseWhenFailed)
}

// act makes the move that was chosen, unless the agent is now to wait at its goal.
func (d *decision) act(chosen *msgs.ChooseResponse) {
	d.unanswered = nil
	for _, warning := range chosen.Warnings {
		d.n.LogEvery(time.Hour).Warn(warning)
	}
	if d.goal.pursued() != nil {
		d.trackPlan(snnagent.PlanStatus(chosen.Status), chosen.Moves)
	}
	if d.goal.state.holds() {
		return
	}
	header, next := msgs.Header{Stamp: d.n.Stamp()}, d.cursor.Next()
	d.answer = &msgs.MotorActivity{Header: header, Run: next.Run, Step: next.Step, Features: chosen.Prediction.MotorFeatures}
	d.choices.Publish(&msgs.Choice{Header: header, Run: next.Run, Step: next.Step, Mode: chosen.Mode, Prediction: chosen.Prediction})
	d.activities.Publish(d.answer)
	d.watch.Await(d.situations, next.Step)
}
