package experiment

import (
	"context"
	"fmt"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/baseline"
)

// Baseline names a simple learner that is tested in place of the memory. It
// learns from the very steps of the agent, whose memory still chooses them.
type Baseline string

const (
	// Table repeats the last outcome of the very same situation.
	Table Baseline = "table"
	// Nearest predicts what the known situations at the least Hamming distance agree on.
	Nearest Baseline = "nearest"
	// Perceptron has one linear unit for each activity and outcome.
	Perceptron Baseline = "perceptron"
)

var baselines = map[Baseline]func(activities []string) *baseline.Learner{
	Table: baseline.Table, Nearest: baseline.Nearest, Perceptron: baseline.Perceptron,
}

// life is one agent in one trial, and what has been measured of it.
type life struct {
	experiment int
	seed       uint64
	agent      *snnagent.Agent
	memory     *snnagent.Memory
	baseline   *baseline.Learner // or nil
	steps      int
	results    Results
}

func newLife(options Options, body snnagent.Body, seed uint64) (*life, error) {
	memory, err := snnagent.NewMemory(options.Memory, seed)
	if err != nil {
		return nil, err
	}
	decider, err := snnagent.NewDecider(options.policy(), seed)
	if err != nil {
		return nil, err
	}
	l := &life{experiment: options.Experiment, seed: seed, agent: snnagent.NewAgent(memory, decider, body), memory: memory}
	if options.Baseline != "" {
		l.baseline = baselines[options.Baseline](options.Memory.ActivityNames())
	}
	return l, nil
}

// liveUntil makes steps, and tells observe, which may be nil, of each.
func (l *life) liveUntil(ctx context.Context, steps int, observe func(snnagent.Step) error) error {
	for ; l.steps < steps; l.steps++ {
		if l.steps%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		step, err := l.agent.Step()
		if err != nil {
			return err
		}
		if step.Mode == snnagent.Waiting {
			return fmt.Errorf("after step %d the policy allows no move", l.steps)
		}
		if l.baseline != nil {
			l.baseline.Learn(step.Experience)
		}
		if observe != nil {
			if err := observe(step); err != nil {
				return err
			}
		}
	}
	return nil
}

// subject is the learner that is tested.
func (l *life) subject() snnagent.Predictor {
	if l.baseline != nil {
		return l.baseline
	}
	return l.memory
}

func (l *life) predict(situation []string, activity string) (snnagent.Prediction, error) {
	if l.baseline != nil {
		return l.baseline.Predict(situation, activity), nil
	}
	return l.memory.Predict(situation, activity)
}

func (l *life) record(room int, metric Metric, feature string, value float64) {
	l.results = append(l.results, Row{Key{l.experiment, l.steps, room, metric, feature}, value})
}
