// Package decision is the node that chooses each motor activity from the
// memory's predictions, and keeps the goal. A step that needs a search is put
// to the planner in the memory node.
package decision

import (
	"errors"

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

type decision struct {
	n          *node.Node
	watch      *protocol.Watch
	activities *node.Publisher[*msgs.MotorActivity]
	choices    *node.Publisher[*msgs.Choice]
	situations *node.Subscription
	retry      *node.Timer
	plans      *node.Publisher[*msgs.Plan]
	planner    planner

	seed       uint64
	policy     snnagent.Policy
	policyText string // as a request carries it
	waitAtGoal bool
	goal       goal
	reach      reach
	backup     backup
	labels     *unperceived
	// activityNames are as the memory has declared them. One of the first release does not tell.
	activityNames []string

	cursor protocol.Cursor
	memory remoteMemory        // as it is at the cursor
	answer *msgs.MotorActivity // to the situation at the cursor; nil until there is one
	// interrupted is the latest step whose move was cut short.
	interrupted protocol.Tick
	// unanswered is why the last search ended early, if the memory was at fault.
	unanswered error
}

func setup(n *node.Node) error {
	d := &decision{n: n, watch: protocol.NewWatch(n), seed: params.Seed(n)}
	d.memory = remoteMemory{n: n, answers: map[string][]snnagent.Prediction{}}
	d.planner.service = node.NewAsker[msgs.ChooseRequest, msgs.ChooseResponse](n, protocol.Choose)
	d.policy = params.Wants(n)
	d.labels = newUnperceived(n, d.policy)
	declarePolicy(n, &d.policy, func() { n.Fail(d.adoptPolicy()) })
	d.activities = node.Advertise[*msgs.MotorActivity](n, protocol.MotorActivity, protocol.Sending)
	d.choices = node.Advertise[*msgs.Choice](n, protocol.Choice, protocol.Sending)
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, d.onMemoryInfo)
	node.Subscribe(n, protocol.Proprioception, protocol.Receiving, d.onProprioception)
	// Last, as on ROS 2 messages that wait together are handled in this order.
	d.situations = node.Subscribe(n, protocol.Situation, protocol.Receiving, d.onSituation)
	d.watch.Await(d.situations, 0)
	d.watch.Describe("search", d.describeSearch)
	d.retry = n.AfterWall(pauseWhenFailed, d.decide)
	d.retry.Stop()

	if err := d.adoptPolicy(); err != nil {
		return params.Blame(n, err)
	}
	return d.setUpGoal()
}

func (d *decision) adoptPolicy() (err error) {
	d.policyText, err = protocol.PolicyText(d.policy)
	return err
}

func (d *decision) onSituation(s *msgs.Situation) {
	tick := protocol.Tick{Run: s.Run, Step: s.Step}
	if !d.planner.present || d.unanswered != nil { // another memory node may have taken over
		d.planner.present, d.memory.full = protocol.HasPlanner(d.n), protocol.HasFullMemoryNode(d.n)
	}
	if reason := d.cursor.Check(tick); reason != "" {
		protocol.Drop(d.n, protocol.Situation, tick, reason)
		if reason == protocol.Duplicate && d.answer != nil {
			d.activities.Publish(d.answer)
		}
		return
	}
	err := errors.New("it has no predictions")
	if len(s.Predictions) > 0 || d.planner.present {
		err = d.memory.moveTo(s)
	}
	if err != nil {
		protocol.Drop(d.n, protocol.Situation, tick, protocol.Malformed(err))
		return
	}
	if tick.Run != d.cursor.Run && d.activityNames == nil && d.memory.listsAll() {
		d.checkCosts(d.memory.activityNames())
	}
	if tick.Step == 0 {
		d.goal.on(settled)
	}
	d.cursor.Advance(tick)
	d.answer = nil
	d.planner.forget()
	d.decide()
	d.labels.observe(s, d.goal.features)
}

// onProprioception begins an episode after a move that was cut short, which may have ended anywhere.
func (d *decision) onProprioception(p *msgs.MotorActivity) {
	if p.Result == msgs.MotorActivityInterrupted {
		d.interrupted = protocol.Tick{Run: p.Run, Step: p.Step}
	}
}

func (d *decision) onMemoryInfo(info *msgs.MemoryInfo) {
	d.activityNames, d.labels.objects = info.Activities, label.WithObjects(info.Activities)
	if len(info.Activities) > 0 {
		d.checkCosts(info.Activities)
	}
	// Only now is it known whether the parameters' labels must be sound atoms.
	d.n.Fail(d.n.Blame("avoid", d.checkGoal(nil)))
	d.n.Fail(d.n.Blame("goal", d.checkGoal(d.backup.parameter)))
}

// checkCosts stops the node if a cost is for no activity. Only the memory knows those.
func (d *decision) checkCosts(activities []string) {
	d.n.Fail(params.Blame(d.n, setting.CheckCosts(d.policy.Costs, activities)))
}

func (d *decision) describeSearch(s *protocol.Status) {
	switch {
	case d.unanswered != nil:
		s.Fail("waiting for the memory's predictions: " + d.unanswered.Error())
	case d.goal.status == snnagent.PlanCutShort:
		s.Warn("cut short by search_limit")
	}
	s.Value("goal", label.Bracket(d.goal.features))
	s.Value("status", d.goal.status)
	s.Value("moves left", len(d.goal.moves))
}
