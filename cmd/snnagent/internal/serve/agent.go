package serve

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/snn-agent/snn-ros/snnagent"
)

// store is a memory that knows when it needs saving.
type store interface {
	Memory() *snnagent.Memory
	Learn(snnagent.Experience) error
	Tell(law string) error
	Forget(activity string) error
}

// decider is a [*snnagent.Decider].
type decider interface {
	SetGoal(features ...string) error
	SetPolicy(snnagent.Policy) error
	BeginEpisode()
	Choose(step uint64, situation []string, memory snnagent.Predictor) (snnagent.Choice, error)
	Plan() snnagent.Plan
}

// agent carries out requests. One that it refuses has changed nothing.
type agent struct {
	store   store
	decider decider
	policy  snnagent.Policy // as the parameters and the request set gave it
	log     *slog.Logger

	step        uint64   // choices made so far
	goal, avoid []string // of the last act, sorted
	// guardsChecked means that the client has been told of any unknown labels in the guards.
	guardsChecked bool
	// A client may read only some kinds of answer, so each kind tells of a full memory.
	learned, predicted, acted reminder
}

// The answers.
type (
	done struct {
		Warnings []string `json:"warnings,omitempty"`
	}
	refusal struct {
		Error string `json:"error"`
	}
	prediction struct {
		Fails       bool      `json:"fails"`
		Features    []string  `json:"features"`
		Confidences []float64 `json:"confidences"`
		Chance      float64   `json:"chance"`
		Warnings    []string  `json:"warnings,omitempty"`
	}
	choice struct {
		Activity *string       `json:"activity"`
		Mode     snnagent.Mode `json:"mode"`
		Why      string        `json:"why,omitempty"`
		Warnings []string      `json:"warnings,omitempty"`
	}
	plan struct {
		Found      bool     `json:"found"`
		Activities []string `json:"activities"`
		Chance     float64  `json:"chance"`
		Warnings   []string `json:"warnings,omitempty"`
	}
	noPlan struct {
		Found    bool     `json:"found"`
		Why      string   `json:"why"`
		Warnings []string `json:"warnings,omitempty"`
	}
	departure struct {
		snnagent.Departure
		Text string `json:"text"`
	}
	departureList struct {
		Departures []departure `json:"departures"`
	}
	lawList struct {
		Laws []string `json:"laws"`
	}
)

func (a *agent) answer(line []byte) any {
	r, err := parse(line)
	if err != nil {
		return refusal{err.Error()}
	}
	answer, err := operations[r.op].run(a, r)
	if err != nil {
		return refusal{err.Error()}
	}
	return answer
}

func (a *agent) learn(r *request) (any, error) {
	if r.after == nil && !r.failed {
		return nil, errors.New(`the key "after" is missing; only a move that failed may leave it out`)
	}
	if r.failed { // the memory would not look at it
		if err := a.store.Memory().Check(r.after); err != nil {
			return nil, fmt.Errorf("after the move: %w", err)
		}
	}
	if err := a.store.Learn(snnagent.Experience{Before: r.before, Activity: r.activity, Failed: r.failed, After: r.after}); err != nil {
		return nil, err
	}
	warnings := a.learned.due(a.store.Memory())
	for _, warning := range warnings {
		a.log.Warn(warning)
	}
	return done{warnings}, nil
}

func (a *agent) predict(r *request) (any, error) {
	p, err := a.store.Memory().Predict(r.situation, r.activity)
	if err != nil {
		return nil, err
	}
	return prediction{p.Fails, p.Features, p.Confidences, p.Chance, a.predicted.due(a.store.Memory())}, nil
}

func (a *agent) complete(r *request) (any, error) {
	return a.store.Memory().Complete(r.situation)
}

func (a *agent) episode(*request) (any, error) {
	a.store.Memory().BeginEpisode()
	a.decider.BeginEpisode()
	if a.policy.GoalMoves > 0 { // each episode is a new attempt
		return done{}, a.decider.SetGoal(a.goal...)
	}
	return done{}, nil
}

func (a *agent) tell(r *request) (any, error) { return done{}, a.store.Tell(r.law) }

func (a *agent) forget(r *request) (any, error) { return done{}, a.store.Forget(r.activity) }

func (a *agent) diff(*request) (any, error) {
	list := departureList{Departures: []departure{}}
	for _, d := range a.store.Memory().Diff() {
		list.Departures = append(list.Departures, departure{d, d.String()})
	}
	return list, nil
}

func (a *agent) laws(*request) (any, error) {
	list := lawList{Laws: []string{}}
	for _, law := range a.store.Memory().Laws() {
		list.Laws = append(list.Laws, law.String())
	}
	return list, nil
}
