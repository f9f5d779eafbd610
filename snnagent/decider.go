package snnagent

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Mode is the reason for a choice.
type Mode string

// The paper's two modes, a third for goals, and a fourth in which there is no move.
const (
	// Exploration takes the activity that is least familiar, and of those the least certain.
	Exploration Mode = "exploration"
	// Exploitation takes the activity that is surest to lead to what is sought.
	Exploitation Mode = "exploitation"
	// Planning takes the next move of a [Plan].
	Planning Mode = "planning"
	// Waiting takes no activity. It comes only of [Policy.NoExploration], or if [Policy.Never] forbids every move.
	Waiting Mode = "waiting"
)

// Choice is a decision, with the prediction for the activity that was chosen.
type Choice struct {
	Mode       Mode
	Prediction Prediction
}

// Predictor is all that a [Decider] knows of the world. A [*Memory] is one.
type Predictor interface {
	// PredictAll predicts every activity, always in the same order. It may
	// overwrite reuse, which is nil or one of its earlier results.
	PredictAll(situation []string, reuse []Prediction) ([]Prediction, error)
}

// Decider is the decision system. A choice follows from the seed, the step, the
// predictions, the goal and the last hundred or so steps.
type Decider struct {
	policy  Policy
	guards  guards
	seed    uint64
	pursuit pursuit

	// Of the present step.
	step       uint64
	situation  []string
	memory     Predictor
	activities []string
	target     target
	// predictions are those of every activity, once they have been predicted. A plan needs only one.
	predictions []Prediction
	predicted   bool
	rng         random.Source

	breadthFirst breadthFirst
	prospector   prospector
	withObjects  objectPlanner
}

// planner is a way to look ahead from the situation of one step. A move is the index of a prediction.
type planner interface {
	// hasArrived tells whether the goal holds.
	hasArrived() bool
	// pursue updates the plan, and returns its first move, or -1 if there is none.
	pursue() (move int, err error)
	// explore returns the move from which there is most to learn, or -1 if all are forbidden.
	explore() (move int, err error)
}

// NewDecider checks the policy.
func NewDecider(policy Policy, seed uint64) (*Decider, error) {
	d := &Decider{seed: seed, pursuit: pursuit{Plan: Plan{Status: PlanNone}}}
	if err := d.SetPolicy(policy); err != nil {
		return nil, err
	}
	return d, nil
}

// SetPolicy checks a policy and adopts it. The goal stays.
func (d *Decider) SetPolicy(policy Policy) error {
	guards, err := parseGuards(policy.Never)
	if err = cmp.Or(policy.check(), err); err != nil {
		return err
	}
	isStricter := !slices.Equal(policy.Avoid, d.policy.Avoid) || !slices.Equal(policy.Never, d.policy.Never)
	if d.pursuit.Status == PlanFollowing && isStricter {
		d.pursuit.Status, d.pursuit.Moves = PlanPending, nil
	}
	if isStricter || !maps.Equal(policy.Costs, d.policy.Costs) || policy.SearchLimit != d.policy.SearchLimit {
		d.forgetPlan()
	}
	policy.Seek, policy.Avoid = slices.Clone(policy.Seek), slices.Clone(policy.Avoid)
	policy.Costs, policy.Never = maps.Clone(policy.Costs), slices.Clone(policy.Never)
	d.policy, d.guards = policy, guards
	return nil
}

func (d *Decider) forgetPlan() {
	d.prospector.forgetPlan()
	d.withObjects.forgetPlan()
}

// BeginEpisode forgets the recent past, as when the agent has been put somewhere else. The goal stays.
func (d *Decider) BeginEpisode() {
	d.forgetPlan()
	d.prospector.past.forget()
	d.withObjects.tracker.Forget()
	d.pursuit = pursuit{Plan: Plan{Goal: d.pursuit.Goal, Status: d.pursuit.Status}, made: d.pursuit.made, madeAt: d.pursuit.madeAt}
	if d.pursuit.active() {
		d.pursuit.Status = PlanPending
	}
}

