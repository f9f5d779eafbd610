package snnagent

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/ground"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/probe"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// objectPlanner is the [planner] for a memory with objects. Its activities cannot be listed, so it leaves the decider just one prediction: that of its move.
type objectPlanner struct {
	*Decider
	own     *Memory
	request ground.Request
	// never has the decider's guards, by activity.
	never   [][]relation.Law
	tracker objects.Tracker
	planner ground.Planner
	// hopeful plans by the hopes that the memory had at some sum of its steps and its version, which both only rise.
	hopeful ground.Planner
	hopes   *probe.Hopes
	hopedAt uint64
	// failedAt is the step since which no plan has been found, or 0.
	failedAt uint64
	// way has what is left of the moves to an experiment, which were found under this version of the laws.
	way            []probe.Step
	wayAt, version uint64
}

// withObjects returns a predictor that is a memory with objects, or else nil.
func withObjects(memory Predictor) *Memory {
	if own, ok := memory.(*Memory); ok && own.objects != nil {
		return own
	}
	return nil
}

// begin finds where the agent is.
func (o *objectPlanner) begin(d *Decider, m *Memory) (err error) {
	o.Decider, o.own = d, m
	r := ground.Request{Guards: o.never, Limit: d.policy.SearchLimit}
	if d.pursuit.active() {
		if r.Goal, err = relation.ParseGoal(d.pursuit.Goal); err != nil {
			return fmt.Errorf("the goal: %w", err)
		}
	}
	for _, item := range d.policy.Avoid {
		avoided, err := relation.ParseGoal([]string{item})
		if err != nil {
			return fmt.Errorf("what is avoided: %w", err)
		}
		if avoided.Literals[0].Negated {
			return fmt.Errorf(`what is avoided: %q has "not", which no plan can heed: forbid the moves that would bring it about, with never`, item)
		}
		r.Avoid = append(r.Avoid, avoided)
	}
	if r.Costs, err = d.policy.shares(d.activities, nil); err != nil {
		return err
	}
	r.Situation, err = o.tracker.Arrive(m.objects, d.step, d.situation, r.Goal.Constants)
	o.request = r
	return err
}

func (o *objectPlanner) forgetPlan() {
	o.planner.Forget()
	o.hopeful.Forget()
	o.tracker.Pardon()
	o.failedAt, o.way, o.hopes = 0, nil, nil
}

func (o *objectPlanner) hasArrived() bool { return o.request.Goal.Holds(o.request.Situation) }

func (o *objectPlanner) pursue() (int, error) {
	o.request.Barred, o.request.Brief, o.request.Long = o.tracker.Barred(o.own.objects), isBrief(o.step, o.failedAt), o.failedAt == 0
	status, steps := o.search(&o.planner, o.own.objects)
	if o.pursuit.Moves = o.pursuit.Moves[:0]; status != plan.Found {
		o.pursuit.Status, o.failedAt = noPlan(status == plan.CutShort), cmp.Or(o.failedAt, o.step)
		return -1, nil
	}
	o.pursuit.Status, o.failedAt = PlanFollowing, 0
	for _, s := range steps {
		o.pursuit.Moves = append(o.pursuit.Moves, Prediction{Activity: s.Activity, Features: s.Features, Confidences: slices.Repeat([]float64{s.Chance}, len(s.Features)), Chance: s.Chance})
	}
	return o.depart(steps[0].Activity)
}

// search finds a plan by what is believed, whose first move the reading allows too.
func (o *objectPlanner) search(p *ground.Planner, k ground.Knowledge) (plan.Status, []ground.Step) {
	for {
		status, steps := p.Plan(k, &o.request)
		if status != plan.Found || !o.isForbidden(steps[0].Activity) {
			return status, steps
		}
		o.request.Barred = append(o.request.Barred, relation.Bar{Activity: steps[0].Activity})
	}
}

func (o *objectPlanner) isForbidden(activity string) bool {
	return o.guards.forbid(o.situation, activity)
}

func (o *objectPlanner) explore() (int, error) {
	s, learner := o.request.Situation, o.own.objects
	if o.pursuit.Status == PlanExploring {
		// A failure may leave the laws as they are, and still dash a hope.
		if now := o.own.steps + learner.Version(); o.hopes == nil || o.hopes.Knowledge != probe.Knowledge(learner) || o.hopedAt != now {
			o.hopes, o.hopedAt = probe.Hope(learner, o.hopes), now
		}
		o.request.Barred, o.request.Long = append(o.request.Barred, o.tracker.Futile(learner)...), false
		if status, steps := o.search(&o.hopeful, o.hopes); status == plan.Found {
			return o.depart(steps[0].Activity)
		}
	}
	// The way's first move is that of the step wayAt.
	if len(o.way) > 0 && o.step == o.wayAt+1 {
		o.way, o.wayAt = o.way[1:], o.step
	}
	if len(o.way) == 0 || o.step != o.wayAt || o.version != learner.Version() || o.way[0].From != s.Key(s.Atoms) || o.isForbidden(o.way[0].Activity) {
		isHarmful := func(s relation.Situation) bool {
			return slices.ContainsFunc(o.request.Avoid, func(avoided relation.Goal) bool { return avoided.Holds(s) })
		}
		o.way = probe.Explore(learner, probe.Request{Situation: s, Guards: o.never, IsForbidden: o.isForbidden, IsHarmful: isHarmful, Repeats: o.tracker.Repeats}, &o.rng)
		o.wayAt, o.version = o.step, learner.Version()
	}
	switch {
	case len(o.way) > 0:
		return o.depart(o.way[0].Activity)
	case len(o.policy.Never) > 0:
		return -1, nil
	}
	return -1, errors.New("no activity can be tried, as the situation has no objects that one could take")
}

// depart notes the move that is chosen.
func (o *objectPlanner) depart(activity string) (int, error) {
	p, err := o.own.Predict(o.situation, activity)
	if err != nil {
		return -1, err
	}
	o.tracker.Depart(activity)
	o.predictions, o.predicted = append(o.predictions[:0], p), true
	return 0, nil
}
