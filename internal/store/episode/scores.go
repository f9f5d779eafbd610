package episode

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
)

// firstStretch is the steps in the first row of the scores. Each later row ends
// at twice the step of the one before, as learning slows down.
const firstStretch = 128

// Scores says how well a memory predicted each step before it learned it. The zero value is ready for use.
type Scores struct {
	Stretches []Stretch `json:"stretches"`
	Overall   Stretch   `json:"overall"`
}

// Stretch scores consecutive steps, counted from the first that was scored.
type Stretch struct {
	before int
	score.Tally
}

// MarshalJSON gives the scores as percentages.
func (s Stretch) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		First       int     `json:"first_step"`
		Last        int     `json:"last_step"`
		HitRate     float64 `json:"hit_rate"`
		Correctness float64 `json:"correctness"`
		Exact       float64 `json:"exact"`
	}{s.before + 1, s.before + s.Steps, s.HitRate(), s.Correctness(), s.ExactShare()})
}

// Add scores the next step.
func (s *Scores) Add(prediction snnagent.Prediction, outcome snnagent.Experience) {
	if done := s.Overall.Steps; done == 0 || done == firstStretch<<(len(s.Stretches)-1) {
		s.Stretches = append(s.Stretches, Stretch{before: done})
	}
	s.Stretches[len(s.Stretches)-1].Add(prediction, outcome.Failed, outcome.After)
	s.Overall.Add(prediction, outcome.Failed, outcome.After)
}

// String is a table under a heading.
func (s *Scores) String() string {
	var text strings.Builder
	text.WriteString("How well each step was predicted before it was learned:\n")
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "steps\thit rate\tcorrectness\texact\t")
	row := func(name string, s Stretch) {
		fmt.Fprintf(table, "%s\t%.1f%%\t%.1f%%\t%.1f%%\t\n", name, s.HitRate(), s.Correctness(), s.ExactShare())
	}
	for _, stretch := range s.Stretches {
		row(fmt.Sprintf("%d-%d", stretch.before+1, stretch.before+stretch.Steps), stretch)
	}
	row("all", s.Overall)
	table.Flush()
	return text.String()
}
