package experiment

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// question asks for every move from some boxes, and gives each answer to mark, with the truth.
func (l *life) question(world *gridworld.World, boxes []gridworld.Box, mark func(p snnagent.Prediction, failed bool, after []string)) (err error) {
	var predictions []snnagent.Prediction
	for _, box := range boxes {
		predictions, err = l.subject().PredictAll(world.Features(box), predictions)
		if err != nil {
			return err
		}
		for _, p := range predictions {
			arrival, failed, err := world.Outcome(box, p.Activity)
			if err != nil {
				return err
			}
			mark(p, failed, world.Features(arrival))
		}
	}
	return nil
}

// exam compares predictions with the truth, by groups of features.
type exam struct {
	groups  []string
	groupOf func(feature string) string // a feature of no group is left out
	counts  map[string]score.Counts
}

func newExam(groups []string, groupOf func(string) string) *exam {
	return &exam{groups, groupOf, map[string]score.Counts{}}
}

func (e *exam) add(p snnagent.Prediction, failed bool, after []string) {
	present := orFailure(after, failed)
	for _, feature := range present {
		group := e.groupOf(feature)
		c := e.counts[group]
		c.Present++
		e.counts[group] = c
	}
	for _, feature := range orFailure(p.Features, p.Fails) {
		group := e.groupOf(feature)
		c := e.counts[group]
		c.Predicted++
		if slices.Contains(present, feature) {
			c.Hits++
		}
		e.counts[group] = c
	}
}

func (l *life) recordExam(room int, e *exam) {
	for _, group := range e.groups {
		l.record(room, HitRate, group, e.counts[group].HitRate())
	}
	for _, group := range e.groups {
		l.record(room, Correctness, group, e.counts[group].Correctness())
	}
}

func orFailure(features []string, failed bool) []string {
	if failed {
		return []string{failure}
	}
	return features
}
