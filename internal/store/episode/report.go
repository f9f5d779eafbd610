package episode

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
)

// firstStretch is the steps in the first row of a report. Each later row ends
// at twice the step of the one before, as learning slows down.
const firstStretch = 128

// Report says how well a memory predicted each step before it learned it.
type Report struct {
	Topics []string `json:"topics"`
	Runs   int      `json:"runs"`
	// Learned leaves out the steps that were made with learning switched off.
	Learned int `json:"learned"`
	// Missing counts the steps that the bag skips: lost, or interrupted.
	Missing   uint64    `json:"missing"`
	Malformed int       `json:"malformed"`
	Stretches []Stretch `json:"stretches"`
	Overall   Stretch   `json:"overall"`
}

// Stretch scores consecutive steps, counted from the first in the bag.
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

func (r *Report) score(prediction snnagent.Prediction, outcome snnagent.Experience) {
	if done := r.Overall.Steps; done == 0 || done == firstStretch<<(len(r.Stretches)-1) {
		r.Stretches = append(r.Stretches, Stretch{before: done})
	}
	r.Stretches[len(r.Stretches)-1].Add(prediction, outcome.Failed, outcome.After)
	r.Overall.Add(prediction, outcome.Failed, outcome.After)
}

func (r *Report) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Learned %d of the %d steps on %s.\n", r.Learned, r.Overall.Steps, strings.Join(r.Topics, " and "))
	if r.Missing > 0 || r.Malformed > 0 {
		fmt.Fprintf(&text, "Steps lost or interrupted: %d. Malformed messages: %d.\n", r.Missing, r.Malformed)
	}
	text.WriteString("\nHow well each step was predicted before it was learned:\n")
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "steps\thit rate\tcorrectness\texact\t")
	row := func(name string, s Stretch) {
		fmt.Fprintf(table, "%s\t%.1f%%\t%.1f%%\t%.1f%%\t\n", name, s.HitRate(), s.Correctness(), s.ExactShare())
	}
	for _, s := range r.Stretches {
		row(fmt.Sprintf("%d-%d", s.before+1, s.before+s.Steps), s)
	}
	row("all", r.Overall)
	table.Flush()
	return text.String()
}
