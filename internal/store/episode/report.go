package episode

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/store/tally"
)

// Report says what became of a bag's messages, and how well its steps were predicted.
type Report struct {
	// Topics are those that the steps were made of.
	Topics []string `json:"topics"`
	Runs   int      `json:"runs"`
	// Learned leaves out the steps that were only scored, as learning was switched off.
	Learned int `json:"learned"`
	// Missing counts the step numbers that the bag skips: lost, or interrupted.
	Missing   uint64 `json:"missing"`
	Malformed int    `json:"malformed"`
	// Skipped counts the moves that gave no step. Each reason goes on from "3 moves".
	Skipped Counts `json:"skipped_moves,omitempty"`
	// Silent says, for each source that gave no reading, why not.
	Silent map[string]string `json:"silent_sources,omitempty"`
	// Hurried counts, for each source, the observations that it gave fewer readings than its parameter asks for.
	Hurried Counts `json:"hurried_observations,omitempty"`
	// Features counts the observations in which each held, if they were made from sensors.
	Features Counts     `json:"features,omitempty"`
	Messages []*Account `json:"messages"`
	// Perception accounts for the frames and the sources, if the steps were made from sensors. It prints itself.
	Perception any `json:"perception,omitempty"`
	Scores
}

// Account is what became of one topic's messages: each is used, or left out for a reason.
type Account struct {
	Topic    string `json:"topic"`
	Type     string `json:"type"`
	Messages uint64 `json:"messages"`
	Used     uint64 `json:"used"`
	LeftOut  Counts `json:"left_out,omitempty"`
}

// Counts counts things by their names.
type Counts = tally.Counts

const (
	// maxReasons and maxFeatures keep the report flat, whatever names a bag brings.
	maxReasons  = 16
	maxFeatures = 10_000
	// maxShown is the most features that the text lists. The JSON has them all.
	maxShown = 40
)

func (r *Report) String() string {
	learned := fmt.Sprintf("Learned %d of the %d steps on %s.\n", r.Learned, r.Overall.Steps, printable.Line(listed(r.Topics)))
	return learned + r.accounts() + "\n" + r.Scores.String()
}

func listed(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// accounts is all of the report but the scores.
func (r *Report) accounts() string {
	var text strings.Builder
	if r.Missing > 0 || r.Malformed > 0 {
		fmt.Fprintf(&text, "Steps lost or interrupted: %d. Malformed messages: %d.\n", r.Missing, r.Malformed)
	}
	for _, reason := range r.Skipped.Names() {
		noun := "moves"
		if r.Skipped[reason] == 1 {
			noun = "move"
		}
		fmt.Fprintf(&text, "Left out: %d %s %s.\n", r.Skipped[reason], noun, printable.Line(reason))
	}
	for _, source := range slices.Sorted(maps.Keys(r.Silent)) {
		fmt.Fprintf(&text, "The source %s said nothing: %s.\n", printable.Line(source), printable.Line(r.Silent[source]))
	}
	for _, source := range r.Hurried.Names() {
		fmt.Fprintf(&text, "Observations with fewer readings of the source %s than the live robot waits for: %d.\n", printable.Line(source), r.Hurried[source])
	}
	r.writeMessages(&text)
	if r.Perception != nil {
		fmt.Fprintf(&text, "\n%s\n", r.Perception)
	}
	r.writeFeatures(&text)
	return text.String()
}

func (r *Report) writeMessages(text *strings.Builder) {
	var rows strings.Builder
	table := tabwriter.NewWriter(&rows, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "topic\tmessages\tused\tleft out")
	for _, account := range r.Messages {
		start := fmt.Sprintf("%s\t%d\t%d", printable.Line(account.Topic), account.Messages, account.Used)
		if len(account.LeftOut) == 0 {
			fmt.Fprintf(table, "%s\t0\n", start)
		}
		for _, reason := range account.LeftOut.Names() {
			fmt.Fprintf(table, "%s\t%d: %s\n", start, account.LeftOut[reason], printable.Line(reason))
			start = "\t\t"
		}
	}
	table.Flush()
	text.WriteString("\n" + rows.String())
}

func (r *Report) writeFeatures(text *strings.Builder) {
	if len(r.Features) > 0 {
		fmt.Fprintf(text, "\nFeatures, and how often each was observed:\n%s\n", r.Features.List(maxShown))
	}
}
