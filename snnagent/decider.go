package snnagent

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// Mode is the reason for a choice.
type Mode string

// The paper's two modes, and a third for goals.
const (
	// Exploration takes the activity that is least familiar, and of those the least certain.
	Exploration Mode = "exploration"
	// Exploitation takes the activity that is surest to lead to what is sought.
	Exploitation Mode = "exploitation"
	// Planning takes the next move of a [Plan].
	Planning Mode = "planning"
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
	seed    uint64
	pursuit pursuit
	past    past

	// working space
	predictions []Prediction // from the present situation
	search      search
	outlook     []Imagined
	valuation   valuation
	costs       []float64 // by activity
	harmful     []bool    // by imagined situation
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
	if err := policy.check(); err != nil {
		return err
	}
	if d.pursuit.Status == PlanFollowing && !slices.Equal(policy.Avoid, d.policy.Avoid) {
		d.pursuit.Status, d.pursuit.Moves = PlanPending, nil
	}
	policy.Seek, policy.Avoid = slices.Clone(policy.Seek), slices.Clone(policy.Avoid)
	policy.Costs = maps.Clone(policy.Costs)
	d.policy = policy
	return nil
}

// BeginEpisode forgets the recent past, as when the agent has been put somewhere else. The goal stays.
func (d *Decider) BeginEpisode() {
	d.past.forget()
	d.pursuit = pursuit{Plan: Plan{Goal: d.pursuit.Goal, Status: d.pursuit.Status}}
	if d.pursuit.active() {
		d.pursuit.Status = PlanPending
	}
}

// Choose picks the move of a step (chooseAMove). The slices in its result are
// valid until the next call. After an error from the memory it can be called
// again for the same step, and then chooses as it would have.
func (d *Decider) Choose(step uint64, situation []string, memory Predictor) (Choice, error) {
	var err error
	d.predictions, err = memory.PredictAll(situation, d.predictions)
	if err != nil {
		return Choice{}, err
	}
	if len(d.predictions) == 0 {
		return Choice{}, errors.New("there is no prediction to choose from")
	}
	rng := random.New(d.seed, random.Decision, step)
	explore := rng.Chance(d.policy.ExplorationShare)
	for d.pursuit.active() || explore && d.policy.Curiosity {
		imagined, err := d.imagine(step, situation, memory, cmp.Or(d.policy.SearchLimit, imaginingLimit))
		if err != nil {
			return Choice{}, err
		}
		if !imagined {
			break
		}
		if !d.pursuit.active() || !d.believesGoalHolds() {
			return d.chooseByProspect(step, &rng)
		}
		d.pursuit.reach()
	}
	d.pursuit.notice(situation)
	if d.pursuit.active() {
		move, err := d.pursue(step, situation, memory)
		if err != nil {
			return Choice{}, err
		}
		if move >= 0 {
			return Choice{Planning, d.predictions[move]}, nil
		}
		explore = true
	}
	if explore {
		return d.explore(situation, memory, &rng)
	}
	return Choice{Exploitation, d.predictions[d.mostAppealing(&rng, d.exploiting)]}, nil
}

// notice ends the pursuit as soon as a move has reached the goal. It judges as the next
// choice would, which would else find the goal reached and move on in one step.
func (d *Decider) notice(nextStep uint64, reading []string, memory Predictor) error {
	if !d.pursuit.active() {
		return nil
	}
	switch imagined, err := d.imagine(nextStep, reading, memory, 0); {
	case err != nil:
		return err
	case !imagined:
		d.pursuit.notice(reading)
	case d.believesGoalHolds():
		d.pursuit.reach()
	}
	return nil
}

// mostAppealing returns the index of the best of the present predictions, by lot among equals.
func (d *Decider) mostAppealing(rng *random.Source, rate func(*Prediction) appeal) int {
	chosen, best, ties := 0, appeal{novelty: math.Inf(-1)}, 0
	for i := range d.predictions {
		switch a := rate(&d.predictions[i]); {
		case cmp.Or(cmp.Compare(a.novelty, best.novelty), a.class-best.class, cmp.Compare(a.degree, best.degree)) > 0:
			chosen, best, ties = i, a, 1
		case a == best:
			ties++
			if rng.IntN(ties) == 0 {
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
	avoided := surest(p, d.policy.Avoid)
	if p.Fails {
		avoided = max(avoided, p.FailureConfidence)
	}
	sought := surest(p, d.policy.Seek)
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

func surest(p *Prediction, features []string) (confidence float64) {
	for _, feature := range features {
		confidence = max(confidence, p.Confidence(feature))
	}
	return confidence
}