// Choose picks the move of a step (chooseAMove). The slices in its result are
// valid until the next call. After an error from the memory it can be called
// again for the same step, and then chooses as it would have.
func (d *Decider) Choose(step uint64, situation []string, memory Predictor) (Choice, error) {
	d.step, d.situation, d.memory, d.predicted = step, situation, memory, false
	if err := d.nameActivities(); err != nil {
		return Choice{}, err
	}
	if err := d.checkGuards(); err != nil {
		return Choice{}, err
	}
	d.rng = random.New(d.seed, random.Decision, step)
	explore := d.rng.Chance(d.policy.ExplorationShare) && !d.policy.NoExploration
	var ahead planner
	for ahead == nil && (d.pursuit.active() || explore && (d.policy.Curiosity || withObjects(memory) != nil)) {
		var err error
		if ahead, err = d.look(cmp.Or(d.policy.SearchLimit, imaginingLimit)); err != nil {
			return Choice{}, err
		}
		if d.pursuit.active() && ahead.hasArrived() {
			d.pursuit.reach()
			ahead = nil // it has looked no further than the goal
		} else if d.pursuit.active() && d.policy.GoalMoves > 0 && d.pursuit.madeBefore(step) >= d.policy.GoalMoves {
			d.pursuit.Status, d.pursuit.Moves, ahead = PlanGaveUp, nil, nil
		}
	}
	if ahead != nil {
		return d.follow(ahead)
	}
	if d.policy.NoExploration {
		return Choice{Mode: Waiting}, d.checkSituation()
	}
	if err := d.predictAll(); err != nil {
		return Choice{}, err
	}
	if explore {
		return d.choice(Exploration, d.mostAppealing(d.exploring)), nil
	}
	return d.choice(Exploitation, d.mostAppealing(d.exploiting)), nil
}

func (d *Decider) checkGuards() (err error) {
	if own := withObjects(d.memory); own != nil {
		d.withObjects.never, err = d.guards.byActivity(own.objects.Activities())
		return err
	}
	return d.guards.check(d.activities)
}

func (d *Decider) checkSituation() error {
	if own, ok := d.memory.(*Memory); ok {
		return own.Check(d.situation)
	}
	return nil
}

// choice takes the index of a prediction, or -1 to wait.
func (d *Decider) choice(mode Mode, move int) Choice {
	switch {
	case move < 0:
		return Choice{Mode: Waiting}
	case !d.predicted: // which only a memory's own laws allow
		return Choice{mode, d.prospector.imagination.predict(move)}
	}
	return Choice{mode, d.predictions[move]}
}

// nameActivities takes them from the predictions, unless the memory can name them at less cost.
func (d *Decider) nameActivities() error {
	d.activities = d.activities[:0]
	if own, ok := d.memory.(*Memory); ok {
		for _, activity := range own.config.Activities {
			d.activities = append(d.activities, activity.Name)
		}
		return nil
	}
	if err := d.predictAll(); err != nil {
		return err
	}
	for i := range d.predictions {
		d.activities = append(d.activities, d.predictions[i].Activity)
	}
	return nil
}

// predictAll asks the memory once in a step.
func (d *Decider) predictAll() (err error) {
	if d.predicted {
		return nil
	}
	d.predictions, err = d.memory.PredictAll(d.situation, d.predictions)
	if err == nil && len(d.predictions) == 0 {
		err = errors.New("there is no prediction to choose from")
	}
	d.predicted = err == nil
	return err
}

// look returns the planner that suits a memory. With a limit of 0 it need only tell where the agent is.
func (d *Decider) look(limit int) (planner, error) {
	if own := withObjects(d.memory); own != nil {
		return &d.withObjects, d.withObjects.begin(d, own)
	}
	if d.target.read(nil, nil, nil); d.pursuit.active() {
		d.target.read(d.pursuit.Goal, d.situation, d.memory)
	}
	if knowsChances, err := d.prospector.begin(d, limit); knowsChances || err != nil {
		return &d.prospector, err
	}
	d.breadthFirst.Decider = d
	return &d.breadthFirst, nil
}

