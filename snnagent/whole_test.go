package snnagent_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
)

var (
	fetchPlaces     = []string{"table", "shelf", "sink"}
	fetchActivities = append([]string{"pick", "place"}, fetchPlaces...)
)

// fetch is where a robot is, and where an apple and a cup are. An activity that is named after a place leads there.
type fetch struct {
	at     string
	things [2]string
}

func (f fetch) labels() []string {
	labels, held := []string{"at=" + f.at}, "empty"
	for i, thing := range []string{"apple", "cup"} {
		if f.things[i] == "hand" {
			held = thing
		} else {
			labels = append(labels, thing+"@"+f.things[i])
		}
	}
	return append(labels, "hand="+held)
}

func (f fetch) after(activity string) fetch {
	held, here := slices.Index(f.things[:], "hand"), slices.Index(f.things[:], f.at)
	switch {
	case activity == "pick" && held < 0 && here >= 0:
		f.things[here] = "hand"
	case activity == "place" && held >= 0:
		f.things[held] = f.at
	case slices.Contains(fetchPlaces, activity):
		f.at = activity
	}
	return f
}

// A prediction may be wrong, but it is a situation that could be: no pick takes the apple and the empty hand away, and leaves nothing.
func TestAPredictedOutcomeIsWhole(t *testing.T) {
	start := fetch{"table", [2]string{"table", "shelf"}}
	states, possible := []fetch{start}, map[string]bool{spelled(start.labels()): true}
	for i := 0; i < len(states); i++ {
		for _, activity := range fetchActivities {
			if next := states[i].after(activity); !possible[spelled(next.labels())] {
				states, possible[spelled(next.labels())] = append(states, next), true
			}
		}
	}
	for seed := range uint64(20) {
		memory, rng, state := memoryWith(t, fetchActivities...), rand.New(rand.NewPCG(seed, 0)), start
		for moves := uint64(10); moves <= 640; moves *= 2 {
			for memory.Steps() < moves {
				activity := fetchActivities[rng.IntN(len(fetchActivities))]
				learn(t, memory, snnagent.Experience{Before: state.labels(), Activity: activity, After: state.after(activity).labels()})
				state = state.after(activity)
			}
			var broken []string
			known := memory.Vocabulary()
			for _, from := range states {
				// Nothing can be known of what a label excludes before it has been seen.
				if slices.ContainsFunc(from.labels(), func(label string) bool { return !slices.Contains(known, label) }) {
					continue
				}
				for _, p := range must(memory.PredictAll(from.labels(), nil))(t) {
					if len(p.Features) > 0 && !possible[spelled(p.Features)] {
						broken = append(broken, spelled(from.labels())+" + "+p.Activity+" -> "+spelled(p.Features))
					}
				}
			}
			assert.Empty(t, broken, "seed %d, after %d moves", seed, moves)
		}
	}
}
