package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/snn-agent/snn-ros/cmd/snnagent/internal/report"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/experiment"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

type experimentCommand struct {
	Name string `arg:"" help:"1, 2 or 3 from the paper; maze, xor, laws or rooms beyond it."`

	Trials     *int    `placeholder:"N" help:"Trials to average (default: 50)."`
	Steps      *int    `placeholder:"N" help:"Steps in a trial (default: 65536; 7048 in experiment 3; 2000 beyond the paper)."`
	Seed       uint64  `default:"1" placeholder:"N" help:"Seed of all trials (default: ${default})."`
	Plasticity string  `default:"paper" placeholder:"NAME" help:"Learning rule (default: ${default})."`
	Miss       float64 `placeholder:"P" help:"Chance that the sensors miss a feature, from 0 to 1."`
	Baseline   string  `placeholder:"NAME" help:"Test table, nearest or perceptron in place of the memory, on the same steps."`
	Curiosity  bool    `help:"Explore by curiosity, which minds risk."`
	Ways       bool    `help:"Also test the paths between the named cells."`
	Map        string  `placeholder:"FILE" help:"Map or world for maze (default: the one that ships)."`
	Out        string  `type:"path" placeholder:"DIR" help:"Folder for results.csv and the plots."`

	Param []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, or of decision's policy. It overrules a flag of its name."`
	output
}

func (*experimentCommand) Help() string {
	return `Experiments:

  1      the agent lives in room 1, and is tested in both rooms
  2      the door opens
  3      then Sound moves
  maze   every move in a maze, and the way to its food
  xor    an effect that follows from one of two cues but not from both
  laws   logical laws, drawn at random
  rooms  rooms and features, drawn at random

Examples:

  snnagent experiment 1 --trials 10 --steps 4096
  snnagent experiment 3 --out results
  snnagent experiment 1 -p paper.feature_threshold:=40 -p action_neurons:=800
  snnagent experiment 1 --plasticity evidence --miss 0.1 --steps 4096
  snnagent experiment maze --plasticity evidence --map maze5.txt
  snnagent experiment xor --baseline perceptron`
}

func (c *experimentCommand) options() (experiment.Options, error) {
	options := experiment.StudyOptions(experiment.Study(c.Name))
	if number, err := strconv.Atoi(c.Name); err == nil {
		options = experiment.DefaultOptions(number)
	}
	options.Baseline, options.Curiosity, options.Ways = experiment.Baseline(c.Baseline), c.Curiosity, c.Ways
	options.Seed, options.Miss, options.Memory.Plasticity = c.Seed, c.Miss, snnagent.Plasticity(c.Plasticity)
	if c.Trials != nil {
		options.Trials = *c.Trials
	}
	if c.Steps != nil {
		options.Steps = *c.Steps
	}
	if c.Map != "" || options.Study == experiment.Maze {
		var err error
		options.Maze, err = gridworld.Load(cmp.Or(c.Map, userfile.Builtin+"/config/worlds/maze.txt"), userfile.ReadFile)
		if err != nil {
			return options, err
		}
	}
	if err := options.Check(); err != nil {
		return options, usage.Errorf("%w", err)
	}
	err := setParameters(&options, c.Param)
	return options, err
}

func (c *experimentCommand) Run(ctx context.Context) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	if c.Out != "" { // before the work, not after it
		if err := wholefile.CheckFolder(c.Out); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	bar := newBar(int64(options.Trials), "trials")
	options.Progress = func() { _ = bar.Add(1) } // a bar that cannot be drawn harms no run
	rows, err := experiment.Run(ctx, options)
	_ = bar.Finish()
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted before all trials had ended")
	}
	if err != nil {
		return err
	}
	report := report.Report{Options: options, Changed: c.Param, Results: rows}
	if err := c.print(report); err != nil || c.Out == "" {
		return err
	}
	paths, err := report.WriteFolder(c.Out)
	for _, path := range paths {
		fmt.Fprintln(os.Stderr, "wrote", path)
	}
	return err
}
