package report

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

// settled is the step from which figures are compared: before it, trials differ widely.
const settled = 512

// Gaps are distances from the paper's figures, in points.
type Gaps struct {
	// Tests is the mean over hit rates and correctness from step 512 on. It
	// leaves out features that a room lacks, where both figures are 0.
	Tests     float64
	WorstTest float64
	TestCells int
	// Recall is the greatest among the post-learning figures.
	Recall      float64
	RecallCells int
}

// Compare measures results against all figures that the paper has too.
func Compare(results experiment.Results) (gaps Gaps) {
	for _, published := range experiment.Published() {
		ours, found := results.Value(published.Key)
		gap := math.Abs(ours - published.Value)
		switch {
		case !found:
		case published.Room == 0:
			gaps.Recall, gaps.RecallCells = max(gaps.Recall, gap), gaps.RecallCells+1
		case published.Steps >= settled && ours+published.Value > 0:
			gaps.Tests, gaps.WorstTest, gaps.TestCells = gaps.Tests+gap, max(gaps.WorstTest, gap), gaps.TestCells+1
		}
	}
	gaps.Tests /= float64(max(1, gaps.TestCells))
	return gaps
}

// checkpoints lists the steps at which results were taken.
func checkpoints(results experiment.Results) (steps []int) {
	for _, row := range results {
		steps = append(steps, row.Steps)
	}
	return slices.Compact(steps)
}
