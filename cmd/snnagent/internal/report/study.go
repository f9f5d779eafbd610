package report

import (
	"fmt"
	"strconv"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

func (t tables) maze() {
	value := func(metric experiment.Metric) float64 {
		value, _ := t.ours.Value(experiment.Key{Steps: t.ours[0].Steps, Metric: metric})
		return value
	}
	fmt.Fprintf(t.out, "\nThe whole next view is right for %.2f%% of the legal moves.\n", value(experiment.WholeViews))
	fmt.Fprintf(t.out, "Failure is predicted for %.2f%% of the others.\n", value(experiment.BlockedMoves))
	if _, walked := t.ours.Value(experiment.Key{Steps: t.ours[0].Steps, Metric: experiment.MovesToFood}); !walked {
		fmt.Fprintln(t.out, "The map has no food that a walk could reach.")
		return
	}
	fmt.Fprintf(t.out, "The way to the food takes %.3f moves on average; the best is %.3f.\n", value(experiment.MovesToFood), value(experiment.FewestMoves))
}

// exams prints every hit rate of a study with its correctness.
func (t tables) exams() {
	fmt.Fprintln(t.out)
	t.row("", "hit rate/correctness, %")
	for _, row := range t.ours {
		if row.Metric != experiment.HitRate {
			continue
		}
		name := row.Feature
		if row.Room > 0 {
			name = "room " + strconv.Itoa(row.Room) + ", " + name
		}
		t.row(name, t.cell("%.1f", row.Key, experiment.HitRate, experiment.Correctness))
	}
}
