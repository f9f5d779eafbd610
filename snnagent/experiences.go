package snnagent

import (
	"cmp"
	"iter"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
)

// Experiences yields those that the memory keeps to learn from, the oldest first, as the sensors gave them
// but with sorted labels. Another memory can learn them. This one must not change meanwhile.
//
// The [Paper] rule keeps none. With objects, an experience has only the 64 objects that were nearest to its move.
func (m *Memory) Experiences() iter.Seq[Experience] {
	return func(yield func(Experience) bool) {
		for _, e := range m.Episodes() {
			if !yield(e) {
				return
			}
		}
	}
}

// Episodes is [Memory.Experiences] with the number of each one's episode, from 1. A new one begins where [Memory.BeginEpisode]
// was called, or with objects where an experience does not start as the one before ended. So it does where some have been given up.
func (m *Memory) Episodes() iter.Seq2[int, Experience] {
	return func(yield func(int, Experience) bool) {
		episode := 0
		for e, follows := range m.stored {
			if !follows {
				episode++
			}
			if !yield(episode, e) {
				return
			}
		}
	}
}

// stored yields each experience, and whether it follows on the one before.
func (m *Memory) stored(yield func(Experience, bool) bool) {
	if m.objects != nil {
		m.storedWithObjects(yield)
	} else if learner, ok := m.network.(*evidence.Learner); ok {
		for r := range learner.Readings() {
			before, after := m.vocabulary.labels(r.Before.Ints()), m.vocabulary.labels(r.After.Ints())
			if !yield(Experience{before, m.motorNames[r.Activity], r.Failed, after}, r.Follows) {
				return
			}
		}
	}
}

func (m *Memory) storedWithObjects(yield func(Experience, bool) bool) {
	type move struct {
		*lift.Case
		activity string
	}
	var moves []move
	for activity, a := range m.objects.Activities() {
		for _, c := range m.objects.Cases(activity) {
			moves = append(moves, move{c, a.Spell(c.Names, c.Arguments)})
		}
	}
	slices.SortFunc(moves, func(a, b move) int { return cmp.Compare(a.At, b.At) })
	var arrival string
	for i, c := range moves {
		e := Experience{label.Set(c.Labels(c.Atoms)), c.activity, c.Failed, []string{}}
		follows := i > 0 && c.At == moves[i-1].At+1 && label.Key(e.Before) == arrival
		if arrival = label.Key(e.Before); !c.Failed {
			e.After = label.Set(c.Labels(c.Apply(c.Change)))
			arrival = label.Key(e.After)
		}
		if !yield(e, follows) {
			return
		}
	}
}
