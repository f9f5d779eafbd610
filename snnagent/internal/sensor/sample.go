package sensor

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// sample is the distinct readings of a history, less the labels that are set aside.
type sample struct {
	readings set.List
	counts   []int
	total    int
	// moves are the first steps drawn that did not fail.
	moves []move

	index set.Index
	meant set.Set
}

func newSample() *sample {
	return &sample{
		moves: make([]move, 0, window), readings: set.NewList(leastSample, 6*leastSample), counts: make([]int, 0, leastSample), index: set.NewIndex(leastSample), meant: set.Room[set.Label](),
	}
}

// move has the readings before and after, and the key of the first with the activity.
type move struct {
	before, after int32
	key           uint32
}

// take stops at so many distinct readings. It draws from all over the history, so that what is not being visited is not left out.
func (s *sample) take(history History, labels []Label, most int) {
	const stride = 4
	s.readings.Reset()
	s.index.Reset()
	s.counts, s.moves, s.total = s.counts[:0], s.moves[:0], 0
	number := func(reading set.Set) int32 {
		s.meant = meant(labels, reading, s.meant)
		row, fresh := s.index.Number(s.meant.Key())
		if fresh {
			s.readings.Add(s.meant)
			s.counts = append(s.counts, 0)
		}
		return int32(row)
	}
	count := func(row int32) { s.counts[row], s.total = s.counts[row]+1, s.total+1 }
	for pass := range stride {
		for i := history.Len() - 1 - pass; i >= 0 && len(s.counts) < most; i -= stride {
			step := history.Step(i)
			before := number(step.Before)
			// One step's reading after is mostly the next one's before, and counts once.
			if i == 0 || !history.Step(i-1).After.Equal(step.Before) {
				count(before)
			}
			if !step.Failed {
				after := number(step.After)
				count(after)
				if len(s.moves) < cap(s.moves) {
					s.moves = append(s.moves, move{before, after, uint32(set.Key(before).With(set.Key(step.Activity)))})
				}
			}
		}
	}
	for row, c := range s.counts {
		if c == 0 { // its step before was not drawn
			count(int32(row))
		}
	}
}
