package gridworld

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// summary is the node's result. Its figures are percentages.
type summary struct {
	World  string         `json:"world"`
	Steps  uint64         `json:"steps"`
	Phases []phaseSummary `json:"phases"`
	// Unscored counts the steps whose choice was not heard.
	Unscored uint64 `json:"unscored_steps,omitempty"`

	sought, avoided string // the headings of their columns
	misread         bool   // the sensors have faults
}

type phaseSummary struct {
	Name      string `json:"name"`
	FirstStep uint64 `json:"first_step"`
	LastStep  uint64 `json:"last_step"`

	Exact       float64 `json:"exact"`
	HitRate     float64 `json:"hit_rate"`
	Correctness float64 `json:"correctness"`

	ExploitingMoves int     `json:"exploiting_moves"`
	Sought          float64 `json:"sought"`
	Avoided         float64 `json:"avoided"`
	Failed          float64 `json:"failed"`
}

func (b *scoreboard) summary(scenario *gridworld.Scenario) summary {
	s := summary{
		World: scenario.Name, Steps: b.world.Steps(), Unscored: b.world.Steps(), Phases: []phaseSummary{},
		sought:  cmp.Or(strings.Join(b.wants.Seek, "/"), "sought"),
		avoided: cmp.Or(strings.Join(b.wants.Avoid, "/"), "avoided"),
		misread: scenario.Miss > 0 || scenario.False > 0,
	}
	for _, p := range b.phases {
		s.Unscored -= uint64(p.predictions.Steps)
		ended := p.exploited
		s.Phases = append(s.Phases, phaseSummary{
			Name: p.name, FirstStep: p.first, LastStep: p.last,
			Exact: p.predictions.ExactShare(), HitRate: p.predictions.HitRate(), Correctness: p.predictions.Correctness(),
			ExploitingMoves: ended.Moves, Sought: score.Percent(ended.Sought, ended.Moves),
			Avoided: score.Percent(ended.Avoided, ended.Moves), Failed: score.Percent(ended.Failed, ended.Moves),
		})
	}
	return s
}

func (s summary) String() string {
	if len(s.Phases) == 0 {
		return fmt.Sprintf("No step was made in the world %q.", s.World)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d steps in the world %q: how each move was predicted, and where exploiting moves ended.\n", s.Steps, s.World)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "phase\tsteps\texact\thit rate\tcorrectness\t|\t%s\t%s\tFailure\t\n", s.sought, s.avoided)
	for _, p := range s.Phases {
		ends := "-\t-\t-"
		if p.ExploitingMoves > 0 {
			ends = fmt.Sprintf("%.1f%%\t%.1f%%\t%.1f%%", p.Sought, p.Avoided, p.Failed)
		}
		fmt.Fprintf(table, "%s\t%d-%d\t%.1f%%\t%.1f%%\t%.1f%%\t|\t%s\t\n", p.Name, p.FirstStep, p.LastStep, p.Exact, p.HitRate, p.Correctness, ends)
	}
	table.Flush()
	if s.misread {
		text.WriteString("These are scored against the truth. The dashboard and the diagnostics score against the faulty readings.\n")
	}
	if s.Unscored > 0 {
		fmt.Fprintf(&text, "Steps left out, as their choice was not heard: %d.\n", s.Unscored)
	}
	return text.String()
}
