//go:build slow

package snnagent_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

func TestMemoryIsFlatOverAMillionSteps(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Paper, 1)
	live(t, agent, 10_000)
	before := heapInUse()
	live(t, agent, 1_000_000)
	grown := heapInUse() - before
	t.Logf("the heap grew by %d bytes in %d steps", grown, memory.Steps())
	if grown > 16<<10 {
		t.Fail()
	}
}

func TestAMillionStepsAmongEverNewObjectsLeaveTheMemoryFlat(t *testing.T) {
	memory := objectMemory(t, testobjects.House(0, "", 1, 1).Declared...)
	// The store empties by a sixteenth and fills again, so the heap is taken at its greatest over the last houses.
	live := func(first, end int) (heap int64) {
		for house := first; house < end; house++ {
			w := testobjects.House(uint64(house), fmt.Sprintf("h%04d", house), 4, 6)
			w.Slip = 0.1
			if showAtRandom(t, memory, w, 100); house >= end-100 {
				heap = max(heap, heapInUse())
			}
		}
		return heap
	}
	before, after := live(0, 1000), live(1000, 10_000)
	t.Logf("the heap was %d bytes after 100,000 steps, and %d after %d", before, after, memory.Steps())
	assert.Less(t, after, before+before/20)
	assert.Zero(t, wrongIn(t, memory, testobjects.House(0, "new", 9, 20), 300), wordsOf(memory.Laws()))
	assert.Empty(t, memory.Overflow(0))
}
