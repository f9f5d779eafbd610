// Package testobjects has worlds of objects for tests. A world is its true laws in words, and what holds.
package testobjects

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// World is a body for an agent. It panics at a slip in a test's own words.
type World struct {
	// Declared are the activities.
	Declared []string
	Labels   []string
	// Slip is the chance that a move which should work fails, and Missed that an atom is not read.
	Slip, Missed float64

	activities []relation.Activity
	laws       [][]relation.Law
	constants  []string
	rng        *rand.Rand
}

// New takes the activities and the labels with spaces between them, and a law on each line.
func New(seed uint64, activities, laws, labels string) *World {
	w := &World{Declared: strings.Fields(activities), Labels: strings.Fields(labels), rng: rand.New(rand.NewPCG(seed, 0))}
	for _, name := range w.Declared {
		w.activities = append(w.activities, must(relation.ParseActivity(name)))
	}
	w.SetLaws(laws)
	return w
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Lines returns those of a text that are not blank.
func Lines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// SetLaws changes the world.
func (w *World) SetLaws(laws string) {
	w.laws = make([][]relation.Law, len(w.activities))
	for _, line := range Lines(laws) {
		activity, l, err := relation.Compile(must(lawtext.Parse(line)), w.activities)
		w.laws[activity], w.constants = append(w.laws[activity], must(l, err)), append(w.constants, l.Constants...)
	}
}

// Sense reads the labels.
func (w *World) Sense() []string {
	return slices.DeleteFunc(slices.Clone(w.Labels), func(string) bool { return w.Missed > 0 && w.rng.Float64() < w.Missed })
}

// After returns what a move would leave, or nil if no law applies. Of several outcomes it draws one.
func (w *World) After(move string) []string {
	activity, arguments, err := relation.FindActivity(w.activities, move)
	s := must(relation.Read(w.Labels, append(must(arguments, err), w.constants...)...))
	outcomes := relation.Forecast(w.laws[activity], s, s.FindAll(arguments))
	if len(outcomes) == 0 {
		return nil
	}
	return s.Labels(s.Apply(outcomes[w.rng.IntN(len(outcomes))].Change))
}

// Move fails if no law applies.
func (w *World) Move(move string) (failed bool, _ error) {
	after := w.After(move)
	if after == nil || w.Slip > 0 && w.rng.Float64() < w.Slip {
		return true, nil
	}
	w.Labels = after
	return false, nil
}

// Draw returns a move by lot: half the time one that works, if there is any. Half of the others lack just one condition, if any does.
func (w *World) Draw() string {
	const anyMove, nearMiss = 0, 1
	s, kind := must(relation.Read(w.Labels, w.constants...)), w.rng.IntN(4)
	for tries := 0; ; tries++ {
		activity := w.rng.IntN(len(w.activities))
		a, laws := &w.activities[activity], []relation.Law{{Variables: w.activities[activity].Arity}}
		if kind != anyMove && tries < 64 {
			laws = w.laws[activity]
		}
		var moves []string
		for _, l := range laws {
			f := relation.Frame{Situation: s, Constants: l.Constants}
			premise := slices.Concat(l.Premise, a.Types)
			if kind == nearMiss && len(l.Premise) > 0 {
				i := w.rng.IntN(len(l.Premise))
				premise[i] = premise[i].Not()
			}
			f.Match(premise, l.Variables, relation.Bind(), func(b relation.Binding) bool {
				moves = append(moves, a.Spell(s.Names, b[:a.Arity]))
				return true
			})
		}
		if len(moves) > 0 {
			return moves[w.rng.IntN(len(moves))]
		}
	}
}

// BlocksLaws are those of the blocks world.
const BlocksLaws = `
	[clear(?x), empty, table(?x)] + pickup(?x) -> [holding(?x), not clear(?x), not empty, not table(?x)]
	[holding(?x)] + putdown(?x) -> [clear(?x), empty, table(?x), not holding(?x)]
	[clear(?y), holding(?x)] + stack(?x,?y) -> [clear(?x), empty, on(?x,?y), not clear(?y), not holding(?x)]
	[clear(?x), empty, on(?x,?y)] + unstack(?x,?y) -> [clear(?y), holding(?x), not clear(?x), not empty, not on(?x,?y)]`

// Blocks has so many on the table, whose names begin alike.
func Blocks(seed uint64, prefix string, count int) *World {
	labels := []byte("empty")
	for i := range count {
		labels = fmt.Appendf(labels, " clear(%[1]s%[2]d) table(%[1]s%[2]d)", prefix, i)
	}
	return New(seed, "pickup(?) putdown(?) stack(?,?) unstack(?,?)", BlocksLaws, string(labels))
}

// HouseLaws name only what a robot chooses. No atom says that its hand is empty.
const HouseLaws = `
	[at(?y), is_place(?x), is_place(?y)] + go(?x) -> [at(?x), not at(?y)]
	[at(?y), is_place(?y), is_thing(?x), lies(?x,?y), not holding(?), not shut(?y)] + pick(?x) -> [holding(?x), not lies(?x,?y)]
	[at(?y), holding(?x), is_place(?y), is_thing(?x), not shut(?y)] + place -> [lies(?x,?y), not holding(?x)]
	[at(?x), is_cupboard(?x), is_place(?x), shut(?x)] + open -> [not shut(?x)]
	[at(?x), is_cupboard(?x), is_place(?x)] + close -> [shut(?x)]`

// House has places p0, p1 and so on after a prefix, of which every other is a shut cupboard, and things t0, t1 and so on, spread over them.
func House(seed uint64, prefix string, places, things int) *World {
	labels := []byte("at(" + prefix + "p0)")
	for i := range places {
		if labels = fmt.Appendf(labels, " is_place(%sp%d)", prefix, i); i%2 == 1 {
			labels = fmt.Appendf(labels, " is_cupboard(%[1]sp%[2]d) shut(%[1]sp%[2]d)", prefix, i)
		}
	}
	for i := range things {
		labels = fmt.Appendf(labels, " is_thing(%[1]st%[2]d) lies(%[1]st%[2]d,%[1]sp%[3]d)", prefix, i, i%places)
	}
	return New(seed, "go(?is_place) pick(?is_thing) place open close", HouseLaws, string(labels))
}
