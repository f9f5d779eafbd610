// Package decision is the node that chooses each motor activity from the
// memory's predictions, and plans a path to a goal.
package decision

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Node is the decision node.
var Node = node.Definition{Name: "decision", Summary: "Chooses the next motor activity, and plans a path to a goal.", Setup: setup}

// The pauses before a search goes on, in which the node serves its other callers.
const (
	pauseWhenSlow   = time.Millisecond
	pauseWhenFailed = 500 * time.Millisecond
)

type decision struct {
	n          *node.Node
	watch      *protocol.Watch
	activities *node.Publisher[*msgs.MotorActivity]
	choices    *node.Publisher[*msgs.Choice]
	situations *node.Subscription
	retry      *node.Timer

	policy  snnagent.Policy
	decider *snnagent.Decider
	goal    goal
	labels  *unperceived

	cursor protocol.Cursor
	memory remoteMemory        // as it is at the cursor
	answer *msgs.MotorActivity // to the situation at the cursor; nil until there is one
	// interrupted is the latest step whose move was cut short.
	interrupted protocol.Tick
	// unanswered is why the last search ended early, if the memory was at fault.
	unanswered error
}

func setup(n *node.Node) error {
	d := &decision{n: n, watch: protocol.NewWatch(n), memory: remoteMemory{n: n}}
	seed := params.Seed(n)
	d.policy = params.Wants(n)
	d.labels = newUnperceived(n, d.policy)
	declarePolicy(n, &d.policy, func() { n.Fail(d.decider.SetPolicy(d.policy)) })
	d.activities = node.Advertise[*msgs.MotorActivity](n, protocol.MotorActivity, protocol.Sending)
	d.choices = node.Advertise[*msgs.Choice](n, protocol.Choice, protocol.Sending)
	d.situations = node.Subscribe(n, protocol.Situation, protocol.Receiving, d.onSituation)
	node.Subscribe(n, protocol.Proprioception, protocol.Receiving, d.onProprioception)
	d.watch.Await(d.situations, 0)
	d.watch.Describe("search", d.describeSearch)
	d.retry = n.AfterWall(pauseWhenFailed, d.decide)
	d.retry.Stop()

	var err error
	d.decider, err = snnagent.NewDecider(d.policy, seed)
	if err != nil {
		return params.Blame(n, err)
	}
	return d.setUpGoal()
}

func (d *decision) onSituation(s *msgs.Situation) {
	tick := protocol.Tick{Run: s.Run, Step: s.Step}
	if !d.memory.full || d.unanswered != nil { // another memory node may have taken over
		d.memory.full = protocol.HasFullMemoryNode(d.n)
	}
	if reason := d.cursor.Check(tick); reason != "" {
		protocol.Drop(d.n, protocol.Situation, tick, reason)
		if reason == protocol.Duplicate && d.answer != nil {
			d.activities.Publish(d.answer)
		}
		return
	}
	if err := d.memory.moveTo(s); err != nil {
		protocol.Drop(d.n, protocol.Situation, tick, protocol.Malformed(err))
		return
	}
	if tick.Run != d.cursor.Run {
		d.decider.BeginEpisode()
		d.checkCosts()
	}
	d.cursor.Advance(tick)
	d.answer = nil
	d.decide()
	d.labels.observe(s, d.decider.Plan().Goal)
}

// onProprioception forgets the recent past after a move that was cut short, which may have ended anywhere.
func (d *decision) onProprioception(p *msgs.MotorActivity) {
	if tick := (protocol.Tick{Run: p.Run, Step: p.Step}); p.Result == msgs.MotorActivityInterrupted && tick != d.interrupted {
		d.interrupted = tick
		d.decider.BeginEpisode()
	}
}

// checkCosts stops the node if a cost is for no activity. Only the memory knows those.
func (d *decision) checkCosts() {
	var activities []string
	for _, p := range d.memory.predictions {
		activities = append(activities, p.Activity)
	}
	d.n.Fail(params.Blame(d.n, setting.CheckCosts(d.policy.Costs, activities)))
}

// decide answers the situation at the cursor, if that is still due. While the
// memory does not answer, the agent stays where it is: a move made without it
// could be a harmful one, and the trace would depend on timing.
func (d *decision) decide() {
	s := d.memory.present
	if s == nil || d.answer != nil || d.goal.holding || d.n.Err() != nil {
		return
	}
	d.watch.Await(nil, s.Step)
	d.memory.beginTurn(d.policy, d.goal.pursued)
	choice, err := d.decider.Choose(s.Step+1, s.Features, &d.memory)
	d.unanswered = nil
	switch {
	case errors.Is(err, errTurnOver):
		d.n.LogEvery(troubleInterval).Info("the search takes long, as the memory answers slowly", "step", s.Step+1)
		d.retry.Reset(pauseWhenSlow)
		return
	case err != nil:
		d.unanswered = err
		d.retry.Reset(pauseWhenFailed)
		return
	}
	if d.memory.unimagined && len(d.policy.Costs) > 0 {
		d.n.LogEvery(time.Hour).Warn(costsIgnored)
	}
	d.trackPlan()
	if d.goal.holding {
		return
	}
	header, prediction := msgs.Header{Stamp: d.n.Stamp()}, d.memory.presentMessage(choice.Prediction.Activity)
	d.answer = &msgs.MotorActivity{Header: header, Run: s.Run, Step: s.Step + 1, Features: prediction.MotorFeatures}
	d.choices.Publish(&msgs.Choice{Header: header, Run: s.Run, Step: s.Step + 1, Mode: string(choice.Mode), Prediction: prediction})
	d.activities.Publish(d.answer)
	d.watch.Await(d.situations, s.Step+1)
}

func (d *decision) describeSearch(s *protocol.Status) {
	if d.unanswered != nil {
		s.Fail("waiting for the memory's predictions: " + d.unanswered.Error())
	}
	plan := d.decider.Plan()
	s.Value("goal", label.Bracket(plan.Goal))
	s.Value("status", plan.Status)
	s.Value("moves left", len(plan.Moves))
}
