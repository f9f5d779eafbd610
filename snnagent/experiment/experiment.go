// Package experiment repeats the three experiments of the paper.
//
//  1. The agent lives in room 1 with the door closed, and is tested in both rooms.
//  2. The same, but the door opens after step 2048.
//  3. The door opens, and later Sound moves, which turns one law into another.
//
// A [Study] goes beyond the paper, and a [Baseline] gives figures to compare with.
package experiment

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// Options describe a run. Start from [DefaultOptions] or [StudyOptions].
type Options struct {
	// A run has either an Experiment, from 1 to 3, or a Study.
	Experiment int   `json:"experiment"`
	Study      Study `json:"study,omitempty"`
	// Maze is the world of the study of that name.
	Maze   *gridworld.Scenario `json:"-"`
	Trials int                 `json:"trials" default:"50" range:"1,10000"`
	// Steps is the length of a trial.
	Steps int `json:"steps" default:"65536" range:"1,100000000"`
	// Miss is the chance that the sensors miss a feature. Tests have none missing.
	Miss   float64         `json:"miss" default:"0" range:"0,1"`
	Seed   uint64          `json:"seed"`
	Memory snnagent.Config `json:"memory"`
	// Baseline, if it is set, is tested in place of the memory.
	Baseline Baseline `json:"baseline,omitempty"`
	// Policy, if it is set, is the agent's in place of the default. The tests keep the default.
	Policy *snnagent.Policy `json:"policy,omitempty"`
	// Curiosity turns on that of the policy.
	Curiosity bool `json:"curiosity"`
	// Ways adds [ShortestWays] to the last test of an experiment.
	Ways bool `json:"ways"`
	// Progress, if it is set, hears of each finished trial, from one goroutine at a time.
	Progress func() `json:"-"`
}

// DefaultOptions returns the paper's protocol for an experiment.
func DefaultOptions(experiment int) Options {
	options := Options{Seed: 1, Memory: snnagent.DefaultConfig()}
	setting.SetDefaults(&options)
	options.Experiment = experiment
	if experiment == 3 {
		options.Steps = storySteps
	}
	return options
}

// Check says what is wrong with the options, if anything.
func (o Options) Check() error {
	if err := setting.Check(&o); err != nil {
		return err
	}
	switch {
	case o.Study == "" && (o.Experiment < 1 || o.Experiment > 3):
		return setting.Errorf("experiment", "%d is not from 1 to 3", o.Experiment)
	case o.Study != "" && studies[o.Study] == nil:
		return setting.Errorf("experiment", "there is no %.40q%s", o.Study, suggest.Hint(string(o.Study), append(namesOf(studies), "1", "2", "3")))
	case o.Study != "" && o.Experiment != 0:
		return setting.Errorf("study", "a run cannot be both %q and experiment %d", o.Study, o.Experiment)
	case o.Study != "" && o.Ways:
		return setting.Errorf("ways", "only experiments 1 to 3 have named cells to test")
	case o.Baseline != "" && baselines[o.Baseline] == nil:
		return setting.Errorf("baseline", "there is no baseline %.40q%s", o.Baseline, suggest.Hint(string(o.Baseline), namesOf(baselines)))
	case o.Experiment == 3 && o.Steps > maxStorySteps:
		return setting.Errorf("steps", "experiment 3 tests every %d steps, and takes at most %d", storyInterval, maxStorySteps)
	}
	if err := o.checkMaze(); err != nil {
		return err
	}
	if _, err := snnagent.NewDecider(o.policy(), o.Seed); err != nil {
		return err
	}
	_, err := snnagent.NewMemory(o.Memory, o.Seed)
	return err
}

func (o Options) policy() snnagent.Policy {
	policy := snnagent.DefaultPolicy()
	if o.Policy != nil {
		policy = *o.Policy
	}
	policy.Curiosity = policy.Curiosity || o.Curiosity
	return policy
}

func namesOf[Name ~string, V any](byName map[Name]V) (names []string) {
	for name := range byName {
		names = append(names, string(name))
	}
	slices.Sort(names)
	return names
}

// Run runs the trials on all cores, and returns their means. The result does not
// depend on the number of cores.
func Run(ctx context.Context, options Options) (Results, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	run := runTrial
	if options.Study != "" {
		run = studies[options.Study]
	}
	trials := make([]Results, options.Trials)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var progress sync.Mutex
	for i := range trials {
		group.Go(func() (err error) {
			seeds := random.New(options.Seed, random.Trial, uint64(i))
			trials[i], err = run(ctx, options, seeds.Uint64())
			if err != nil {
				return fmt.Errorf("trial %d: %w", i+1, err)
			}
			if options.Progress != nil {
				progress.Lock()
				defer progress.Unlock()
				options.Progress()
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return mean(trials), nil
}

// mean relies on every trial having the same rows in the same order.
func mean(trials []Results) Results {
	means := trials[0]
	for i := range means {
		for _, trial := range trials[1:] {
			means[i].Value += trial[i].Value
		}
		means[i].Value /= float64(len(trials))
	}
	return means
}