// follow takes the plan's move if there is a goal and a plan for it, and else explores.
func (d *Decider) follow(ahead planner) (_ Choice, err error) {
	mode, move := Planning, -1
	if d.pursuit.active() {
		move, err = ahead.pursue()
	}
	if move < 0 && err == nil && !d.policy.NoExploration {
		mode = Exploration
		move, err = ahead.explore()
	}
	if err != nil {
		return Choice{}, err
	}
	if p := &d.pursuit; move >= 0 && p.active() {
		p.made, p.madeAt = p.madeBefore(d.step)+1, d.step
	} else if p.Status == PlanExploring {
		p.Status = PlanNoWay
	}
	return d.choice(mode, move), nil
}

// notice ends the pursuit as soon as a move has reached the goal. It judges as the next
// choice would, which would else find the goal reached and move on in one step.
func (d *Decider) notice(nextStep uint64, reading []string, memory *Memory) error {
	if !d.pursuit.active() {
		return nil
	}
	d.step, d.situation, d.memory, d.predicted = nextStep, reading, memory, false
	ahead, err := d.look(0)
	if err == nil && ahead.hasArrived() {
		d.pursuit.reach()
	}
	return err
}

// mostAppealing returns the index of the best of the present predictions, by lot among equals, or -1 if all are forbidden.
func (d *Decider) mostAppealing(rate func(*Prediction) appeal) int {
	chosen, best, ties := -1, appeal{novelty: math.Inf(-1)}, 0
	for i := range d.predictions {
		switch a := rate(&d.predictions[i]); {
		case d.guards.forbid(d.situation, d.predictions[i].Activity):
		case chosen < 0, cmp.Or(cmp.Compare(a.novelty, best.novelty), a.class-best.class, cmp.Compare(a.degree, best.degree)) > 0:
			chosen, best, ties = i, a, 1
		case a == best:
			ties++
			if d.rng.IntN(ties) == 0 {
				chosen = i
			}
		}
	}
	return chosen
}

func (d *Decider) exploiting(p *Prediction) appeal { return d.appeal(Exploitation, p) }

func (d *Decider) exploring(p *Prediction) appeal {
	a := d.appeal(Exploration, p)
	a.novelty = -p.Familiarity
	return a
}

// appeal orders activities: by novelty, then by class, then by degree.
type appeal struct {
	novelty float64
	class   int
	degree  float64
}

// appeal is ratePredictions and makeAChoice in one. The paper's OK and KO exclude
// each other; where sought and avoided features come together, the avoided count.
func (d *Decider) appeal(mode Mode, p *Prediction) appeal {
	avoided := d.surest(p, d.policy.Avoid)
	if p.Fails {
		avoided = max(avoided, p.FailureConfidence)
	}
	sought := d.surest(p, d.policy.Seek)
	switch {
	case p.Fails || avoided > 0:
		return appeal{class: -1, degree: -avoided}
	case sought == 0: // undecided
		return appeal{}
	case mode == Exploration:
		return appeal{class: -1, degree: -sought}
	default:
		return appeal{class: 1, degree: sought}
	}
}

// surest is the greatest confidence in any of some features. With objects, they may have variables.
func (d *Decider) surest(p *Prediction, features []string) (confidence float64) {
	hasObjects := withObjects(d.memory) != nil
	for _, feature := range features {
		confidence = max(confidence, p.Confidence(feature))
		for i := 0; hasObjects && i < len(p.Confidences); i++ {
			if p.Confidences[i] > confidence && relation.Describes(feature, p.Features[i]) {
				confidence = p.Confidences[i]
			}
		}
	}
	return confidence
}
