package serve

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

// hostedMemory is the one that serve makes, with the paper's eight moves unless told otherwise.
func hostedMemory(t *testing.T, rosArgs ...string) (memory *snnagent.Memory) {
	nodetest.New(t).Start(node.Definition{Name: Name, Setup: func(n *node.Node) error {
		store, err := semanticmemory.Host(n)
		memory = store.Memory()
		return err
	}}, rosArgs...)
	return memory
}

const side = 20

var compass = []string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"}

type cell struct{ x, y int }

func (c cell) next(direction int) cell {
	count := func(letter string) int { return strings.Count(compass[direction%8], letter) }
	to := cell{c.x + count("E") - count("W"), c.y + count("N") - count("S")}
	if min(to.x, to.y) < 0 || max(to.x, to.y) >= side {
		return c
	}
	return to
}

func (c cell) labels() []string {
	labels := []string{fmt.Sprintf("cell_%d_%d", c.x, c.y)}
	for direction := 0; direction < 8; direction += 2 {
		if c.next(direction) == c {
			labels = append(labels, compass[direction]+"Wall")
		}
	}
	return label.Set(labels)
}

// learnFloor walks at random until the store has been full for a while. It returns the percentage of all moves that are then exact.
func learnFloor(t *testing.T, slip float64) (exact float64) {
	memory, rng, here := hostedMemory(t, "-p", `activities:=["`+strings.Join(compass, `", "`)+`"]`), rand.New(rand.NewPCG(1, 1)), cell{}
	for range 2 * memory.Config().Evidence.Experiences {
		meant := rng.IntN(8)
		made := meant
		if rng.Float64() < slip {
			made += 1 + 6*rng.IntN(2)
		}
		require.NoError(t, memory.Learn(snnagent.Experience{Before: here.labels(), Activity: compass[meant], After: here.next(made).labels()}))
		here = here.next(made)
	}
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	assert.Less(t, stats.HeapAlloc, uint64(25e6), "the program and its garbage take the rest of 50 MB")
	assert.Empty(t, memory.Overflow(0))

	for i := range side * side * 8 {
		from, direction := cell{i / 8 % side, i / 8 / side}, i%8
		p, err := memory.Predict(from.labels(), compass[direction])
		require.NoError(t, err)
		if label.Key(label.Set(p.Features)) == label.Key(from.next(direction).labels()) {
			exact++
		}
	}
	return 100 * exact / (side * side * 8)
}

func TestTheDefaultsHoldAFloorOf400Cells(t *testing.T) {
	assert.InDelta(t, 100, learnFloor(t, 0), 0)
}

func TestEachKindOfAnswerTellsOfAFullMemoryNowAndThen(t *testing.T) {
	var log strings.Builder
	a := newAgent(t)
	a.store, a.learned, a.log = plainStore{hostedMemory(t, "-p", "feature_neurons:=4")}, reminder{}, slog.New(slog.NewTextHandler(&log, nil))
	const warning = `"warnings":["the memory is full, so it forgets labels; raise feature_neurons (now 4), and the memory grows at its next start"]`
	warned := map[string][]int{}
	for step := 1; step <= 2500; step++ {
		room := min(step, 1500) // from then on it stays
		for op, keys := range map[string]string{"predict": `,"activity":"N"`, "act": ""} {
			if strings.Contains(talk(t, a, strings.NewReader(fmt.Sprintf(`{"op":%q,"situation":["%d"]%s}`, op, room, keys))), warning) {
				warned[op] = append(warned[op], step-1)
			}
		}
		answer := talk(t, a, strings.NewReader(fmt.Sprintf(`{"op":"learn","before":["%d"],"activity":"N","after":["%d"]}`, room, room+1)))
		if answer != "{}\n" {
			assert.Equal(t, "{"+warning+"}\n", answer)
			warned["learn"] = append(warned["learn"], step)
		}
	}
	assert.Equal(t, map[string][]int{"learn": {4, 1004}, "predict": {4, 1004}, "act": {4, 1004}}, warned)
	assert.Contains(t, log.String(), "raise feature_neurons")
}
