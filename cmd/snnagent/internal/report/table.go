package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

// Report is one run of an experiment.
type Report struct {
	Options experiment.Options `json:"options"`
	// Changed has the parameters that the user gave, as NAME:=VALUE.
	Changed []string           `json:"changed,omitempty"`
	Results experiment.Results `json:"results"`
}

// String sets the figures beside the paper's.
func (r Report) String() string {
	var text strings.Builder
	options := r.Options
	t := tables{experiment: options.Experiment, ours: r.Results, paper: experiment.Published()}
	t.out = tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(t.out, r.title())
	switch {
	case options.Study == experiment.Maze:
		t.maze()
	case options.Study != "":
		t.exams()
	case options.Experiment == 3:
		t.soundRule()
	default:
		t.recall()
		t.tests(1)
		t.tests(2)
		fmt.Fprintln(t.out)
		if r.asInThePaper() {
			t.gaps()
		}
		harmful, _ := r.Results.Value(experiment.Key{Experiment: options.Experiment, Steps: options.Steps, Metric: experiment.HarmfulMoves})
		fmt.Fprintf(t.out, "Of all moves, %.1f%% failed or ended on KO.\n", harmful)
	}
	if share, found := r.Results.Value(experiment.Key{Experiment: options.Experiment, Steps: options.Steps, Room: 1, Metric: experiment.ShortestWays}); found {
		fmt.Fprintf(t.out, "\nFrom one named cell to another, %.2f%% of the walks took a shortest allowed path.\n", share)
	}
	t.out.Flush()
	return text.String()
}

func (r Report) title() string {
	o := r.Options
	title := fmt.Sprintf("Experiment %s: means of %d trials of %d steps, seed %d, plasticity %s", r.name(), o.Trials, o.Steps, o.Seed, o.Memory.Plasticity)
	if o.Maze != nil {
		title += ", map " + o.Maze.Name
	}
	if o.Curiosity {
		title += ", curiosity"
	}
	if o.Miss > 0 {
		title += fmt.Sprintf(", sensors miss %g%%", 100*o.Miss)
	}
	if len(r.Changed) > 0 {
		title += "\nChanged: " + strings.Join(r.Changed, " ")
	}
	if o.Baseline != "" {
		title += fmt.Sprintf("\nThe predictions are those of the baseline %s, which learned from the same steps.", o.Baseline)
	}
	return title
}

func (r Report) name() string {
	return cmp.Or(string(r.Options.Study), strconv.Itoa(r.Options.Experiment))
}

// asInThePaper tells whether the run has the paper's rule and protocol, so that its distance from the paper means something.
func (r Report) asInThePaper() bool {
	o := r.Options
	return o.Memory.Plasticity == snnagent.Paper && o.Baseline == "" && !o.Curiosity && o.Miss == 0
}

type tables struct {
	out         *tabwriter.Writer
	experiment  int
	ours, paper experiment.Results
}

func (t tables) row(cells ...string) { fmt.Fprintln(t.out, strings.Join(cells, "\t")+"\t") }

// cell gives our figures for some metrics, then the paper's if it has them.
func (t tables) cell(format string, key experiment.Key, metrics ...experiment.Metric) string {
	var ours, paper []string
	key.Experiment = t.experiment
	for _, key.Metric = range metrics {
		value, _ := t.ours.Value(key)
		ours = append(ours, fmt.Sprintf(format, value))
		if value, found := t.paper.Value(key); found {
			paper = append(paper, fmt.Sprintf(format, value))
		}
	}
	if paper == nil {
		return strings.Join(ours, "/")
	}
	return fmt.Sprintf("%s (%s)", strings.Join(ours, "/"), strings.Join(paper, "/"))
}

func (t tables) recall() {
	if t.experiment != 1 {
		return
	}
	fmt.Fprintln(t.out, "\nPredicting a step just after learning it, % (the paper's in brackets)")
	t.row("steps", "correct and complete", "missed features", "prediction errors")
	for _, steps := range checkpoints(t.ours) {
		key := experiment.Key{Steps: steps}
		t.row(fmt.Sprint(steps), t.cell("%.1f", key, experiment.CorrectAndComplete),
			t.cell("%.1f", key, experiment.MissedFeatures), t.cell("%.1f", key, experiment.PredictionErrors))
	}
}

// tests prints the checkpoints of the paper's tables, and the last.
func (t tables) tests(room int) {
	groups := slices.DeleteFunc(experiment.Groups(), func(group string) bool {
		lacking := map[int][]string{1: {"Sound"}, 2: {"Cold", "BoxName"}}
		return t.experiment == 1 && slices.Contains(lacking[room], group) || group == "Sound" && room == 1
	})
	fmt.Fprintf(t.out, "\nRoom %d: hit rate/correctness, %% (the paper's in brackets)\n", room)
	t.row(append([]string{"steps"}, groups...)...)
	all := checkpoints(t.ours)
	for i, steps := range all {
		key := experiment.Key{Experiment: t.experiment, Steps: steps, Room: room, Metric: experiment.HitRate, Feature: "OK"}
		if _, published := t.paper.Value(key); !published && i < len(all)-1 {
			continue
		}
		cells := []string{fmt.Sprint(steps)}
		for _, key.Feature = range groups {
			cells = append(cells, t.cell("%.0f", key, experiment.HitRate, experiment.Correctness))
		}
		t.row(cells...)
	}
}

func (t tables) gaps() {
	gaps := Compare(t.ours)
	if gaps.TestCells > 0 {
		fmt.Fprintf(t.out, "From step %d on, %d hit rates and correctness figures are %.1f points from the paper's on average, and %.1f at worst.\n",
			settled, gaps.TestCells, gaps.Tests, gaps.WorstTest)
	}
	if gaps.RecallCells > 0 {
		fmt.Fprintf(t.out, "The %d post-learning figures are at most %.1f points from the paper's.\n", gaps.RecallCells, gaps.Recall)
	}
}

func (t tables) soundRule() {
	const everyFifth = 5
	fmt.Fprintln(t.out, "\nTrials that predict a wall from Sound alone, % (the paper has only a plot)")
	t.row("steps", "[Sound] + N -> [NorthWall]", "[Sound] + S -> [SouthWall]")
	all := checkpoints(t.ours)
	for i, steps := range all {
		if i%everyFifth == 0 || i == len(all)-1 {
			t.row(fmt.Sprint(steps),
				t.cell("%.0f", experiment.Key{Steps: steps, Feature: "NorthWall"}, experiment.SoundRule),
				t.cell("%.0f", experiment.Key{Steps: steps, Feature: "SouthWall"}, experiment.SoundRule))
		}
	}
}
