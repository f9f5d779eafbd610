package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// forSizes runs a test at each size, with several seeds.
func forSizes(t *testing.T, sizes []int, test func(t *testing.T, size int, rng *rand.Rand)) {
	for _, size := range sizes {
		for seed := range uint64(3) {
			t.Run(fmt.Sprintf("size %d seed %d", size, seed), func(t *testing.T) {
				t.Parallel()
				test(t, size, rand.New(rand.NewPCG(seed, uint64(size))))
			})
		}
	}
}

// configWith is that of an evidence memory with no groups declared.
func configWith(activities ...string) snnagent.Config {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	return config
}

func memoryWith(t *testing.T, activities ...string) *snnagent.Memory {
	return must(snnagent.NewMemory(configWith(activities...), 1))(t)
}

var headings = []string{"N", "E", "S", "W"}

// floor is a square of named cells with walls around it, by the length of its side. Its cells are numbered row by row.
type floor int

func (f floor) cells() int { return int(f * f) }

func (f floor) next(cell int, heading string) int {
	side, step := int(f), [][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}[slices.Index(headings, heading)]
	return min(max(cell%side+step[0], 0), side-1) + side*min(max(cell/side+step[1], 0), side-1)
}

func (f floor) labels(cell int) []string {
	labels := []string{fmt.Sprint("cell", cell)}
	for _, heading := range headings {
		if f.next(cell, heading) == cell {
			labels = append(labels, "wall"+heading)
		}
	}
	return labels
}

// walker teaches a memory its moves on a floor. It reads further labels besides those of each cell.
type walker struct {
	floor
	memory  *snnagent.Memory
	further func(cell int) []string
	cell    int
	reading []string
}

func newWalker(t *testing.T, f floor, further func(cell int) []string) *walker {
	return &walker{floor: f, memory: memoryWith(t, headings...), further: further, reading: append(f.labels(0), further(0)...)}
}

func (w *walker) move(t *testing.T, heading string) {
	before := w.reading
	w.cell = w.next(w.cell, heading)
	w.reading = append(w.labels(w.cell), w.further(w.cell)...)
	learn(t, w.memory, snnagent.Experience{Before: before, Activity: heading, After: w.reading})
}

func (w *walker) wander(t *testing.T, moves int, rng *rand.Rand) {
	for range moves {
		w.move(t, headings[rng.IntN(len(headings))])
	}
}

func spelled(labels []string) string { return strings.Join(slices.Sorted(slices.Values(labels)), " ") }

// mispredicted lists the moves whose cell or walls a memory gets wrong. Further labels are in each question, and may be in the answer.
func (f floor) mispredicted(t *testing.T, memory *snnagent.Memory, further ...string) (wrong []string) {
	for cell := range f.cells() {
		for _, p := range must(memory.PredictAll(append(f.labels(cell), further...), nil))(t) {
			got := spelled(slices.DeleteFunc(p.Features, func(label string) bool { return slices.Contains(further, label) }))
			if got != spelled(f.labels(f.next(cell, p.Activity))) {
				wrong = append(wrong, fmt.Sprintf("cell%d + %s -> %s", cell, p.Activity, got))
			}
		}
	}
	return wrong
}

// Doors open when pushed, and a creak is heard most times. Walls hurt.
func TestOneExceptionLeavesAGeneralLaw(t *testing.T) {
	forSizes(t, []int{8, 14, 40}, func(t *testing.T, doors int, rng *rand.Rand) {
		memory := memoryWith(t, "push", "wait")
		for range 20 {
			for _, i := range rng.Perm(doors) {
				creak := []string{" Creak", ""}[rng.IntN(5)/4]
				teach(t, memory, 1, fmt.Sprint("Door door", i, " + push -> Through", creak), fmt.Sprint("Wall wall", i, " + push -> Hurt"))
			}
		}
		teach(t, memory, 1, "Door locked + push -> Hurt")
		wantPredicted(t, memory, "Door locked + push -> Hurt")
		for _, door := range []string{"door0", "unseen"} {
			p := must(memory.Predict([]string{"Door", door}, "push"))(t)
			assert.Contains(t, p.Features, "Through", door)
			assert.NotContains(t, p.Features, "Hurt", door)
		}
	})
}

