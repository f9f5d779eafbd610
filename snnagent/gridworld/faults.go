package gridworld

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// Each fault draws from a stream of its own, which starts anew at every step.
// So one fault never changes another, and a second look sees the same.

// slip returns the direction that this step's move really takes.
func (w *World) slip(intended direction) direction {
	rng := random.New(w.seed, random.Slips, w.steps)
	if !rng.Chance(w.scenario.Slip) {
		return intended
	}
	const points, clockwise, anticlockwise = 8, 1, 7
	turn := []direction{clockwise, anticlockwise}[rng.IntN(2)]
	d := (intended + turn) % points
	for !slices.Contains(w.scenario.directions, d) {
		d = (d + turn) % points
	}
	return d
}

func (w *World) dropMissed(features []string) []string {
	if w.scenario.Miss == 0 {
		return features
	}
	rng := random.New(w.seed, random.Sensors, w.steps)
	return slices.DeleteFunc(features, func(string) bool { return rng.Chance(w.scenario.Miss) })
}

func (w *World) appendFalseLabels(present []string) []string {
	rng := random.New(w.seed, random.FalseLabels, w.steps)
	reported := present
	for _, candidate := range w.everLabels {
		if rng.Chance(w.scenario.False) && !slices.Contains(present, candidate) {
			reported = append(reported, candidate)
		}
	}
	return reported
}

// listLabels returns every label that a cell has now, or that a change can add.
func (w *World) listLabels() []string {
	var labels []string
	met := map[string]bool{}
	for b := range w.grid.bounds.cells {
		labels = w.appendFeatures(labels[:0], b)
		for _, feature := range labels {
			met[feature] = true
		}
	}
	for _, change := range w.scenario.Changes {
		for _, m := range change.add {
			met[m.label] = true
		}
	}
	return slices.Sorted(maps.Keys(met))
}
