package decision

import (
	"math/rand/v2"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

func (d *decision) setUpGoal() error {
	entries := params.Labels(d.n, "goal", []string{""}, `Features to plan for from the start: "OK, not Sound", or with objects "lies(?x,desk), is_apple(?x)". The service set_goal and the action reach give later goals`)
	d.waitAtGoal = node.Declare(d.n, node.Param[bool]{
		Name: "wait_at_goal", Description: "Whether the agent stays at a goal until it is given the next, or none; if not, it goes on by its policy",
		OnChange: func(wait bool) {
			d.waitAtGoal = wait
			if !wait {
				d.goal.on(released)
			}
			d.retry.Reset(0)
		},
	})
	d.plans = node.Advertise[*msgs.Plan](d.n, protocol.Plan, protocol.Latched)
	node.Serve(d.n, protocol.SetGoal, d.onSetGoal)
	d.n.OnStart(func() error {
		d.publishPlan()
		return nil
	})
	d.n.OnStop(func() error {
		if d.goal.pursued() != nil {
			d.n.Log().Warn("the goal " + label.Bracket(d.goal.features) + " was not reached")
		}
		return nil
	})

	features, err := splitGoal(entries)
	if err != nil {
		return d.n.Blame("goal", err)
	}
	d.setUpReach()
	d.setUpBackup(label.Set(features))
	d.goal.serial = rand.Uint64() // the planner may still have an earlier node's goal
	d.goal.aim(features)
	return params.Blame(d.n, d.checkGoal(features))
}

// splitGoal reads the parameter, in which commas part features too.
func splitGoal(entries []string) (features []string, err error) {
	for _, entry := range entries {
		items, err := label.SplitGoal(entry)
		if err != nil {
			return nil, err
		}
		features = append(features, items...)
	}
	return features, nil
}

// checkGoal accepts or refuses a goal without asking the memory node.
func (d *decision) checkGoal(features []string) error {
	return protocol.CheckAim(d.policy, features, label.WithObjects(d.activityNames))
}

func (d *decision) onSetGoal(request *msgs.SetGoalRequest) *msgs.SetGoalResponse {
	if err := d.checkGoal(request.Features); err != nil {
		return &msgs.SetGoalResponse{Message: err.Error()}
	}
	d.endReach(msgs.ReachResultReplaced, replacedBy(request.Features))
	d.replaceGoal(request.Features, set, progress{})
	return &msgs.SetGoalResponse{Success: true}
}

// replaceGoal takes features that have been checked, how they came, and the moves that were made for them before a restart.
func (d *decision) replaceGoal(features []string, how goalEvent, made progress) {
	d.goal.aim(features)
	d.goal.progress, d.pause.why = made, ""
	d.goal.on(how)
	d.outdated = d.outdated || d.isLimited()
	d.doubts.begin(d.goal.state == serving)
	if len(features) == 0 {
		d.n.Log().Info("there is no goal now")
	} else {
		d.n.Log().Info("the goal is now " + label.Bracket(d.goal.features))
	}
	d.publishPlan()
	d.reportReach()
	d.backUp()
	d.reconsider()
}

// trackPlan tells what a choice has made of the goal. It returns false if that choice is void, as the goal is dropped.
func (d *decision) trackPlan(chosen *msgs.ChooseResponse) (stands bool) {
	g, status, moves := &d.goal, snnagent.PlanStatus(chosen.Status), chosen.Moves
	g.progress.choose(d.cursor.Tick)
	if limit := uint64(d.policy.GoalMoves); limit > 0 && g.progress.Moves >= limit && status != snnagent.PlanReached {
		status, moves = snnagent.PlanGaveUp, nil
	}
	changed := status != g.status
	g.status, g.moves = status, moves
	if changed {
		d.logPlan()
	}
	if changed || status == snnagent.PlanFollowing {
		d.publishPlan()
	}
	switch {
	case status == snnagent.PlanReached:
		d.endGoal(msgs.ReachResultReached, "reached the goal "+label.Bracket(g.features))
	case status == snnagent.PlanGaveUp:
		d.endGoal(msgs.ReachResultGaveUp, protocol.GaveUp(d.policy, g.features))
		d.reconsider()
		return false
	case g.state == serving && waits(chosen):
		why := d.whyWaiting()
		d.n.Log().Warn("the client's goal is aborted, as "+why, "step", d.cursor.Step)
		d.dropReach(msgs.ReachResultNoPlan, why)
		return false
	case g.state == serving, g.state == given && d.policy.GoalMoves > 0:
		d.reportReach()
		d.backUp()
	}
	return true
}

func (d *decision) endGoal(outcome uint8, message string) {
	d.endReach(outcome, message)
	d.goal.on(either(d.waitAtGoal, endedAndHeld, ended))
	d.backUp()
}

// logPlan leaves it to [decision.wait] to tell why there is no move.
func (d *decision) logPlan() {
	goal, step := label.Bracket(d.goal.features), d.cursor.Step
	switch status := d.goal.status; {
	case status == snnagent.PlanFollowing:
		d.n.LogEvery(troubleInterval).Info("found a way to the goal "+goal, "step", step, "moves", len(d.goal.moves))
	case status == snnagent.PlanExploring:
		d.n.LogEvery(troubleInterval).Info("exploring, as no way is known to the goal "+goal, "step", step)
	case status == snnagent.PlanCutShort && !d.policy.NoExploration:
		d.n.LogEvery(troubleInterval).Warn(protocol.CutShort(d.goal.features), "step", step)
	case status == snnagent.PlanGaveUp:
		d.n.Log().Warn(protocol.GaveUp(d.policy, d.goal.features), "step", step)
	case status == snnagent.PlanReached && d.waitAtGoal:
		d.n.Log().Info("reached the goal "+goal+", and waiting there for a call of "+protocol.SetGoal, "step", step)
	case status == snnagent.PlanReached:
		d.n.Log().Info("reached the goal "+goal, "step", step)
	}
}

func (d *decision) publishPlan() {
	d.plans.Publish(&msgs.Plan{
		Header: msgs.Header{Stamp: d.n.Stamp()}, Run: d.cursor.Run, Step: d.cursor.Step,
		Goal: d.goal.features, Status: string(d.goal.status), Moves: d.goal.moves,
	})
}
