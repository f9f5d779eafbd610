package report

import (
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

func TestCompareMeasuresOnlyWhatBothHave(t *testing.T) {
	test := func(steps int, feature string, value float64) experiment.Row {
		return experiment.Row{Key: experiment.Key{Experiment: 1, Steps: steps, Room: 1, Metric: experiment.HitRate, Feature: feature}, Value: value}
	}
	got := Compare(experiment.Results{
		test(64, "OK", 0),          // too early
		test(1024, "OK", 0),        // not in the paper
		test(512, "Sound", 0),      // not in the room
		test(32768, "Cold", 80),    // the paper has 84
		test(32768, "Failure", 93), // and 91
		{Key: experiment.Key{Experiment: 1, Steps: 512, Metric: experiment.CorrectAndComplete}, Value: 85}, // and 90
	})
	if want := (Gaps{Tests: 3, WorstTest: 4, TestCells: 2, Recall: 5, RecallCells: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
