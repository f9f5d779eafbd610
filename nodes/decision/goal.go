package decision

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// goal is what the node knows of the decider's goal.
type goal struct {
	plans  *node.Publisher[*msgs.Plan]
	status snnagent.PlanStatus // as last published
	// pursued is the goal that was last published, until it is reached.
	pursued []string
	// wait is the parameter wait_at_goal, and holding means that it keeps the agent still.
	wait, holding bool
	reach         reach
	backup        backup
}

func (d *decision) setUpGoal() error {
	entries := params.Labels(d.n, "goal", []string{""}, `Features to plan for from the start: "OK, Sound". The service set_goal and the action reach give later goals`)
	d.goal.wait = node.Declare(d.n, node.Param[bool]{
		Name: "wait_at_goal", Description: "Whether the agent stays at a goal until it is given the next, or none; if not, it goes on by its policy",
		OnChange: func(wait bool) {
			d.goal.wait, d.goal.holding = wait, wait && d.goal.holding
			d.retry.Reset(0)
		},
	})
	d.goal.plans = node.Advertise[*msgs.Plan](d.n, protocol.Plan, protocol.Latched)
	node.Serve(d.n, protocol.SetGoal, d.onSetGoal)
	d.n.OnStart(func() error {
		d.publishPlan(d.decider.Plan())
		return nil
	})
	d.n.OnStop(func() error {
		if plan := d.decider.Plan(); len(plan.Goal) > 0 && plan.Status != snnagent.PlanReached {
			d.n.Log().Warn("the goal " + label.Bracket(plan.Goal) + " was not reached")
		}
		return nil
	})

	features, err := splitGoal(entries)
	if err != nil {
		return d.n.Blame("goal", err)
	}
	d.setUpReach()
	d.setUpBackup(label.Set(features))
	return params.Blame(d.n, d.decider.SetGoal(features...))
}

// splitGoal reads the parameter, in which commas part features too.
func splitGoal(entries []string) (features []string, err error) {
	for _, entry := range entries {
		// A launch argument arrives as it was typed, so YAML's marks would become part of a label.
		for _, marks := range []string{"[]", "''", `""`} {
			if len(entry) > 1 && entry[0] == marks[0] && entry[len(entry)-1] == marks[1] {
				return nil, fmt.Errorf("%.60s is taken as it stands; leave out the %s, as in goal:=OK,Sound", entry, marks)
			}
		}
		features = append(features, label.Split(entry)...)
	}
	return features, nil
}

// checkGoal asks a spare decider, so that a refused goal leaves the present one alone.
func (d *decision) checkGoal(features []string) error {
	spare, err := snnagent.NewDecider(d.policy, 0)
	if err != nil {
		return err
	}
	return spare.SetGoal(features...)
}

func (d *decision) onSetGoal(request *msgs.SetGoalRequest) *msgs.SetGoalResponse {
	if err := d.checkGoal(request.Features); err != nil {
		return &msgs.SetGoalResponse{Message: err.Error()}
	}
	d.goal.reach.endAsReplaced(request.Features)
	d.replaceGoal(request.Features, false)
	return &msgs.SetGoalResponse{Success: true}
}

// replaceGoal takes features that have been checked. With hold the agent stays where it is.
func (d *decision) replaceGoal(features []string, hold bool) {
	d.n.Fail(d.decider.SetGoal(features...))
	plan := d.decider.Plan()
	if len(plan.Goal) == 0 {
		d.n.Log().Info("there is no goal now")
	} else {
		d.n.Log().Info("the goal is now " + label.Bracket(plan.Goal))
	}
	d.goal.holding, d.goal.backup.given = hold, true
	d.publishPlan(plan)
	d.goal.reach.report(plan, d.situation())
	d.backUpGoal()
	d.retry.Reset(0)
}

func (d *decision) situation() []string {
	if d.memory.present == nil {
		return nil
	}
	return d.memory.present.Features
}

// trackPlan tells what the last choice made of the goal.
func (d *decision) trackPlan() {
	if d.awaitsBackup() {
		d.goal.holding = true
		return
	}
	if d.goal.status == snnagent.PlanNone || d.goal.status == snnagent.PlanReached {
		return
	}
	plan := d.decider.Plan()
	if plan.Status == snnagent.PlanReached {
		d.goal.holding = d.goal.wait
	}
	if plan.Status != d.goal.status {
		d.logPlan(plan)
	}
	if plan.Status != d.goal.status || plan.Status == snnagent.PlanFollowing {
		d.publishPlan(plan)
	}
	d.goal.reach.progress.choose(d.cursor.Tick)
	d.goal.reach.report(plan, d.situation())
	if d.goal.reach.active || plan.Status == snnagent.PlanReached {
		d.backUpGoal()
	}
}

func (d *decision) logPlan(plan snnagent.Plan) {
	goal, step := label.Bracket(plan.Goal), d.cursor.Step
	switch {
	case plan.Status == snnagent.PlanFollowing:
		d.n.LogEvery(troubleInterval).Info("found a way to the goal "+goal, "step", step, "moves", len(plan.Moves))
	case plan.Status == snnagent.PlanExploring:
		d.n.LogEvery(troubleInterval).Info("exploring, as no way is known to the goal "+goal, "step", step)
	case d.goal.wait:
		d.n.Log().Info("reached the goal "+goal+", and waiting there for a call of "+protocol.SetGoal, "step", step)
	default:
		d.n.Log().Info("reached the goal "+goal, "step", step)
	}
}

func (d *decision) publishPlan(plan snnagent.Plan) {
	var motorFeatures [][]string
	for _, move := range plan.Moves {
		motorFeatures = append(motorFeatures, d.memory.presentMessage(move.Activity).MotorFeatures)
	}
	d.goal.status, d.goal.pursued = plan.Status, plan.Goal
	if plan.Status == snnagent.PlanReached {
		d.goal.pursued = nil
	}
	d.goal.plans.Publish(&msgs.Plan{
		Header: msgs.Header{Stamp: d.n.Stamp()}, Run: d.cursor.Run, Step: d.cursor.Step,
		Goal: plan.Goal, Status: string(plan.Status), Moves: protocol.PredictionMessages(plan.Moves, motorFeatures),
	})
}
