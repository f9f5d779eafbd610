package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

func resizedPupil(tb testing.TB, world testworld.World, resize func(*snnagent.Config)) *testworld.Pupil {
	pupil := testworld.NewPupil(tb, world, 1)
	config := pupil.Memory.Config()
	resize(&config)
	pupil.Memory = must(snnagent.NewMemory(config, 1))(tb)
	return pupil
}

func TestSeveralOverflowsMakeOneSentence(t *testing.T) {
	pupil := resizedPupil(t, testworld.Room(5, nil), func(c *snnagent.Config) { c.FeatureNeurons, c.ActionNeurons = 20, 10 })
	pupil.Teach(1000)
	assert.Equal(t, "the memory is full, so it forgets labels and laws; raise feature_neurons (now 20) and action_neurons (now 10), and the memory grows at its next start", pupil.Memory.Overflow(0))
}

func TestAnOverflowNamesItsParameterUntilItIsPast(t *testing.T) {
	for want, resize := range map[string]func(*snnagent.Config){
		"labels; raise feature_neurons (now 20)":         func(c *snnagent.Config) { c.FeatureNeurons = 20 },
		"laws; raise action_neurons (now 40)":            func(c *snnagent.Config) { c.ActionNeurons = 40 },
		"rest on; raise evidence.experiences (now 100),": func(c *snnagent.Config) { c.Evidence.Experiences = 100 },
	} {
		pupil := resizedPupil(t, testworld.Room(5, nil), resize)
		pupil.Teach(1000)
		memory := pupil.Memory
		overflow := memory.Overflow(500)
		assert.Contains(t, overflow, want)
		assert.Equal(t, 1, strings.Count(overflow, "(now "), overflow)

		stay := snnagent.Experience{Before: []string{"#0", "OK", "SouthWall", "WestWall"}, Activity: "S", Failed: true}
		learn(t, memory, slices.Repeat([]snnagent.Experience{stay}, 1000)...)
		assert.Empty(t, memory.Overflow(1900), want)
		assert.Equal(t, overflow, memory.Overflow(0))
	}
}

// Each life is long enough to fill the store with repeats.
func TestAWorldThatFitsDrawsNoWarning(t *testing.T) {
	for name, world := range map[string]testworld.World{"Taxi": testworld.Taxi(), "blocks": testworld.Blocks(), "room": testworld.Room(5, nil)} {
		pupil := testworld.NewPupil(t, world, 1)
		pupil.Teach(3 * pupil.Memory.Config().Evidence.Experiences)
		assert.Empty(t, pupil.Memory.Overflow(0), name)
	}
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, memory, _ := newAgent(t, rule, 1)
		live(t, agent, 10000)
		assert.Empty(t, memory.Overflow(0))
	})
}

// teachWithCounter adds the number of the step to each reading.
func teachWithCounter(tb testing.TB, pupil *testworld.Pupil, moves int) {
	for range moves {
		e, step := pupil.Lesson(), pupil.Memory.Steps()
		e.Before, e.After = append(slices.Clip(e.Before), fmt.Sprint("t=", step)), append(slices.Clip(e.After), fmt.Sprint("t=", step+1))
		learn(tb, pupil.Memory, e)
	}
}

func TestACountersValuesGiveWayBeforeLabelsThatAreLongUnused(t *testing.T) {
	for seed := range uint64(3) {
		pupil := testworld.NewPupil(t, testworld.Room(5, nil), seed)
		teachWithCounter(t, pupil, 2000)
		pupil.MoveTo(testworld.Room(2, nil).Without("North").Without("East"))
		teachWithCounter(t, pupil, 1000)
		assert.Subset(t, pupil.Memory.Vocabulary(), []string{"#24", "#12", "NorthWall"})
		assert.Empty(t, pupil.Memory.Overflow(0))
	}
}

func TestALoadedMemoryRecyclesTheSameLabels(t *testing.T) {
	small := func(c *snnagent.Config) { c.FeatureNeurons = 85 } // full before the counter is found out
	running, loaded := resizedPupil(t, testworld.Room(5, nil), small), resizedPupil(t, testworld.Room(5, nil), small)
	for range 100 {
		teachWithCounter(t, running, 7)
		teachWithCounter(t, loaded, 7)
		loaded.Memory = must(snnagent.UnmarshalMemory([]byte(bytesOf(t, loaded.Memory))))(t)
		require.Equal(t, running.Memory.Vocabulary(), loaded.Memory.Vocabulary())
	}
}

func TestOtherwiseTheLabelUnusedForLongestGivesWay(t *testing.T) {
	config := snnagent.DefaultConfig()
	config.FeatureNeurons = 6
	memory, rng, usedAt := must(snnagent.NewMemory(config, 1))(t), rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for step := 1; step < 500; step++ {
		var labels []string
		for range 2 + rng.IntN(5) {
			labels = append(labels, fmt.Sprint(rng.IntN(15)))
			usedAt[labels[len(labels)-1]] = step
		}
		learn(t, memory, snnagent.Experience{Before: labels[:len(labels)/2], Activity: "N", After: labels[len(labels)/2:]})
		held := memory.Vocabulary()
		require.Subset(t, held, labels)
		for lost, at := range usedAt {
			for _, kept := range held {
				require.True(t, slices.Contains(held, lost) || at <= usedAt[kept], "%s has gone before %s", lost, kept)
			}
		}
	}
}

func liveHeap() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// Sizes and moves are in proportion to the cells, so each ratio would be 10 at best.
func BenchmarkFloorTenTimesAsLarge(b *testing.B) {
	var seconds, bytes, exact [2]float64
	for b.Loop() {
		for i, side := range []int{20, 64} {
			world, cells := testworld.Room(side, nil), side*side
			empty, start := liveHeap(), time.Now()
			pupil := resizedPupil(b, world, func(c *snnagent.Config) {
				c.FeatureNeurons, c.ObjectNeurons, c.ActionNeurons, c.Evidence.Experiences = 2*cells, cells, 10*cells, 20*cells
			})
			pupil.Teach(80 * cells)
			seconds[i] += time.Since(start).Seconds()
			bytes[i], exact[i] = liveHeap()-empty, pupil.Exact()
			require.Empty(b, pupil.Memory.Overflow(0))
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "times-the-time")
	b.ReportMetric(bytes[1]/bytes[0], "times-the-memory")
	b.ReportMetric(bytes[1]/1e6, "large-MB")
	b.ReportMetric(min(exact[0], exact[1]), "least-exact-%")
}

func BenchmarkCounterInTenTimesTheVocabulary(b *testing.B) {
	var seconds [2]float64
	for b.Loop() {
		for i, labels := range []int{1000, 10000} {
			pupil := resizedPupil(b, testworld.Room(5, nil), func(c *snnagent.Config) { c.FeatureNeurons = labels })
			teachWithCounter(b, pupil, 11000)
			start := time.Now()
			teachWithCounter(b, pupil, 30000)
			seconds[i] += time.Since(start).Seconds()
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "times-the-time")
}
