//go:build slow

package snnagent_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestATableOfEightThousandRowsIsKnown(t *testing.T) { forSizes(t, []int{45}, testTable) }

// A rare outcome that comes twice running looks like a change of the world. Few walks have such luck, so it takes many.
func TestNoLuckExplainsTheEndOfACorridorAway(t *testing.T) {
	const length = 30
	config := configWith("back", "on")
	config.Evidence.Experiences = 4096
	names := slices.Concat([]string{"start"}, slices.Repeat([]string{"hall"}, length-2), []string{"end"})
	for seed := range uint64(300) {
		memory, rng, cell := must(snnagent.NewMemory(config, seed))(t), rand.New(rand.NewPCG(seed, 0)), 0
		for step, arrived := 0, false; step < 4000 || !arrived || cell > length/2; step++ {
			way := rng.IntN(2)
			next := min(max(cell+2*way-1, 0), length-1)
			teach(t, memory, 1, names[cell]+" + "+config.Activities[way].Name+" -> "+names[next])
			cell, arrived = next, arrived || next == length-1
		}
		ahead := must(memory.Imagine(snnagent.Query{Reading: []string{"hall"}, Limit: 64}, nil))(t)
		assert.True(t, slices.ContainsFunc(ahead, func(s snnagent.Imagined) bool { return slices.Contains(s.Features, "end") }), "seed %d: %v", seed, memory.Laws())
	}
}
