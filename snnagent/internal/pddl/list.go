package pddl

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// maxSituations bounds what predictions add to the seeds, as they can lead to very many.
const maxSituations = 4096

// List returns an action for each predicted change, in some situations and in all that those lead to. The bound spares what
// lies near the first. Predict gives the sorted features after each activity, or none if it fails.
func List(seeds [][]string, activities, avoid []string, predict func(situation []string) [][]string) (actions []Action, warnings []error) {
	var situations [][]string
	var predictions [][][]string
	known := map[string]bool{}
	add := func(situation []string, limit int) {
		switch key := label.Key(situation); {
		case known[key], len(situation) == 0:
		case len(situations) < limit:
			known[key], situations = true, append(situations, situation)
		case warnings == nil:
			warnings = []error{fmt.Errorf("the laws lead to more than %d situations; the actions are not checked in the rest, and some may be missing", maxSituations)}
		}
	}
	for _, seed := range seeds {
		for add(seed, len(situations)+1); len(predictions) < len(situations); {
			predictions = append(predictions, predict(situations[len(predictions)]))
			for _, after := range predictions[len(predictions)-1] {
				add(after, maxSituations)
			}
		}
	}

	sorted := slices.SortedFunc(slices.Values(situations), slices.Compare) // so that the text does not depend on the start
	for i, before := range situations {
		absent := tellApart(before, sorted)
		for activity, after := range predictions[i] {
			if len(after) > 0 && !slices.Equal(after, before) {
				actions = append(actions, Action{
					activity: activities[activity], present: before, absent: absent, add: without(after, before), remove: without(before, after),
					harms: label.HasAny(after, avoid), comments: []string{fmt.Sprintf("%+q + %+q -> %+q", before, activities[activity], after)},
				})
			}
		}
	}
	return actions, warnings
}

// tellApart returns features that a situation lacks, and of which each larger one that contains it has some.
func tellApart(situation []string, others [][]string) (absent []string) {
	for _, other := range others {
		if len(other) > len(situation) && label.HasAll(other, situation) && !label.HasAny(other, absent) {
			absent = append(absent, without(other, situation)[0])
		}
	}
	return label.Set(absent)
}
