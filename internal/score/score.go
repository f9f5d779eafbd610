// Package score measures predictions as the paper does. Failure counts as a feature.
package score

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Counts compares features that were predicted with features that were present.
type Counts struct {
	Predicted, Present, Hits int
}

// HitRate is the percentage of present features that were predicted.
func (c Counts) HitRate() float64 { return Percent(c.Hits, c.Present) }

// Correctness is the percentage of predicted features that were present.
func (c Counts) Correctness() float64 { return Percent(c.Hits, c.Predicted) }

// Tally adds up whole steps.
type Tally struct {
	Counts
	Steps int
	// Exact counts the predictions that were correct and complete.
	Exact int
}

// fewLabels are quicker to scan than to sort.
const fewLabels = 64

// Add scores one prediction, and tells whether it was exact.
func (t *Tally) Add(p snnagent.Prediction, failed bool, after []string) (exact bool) {
	step := Counts{Predicted: len(p.Features), Present: len(after)}
	if p.Fails {
		step.Predicted++
	}
	switch {
	case failed:
		step.Present = 1
		if p.Fails {
			step.Hits = 1
		}
	case len(after) > fewLabels:
		step.Hits = len(p.Features) - len(label.Without(p.Features, after))
	default:
		for _, feature := range p.Features {
			if slices.Contains(after, feature) {
				step.Hits++
			}
		}
	}
	t.Predicted, t.Present, t.Hits = t.Predicted+step.Predicted, t.Present+step.Present, t.Hits+step.Hits
	t.Steps++
	exact = step.Hits == step.Predicted && step.Predicted == step.Present
	if exact {
		t.Exact++
	}
	return exact
}

// ExactShare is the percentage of exact predictions.
func (t Tally) ExactShare() float64 { return Percent(t.Exact, t.Steps) }

// Percent counts an empty whole as 0, as the paper does.
func Percent(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * float64(part) / float64(whole)
}
