package snnagent_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// All cells between the ends look alike, and the walk is long enough to fill the store.
func TestTheRareEndOfACorridorStaysPossible(t *testing.T) {
	forSizes(t, []int{10, 30, 60}, func(t *testing.T, length int, rng *rand.Rand) {
		memory, cell, arrivals := memoryWith(t, "back", "on"), 0, 0
		names := slices.Concat([]string{"start"}, slices.Repeat([]string{"hall"}, length-2), []string{"end"})
		for step := range 8000 {
			way := rng.IntN(2)
			next := min(max(cell+2*way-1, 0), length-1)
			teach(t, memory, 1, names[cell]+" + "+[]string{"back", "on"}[way]+" -> "+names[next])
			if next == length-1 && cell != next {
				arrivals++
			}
			// The first arrivals may be taken for something that has since changed.
			if cell = next; arrivals > 1 && step >= 1000 && step%50 == 0 {
				ahead := must(memory.Imagine(snnagent.Query{Reading: []string{"hall"}, Limit: 64}, nil))(t)
				require.True(t, slices.ContainsFunc(ahead, func(s snnagent.Imagined) bool { return slices.Contains(s.Features, "end") }), "at step %d: %v", step, memory.Laws())
			}
		}
		require.Greater(t, arrivals, 1, "the walk is too short")
	})
}

// Each label is seen falsely one time in a hundred, so a spill that has moved looks like a fault at first.
func TestASpillThatKeepsBeingSeenIsPredicted(t *testing.T) {
	const visits = 5
	forSizes(t, []int{4, 5, 7}, func(t *testing.T, side int, rng *rand.Rand) {
		f := floor(side)
		spill, all := f.cells()-1, strings.Fields("Wet wallN wallE wallS wallW")
		for cell := range f.cells() {
			all = append(all, f.labels(cell)[0])
		}
		w := newWalker(t, f, func(cell int) []string {
			return slices.DeleteFunc(slices.Clone(all), func(label string) bool { return rng.IntN(100) > 0 && (label != "Wet" || cell != spill) })
		})
		w.wander(t, 3000, rng)
		for range side {
			w.move(t, "S")
			w.move(t, "W")
		}
		w.move(t, "N")
		edge := w.cell
		spill = f.next(edge, "E")
		for visit := 1; visit <= 4*visits; visit++ {
			w.move(t, "E")
			w.move(t, "W")
			if visit >= visits {
				require.Contains(t, must(w.memory.Predict(f.labels(edge), "E"))(t).Features, "Wet", "after %d visits", visit)
			}
		}
	})
}