func TestASkillThatLeadsSomewhereFromAnywhereIsOneLaw(t *testing.T) {
	forSizes(t, []int{5, 30, 60}, func(t *testing.T, count int, rng *rand.Rand) {
		var places []string
		for i := range count {
			places = append(places, fmt.Sprint("room", i))
		}
		memory, here := memoryWith(t, places...), places[0]
		for range 50 * count {
			there := places[rng.IntN(count)]
			teach(t, memory, 1, here+" + "+there+" -> "+there)
			here = there
		}
		for _, from := range places {
			for _, p := range must(memory.PredictAll([]string{from}, nil))(t) {
				require.Equal(t, []string{p.Activity}, p.Features, "from %s", from)
			}
		}
		assert.Len(t, memory.Laws(), count)
	})
}

func TestLabelsThatComeInBurstsStayOutOfLaws(t *testing.T) {
	forSizes(t, []int{2, 10, 20}, func(t *testing.T, ghosts int, rng *rand.Rand) {
		lasts, seen := 4+rng.IntN(12), make([]bool, ghosts)
		w := newWalker(t, 5, func(int) (labels []string) {
			for i := range seen {
				if seen[i] = seen[i] && rng.IntN(lasts) > 0 || !seen[i] && rng.IntN(150) == 0; seen[i] {
					labels = append(labels, fmt.Sprint("ghost", i))
				}
			}
			return labels
		})
		w.wander(t, 3000, rng)
		laws := len(w.memory.Laws())
		assert.LessOrEqual(t, laws-len(lawsWithout(w.memory, "ghost")), laws/20, "of %d laws, with bursts of %d steps", laws, lasts)
		assert.Empty(t, w.mispredicted(t, w.memory, "ghost0"))
	})
}

func TestATableWhoseRowsAreEachSeenOnceIsKnown(t *testing.T) { forSizes(t, []int{6, 12}, testTable) }

func testTable(t *testing.T, side int, rng *rand.Rand) {
	f, config := floor(side), configWith(headings...)
	rows := len(headings) * f.cells()
	config.FeatureNeurons, config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = 2*f.cells(), f.cells(), 3*rows/2, 2*rows
	memory := must(snnagent.NewMemory(config, 1))(t)
	for _, row := range rng.Perm(rows) {
		cell, heading := row/len(headings), headings[row%len(headings)]
		learn(t, memory, snnagent.Experience{Before: f.labels(cell), Activity: heading, After: f.labels(f.next(cell, heading))})
	}
	assert.Empty(t, f.mispredicted(t, memory))
}

// The size is the steps between two ticks.
func TestACounterThatNeverRepeatsDoesNoHarm(t *testing.T) {
	forSizes(t, []int{3, 5, 10}, func(t *testing.T, every int, rng *rand.Rand) {
		steps := 0
		plain := newWalker(t, 5, func(int) []string { return nil })
		counting := newWalker(t, 5, func(int) []string {
			steps++
			return []string{fmt.Sprint("tick", steps/every)}
		})
		for range 3000 {
			heading := headings[rng.IntN(len(headings))]
			plain.move(t, heading)
			counting.move(t, heading)
		}
		for _, tick := range []int{steps / every, steps/every + 1} {
			assert.Empty(t, counting.mispredicted(t, counting.memory, fmt.Sprint("tick", tick)))
		}
		assert.Len(t, lawsWithout(counting.memory, "tick"), len(counting.memory.Laws()))
		assert.InEpsilon(t, len(plain.memory.Laws()), len(counting.memory.Laws()), 0.05)
	})
}
