// Package decision is the node that chooses each motor activity from the
// memory's predictions, and keeps the goal. A step that needs a search is put
// to the planner in the memory node.
package decision

import (
	"errors"
	"reflect"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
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
	policies   *node.Publisher[*rosmsgs.String]
	planner    planner
	own        *ownPlanner

	seed       uint64
	policy     snnagent.Policy
	policyText string // as a request carries it
	waitAtGoal bool
	goal       goal
	reach      reach
	backup     backup
	labels     *unperceived
	doubts     doubts
	// activityNames are as the memory has declared them, or as one of the first release predicts them.
	activityNames []string

	cursor  protocol.Cursor
	present situation           // at the cursor
	answer  *msgs.MotorActivity // to that situation; nil until there is one
	// outdated means that the limits have changed since that answer, or the goal of an agent that has any.
	outdated bool
	pause    pause
	// interrupted is the latest step whose move was cut short.
	interrupted protocol.Tick
	// unanswered is why the last search ended early, if the memory was at fault.
	unanswered error
}

func setup(n *node.Node) error {
	d := &decision{n: n, watch: protocol.NewWatch(n), seed: params.Seed(n), own: newOwnPlanner(n)}
	d.planner.service = node.NewAsker[msgs.ChooseRequest, msgs.ChooseResponse](n, protocol.Choose)
	d.policy = params.Wants(n)
	declarePolicy(n, &d.policy, func() []string { return d.activityNames }, d.onPolicy)
	d.labels = newUnperceived(n, d.policy)
	d.activities = node.Advertise[*msgs.MotorActivity](n, protocol.MotorActivity, protocol.Sending)
	d.choices = node.Advertise[*msgs.Choice](n, protocol.Choice, protocol.Sending)
	d.policies = node.Advertise[*rosmsgs.String](n, protocol.StandingPolicy, protocol.Latched)
	d.pause.looks = node.Advertise[*msgs.MotorActivity](n, protocol.Look, protocol.Receiving)
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, d.onMemoryInfo)
	node.Subscribe(n, protocol.Proprioception, protocol.Receiving, d.onProprioception)
	// Last, as on ROS 2 messages that wait together are handled in this order.
	d.situations = node.Subscribe(n, protocol.Situation, protocol.Receiving, d.onSituation)
	d.watch.Await(d.situations, 0)
	d.watch.Describe("search", d.describeSearch)
	d.retry = n.AfterWall(pauseWhenFailed, d.decide)
	d.retry.Stop()
	d.doubts = newDoubts(n, d.decide)

	if _, err := protocol.PolicyText(d.policy); err != nil {
		return params.Blame(n, err)
	}
	n.OnStart(d.adoptPolicy)
	return d.setUpGoal()
}

func (d *decision) adoptPolicy() error {
	policy := d.policy
	whole, err := protocol.PolicyText(policy)
	if err != nil {
		return err
	}
	d.policies.Publish(&rosmsgs.String{Data: whole})
	policy.GoalMoves = 0 // this node counts them
	d.policyText, err = protocol.PolicyText(policy)
	return err
}

// onPolicy follows a change of a parameter. No move is sent that was chosen without it.
func (d *decision) onPolicy() {
	d.n.Fail(d.adoptPolicy())
	if limits := limitsOf(d.policy); !reflect.DeepEqual(limits, d.backup.limits) {
		d.backup.limits, d.outdated = limits, true
		d.labels.wantGuarded(d.policy.Never)
		d.backUp()
	}
	d.reconsider()
}

func (d *decision) onSituation(s *msgs.Situation) {
	tick := protocol.Tick{Run: s.Run, Step: s.Step}
	if !d.planner.present || d.unanswered != nil { // another memory node may have taken over
		d.planner.present, d.planner.imagines = protocol.HasPlanner(d.n), protocol.HasFullMemoryNode(d.n)
	}
	if reason := d.cursor.Check(tick); reason != "" {
		protocol.Drop(d.n, protocol.Situation, tick, reason)
		if reason == protocol.Duplicate {
			d.answerAgain()
		}
		return
	}
	present, err := readSituation(s)
	if len(s.Predictions) == 0 && !d.planner.present {
		err = errors.New("it has no predictions")
	}
	if err != nil {
		protocol.Drop(d.n, protocol.Situation, tick, protocol.Malformed(err))
		return
	}
	if tick.Run != d.cursor.Run && present.listsAll() && (d.activityNames == nil || !d.planner.imagines) {
		d.adoptActivities(present.activityNames())
	}
	d.cursor.Advance(tick)
	if d.present.Situation != nil { // the first may be a repeat, which [decision.inherit] allows for
		d.pause.reading = fresh
	}
	d.present, d.answer = present, nil
	d.forgetSearch()
	d.decide()
	d.labels.observe(s, d.goal.features)
}

// answerAgain is for a repeated situation, which means that the motor node has heard nothing.
func (d *decision) answerAgain() {
	switch {
	case d.pause.reading == renewing:
		d.lookAgain()
	case d.answer == nil:
	case d.outdated:
		d.answer = nil
		d.decide()
	default:
		d.activities.Publish(d.answer)
	}
}

// onProprioception begins an episode after a move that was cut short, which may have ended anywhere.
func (d *decision) onProprioception(p *msgs.MotorActivity) {
	if p.Result == msgs.MotorActivityInterrupted {
		d.interrupted = protocol.Tick{Run: p.Run, Step: p.Step}
	}
}

// onMemoryInfo also hears of each change to the memory that no move has brought about.
func (d *decision) onMemoryInfo(info *msgs.MemoryInfo) {
	if len(info.Activities) > 0 {
		d.adoptActivities(info.Activities)
	}
	// Only now is it known whether the parameters' labels must be sound atoms.
	d.n.Fail(d.n.Blame("avoid", d.checkGoal(nil)))
	d.n.Fail(d.n.Blame("goal", d.checkGoal(d.backup.parameter)))
	if d.isLimited() && d.answer == nil {
		d.goal.serial++ // or the planner would repeat its answer
		d.reconsider()
	}
}

// adoptActivities stops the node if a cost or a guard is for none of them.
func (d *decision) adoptActivities(names []string) {
	if !slices.Equal(names, d.activityNames) {
		objects := label.WithObjects(names)
		d.activityNames, d.labels.objects, d.doubts.objects = names, objects, objects
		d.n.Fail(checkActivities(d.n, d.policy, names))
	}
}

func (d *decision) describeSearch(s *protocol.Status) {
	switch why := d.pause.why; {
	case d.unanswered != nil:
		s.Fail("waiting for the memory's predictions: " + d.unanswered.Error())
	case why != "" && d.isIdle():
		s.Message = why
	case why != "":
		s.Warn(why)
	case d.goal.state.holds():
		s.Message = "waiting for the next goal, as wait_at_goal is true"
	case d.goal.status == snnagent.PlanCutShort:
		s.Warn("cut short by search_limit")
	}
	s.Value("goal", label.Bracket(d.goal.features))
	s.Value("status", d.goal.status)
	s.Value("moves left", len(d.goal.moves))
}
