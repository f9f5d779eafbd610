//go:build slow

package report

import (
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

func runAsInThePaper(t *testing.T, number, steps int) experiment.Results {
	options := experiment.DefaultOptions(number)
	options.Steps = steps
	results, err := experiment.Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// The trials stop at 8192 steps to spare CI. docs/measurements.md has the whole ones.
func TestFiguresAreNearThePapers(t *testing.T) {
	for number := 1; number <= 2; number++ {
		gaps := Compare(runAsInThePaper(t, number, 8192))
		if gaps.TestCells < 40 || gaps.Tests > 3 || gaps.Recall > 4 {
			t.Errorf("experiment %d: %+v", number, gaps)
		}
	}
}

func TestTheSouthRuleReplacesTheNorthRule(t *testing.T) {
	results := runAsInThePaper(t, 3, 7048)
	for _, c := range []struct {
		steps int
		wall  string
		held  bool
	}{
		{2048, "NorthWall", false},
		{4548, "NorthWall", true},
		{4548, "SouthWall", false},
		{7048, "NorthWall", false},
		{7048, "SouthWall", true},
	} {
		share, found := results.Value(experiment.Key{Experiment: 3, Steps: c.steps, Metric: experiment.SoundRule, Feature: c.wall})
		if !found || c.held && share < 60 || !c.held && share > 15 {
			t.Errorf("%+v: %v%% of the trials hold the law", c, share)
		}
	}
}
