package sensor

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// sifter finds the labels that come and go with no regard to the move or to any other label. It is working space.
//
// Such a label is a Markov chain of its own. That is taken to be shown if it has flipped so often that a cause would have
// been seen, or if its few flips failed to come again when their moves were repeated. G-tests then look for a cause.
type sifter struct {
	activities int
	// present are the labels of the window, and was and is their columns before and after a move, in the same order.
	present set.Set
	was, is []column
	// moved has the steps that did not fail. activity and move give each step's, the latter with its situation.
	moved    column
	activity []int32
	move     []int32

	moves    set.Index
	ends     []set.Key
	shares   []stats.Share
	suspects []int
	meant    set.Set
	places   []int32 // by label: its place in present, plus one
}

// sift marks the erratic labels. It counts the repeats of a move, and those after which the other labels were otherwise.
func (s *sifter) sift(history History, labels []Label) (repeats stats.Share) {
	s.tabulate(history, labels)
	s.suspects = s.suspects[:0]
	for i := range s.present {
		if s.flipsOften(i, enoughFlips) && !s.followsActivity(i, s.isSettled(i, labels)) {
			s.suspects = append(s.suspects, i)
		}
	}
	s.dropFollowers(labels)
	// Moves are known by their situations less those frequent ones, and less what was erratic so far.
	for _, i := range s.suspects {
		labels[s.present[i]].Erratic = true
	}
	s.numberMoves(history, labels)
	frequent := s.suspects
	s.suspects = slices.DeleteFunc(frequent, func(i int) bool { return s.followsMoves(i) > stats.Significant })
	for i := range s.present {
		if !s.flipsOften(i, enoughFlips) && s.lasts(i) && !s.blips(i) && s.followsMoves(i) < -stats.Significant && !s.followsActivity(i, s.isSettled(i, labels)) {
			s.suspects = append(s.suspects, i)
		}
	}
	s.dropFollowers(labels)
	for label := range labels {
		// One that has not been seen for a whole window stays as it was.
		if l := &labels[label]; s.places[label] > 0 {
			l.Erratic, l.Cue, l.Lasts = false, false, false
		}
	}
	for _, i := range s.suspects {
		labels[s.present[i]].Erratic, labels[s.present[i]].Lasts = true, s.lasts(i)
	}
	// Where moves that are repeated always end alike, nothing is left for a cue to tell.
	if repeats = s.numberMoves(history, labels); repeats.Hits > 0 || 2*repeats.Tries < len(s.move) {
		s.findCues(labels)
	}
	return repeats
}

func (s *sifter) tabulate(history History, labels []Label) {
	s.present, s.was, s.is, s.activity = s.present[:0], s.was[:0], s.is[:0], s.activity[:0]
	s.moved, s.places = column{}, set.Zeroed(s.places, len(labels))
	place := func(label set.Label) int32 {
		if s.places[label] == 0 {
			s.present, s.was, s.is = append(s.present, label), append(s.was, column{}), append(s.is, column{})
			s.places[label] = int32(len(s.present))
		}
		return s.places[label] - 1
	}
	for row := range min(history.Len(), window) {
		step := history.Step(history.Len() - 1 - row)
		if s.activity = append(s.activity, int32(step.Activity)); !step.Failed {
			s.moved.set(row)
		}
		for _, label := range step.Before {
			s.was[place(label)].set(row)
		}
		for _, label := range step.After {
			s.is[place(label)].set(row)
		}
	}
}

// numberMoves counts the repeats of a move, and those that ended otherwise than the latest.
func (s *sifter) numberMoves(history History, labels []Label) (repeats stats.Share) {
	s.moves.Reset()
	s.move, s.ends = s.move[:0], s.ends[:0]
	for row, activity := range s.activity {
		step := history.Step(history.Len() - 1 - row)
		s.meant = meant(labels, step.Before, s.meant)
		number, fresh := s.moves.Number(s.meant.Key().With(set.Key(activity)))
		if s.meant = meant(labels, step.After, s.meant); fresh {
			s.ends = append(s.ends, s.meant.Key())
		} else {
			repeats.Count(s.ends[number] != s.meant.Key())
		}
		s.move = append(s.move, int32(number))
	}
	return repeats
}

// chain returns how often a label came where it was absent, and how often it stayed where it was present.
func (s *sifter) chain(i int) (came, stayed stats.Share) {
	stayed = stats.Share{Hits: s.was[i].shared(&s.is[i]), Tries: s.was[i].shared(&s.moved)}
	return stats.Share{Hits: s.is[i].count(), Tries: s.moved.count()}.Minus(stayed), stayed
}

// A label has flipped so often that a cause would have shown once its flips, times the share of the time that it spends
// in its rarer state, are enough. Labels that go together are likely to mean something, so they need far more.
const enoughFlips, settlingFlips = 16, 128

func (s *sifter) isSettled(i int, labels []Label) bool {
	return labels[s.present[i]].Erratic && s.flipsOften(i, settlingFlips)
}

func (s *sifter) flipsOften(i, enough int) bool {
	came, stayed := s.chain(i)
	present, steps := came.Hits+stayed.Hits, came.Tries+stayed.Tries
	return present > 0 && (came.Hits+stayed.Misses())*min(present, steps-present) >= enough*steps && !s.isRare(came, stayed)
}

// isRare tells whether a label seldom comes and does not last, which is for the rates of faults to account for.
func (s *sifter) isRare(came, stayed stats.Share) bool {
	const rare = 4
	return rare*(came.Hits+stayed.Hits) < came.Tries+stayed.Tries && 2*stayed.Hits < stayed.Tries
}

// lasts tells whether a label flips less than half as often as one with no memory would.
func (s *sifter) lasts(i int) bool {
	came, stayed := s.chain(i)
	present, steps := came.Hits+stayed.Hits, came.Tries+stayed.Tries
	return came.Hits > 0 && (came.Hits+stayed.Misses())*steps < present*(steps-present)
}

// blips tells whether most of a label's flips are undone by the next move, as faults are.
func (s *sifter) blips(i int) bool {
	flips := s.was[i].xor(&s.is[i])
	flips = flips.and(&s.moved)
	next := flips.shifted()
	return 3*flips.shared(&next) > flips.count()
}

// needed is the evidence that takes a label for meaningful, in the best of some tests. One that has been set aside needs
// more, or luck would now and then bring it back, which doubles the situations until the next survey.
func needed(tests int, erratic bool) float64 {
	if erratic {
		return stats.Log(tests) + 2*stats.Significant
	}
	return stats.Log(tests) + stats.Significant
}

// split counts how often a label holds after a move, by some context: first where it was absent, then where it was present.
func (s *sifter) split(i int, context []int32, contexts int) (came, stayed []stats.Share) {
	s.shares = set.Zeroed(s.shares, 2*contexts)
	was, is := &s.was[i], &s.is[i]
	for row, c := range context {
		share, moved := &s.shares[int(c)+contexts*was.bit(row)], s.moved.bit(row)
		share.Hits, share.Tries = share.Hits+is.bit(row), share.Tries+moved
	}
	return s.shares[:contexts], s.shares[contexts:]
}

// followsActivity tells whether the activity bears on a label's coming or on its going, or whether moves
// end it far more often than luck would, as they do a label that the agent runs from.
func (s *sifter) followsActivity(i int, erratic bool) bool {
	byCame, byStayed := s.split(i, s.activity, s.activities)
	evidence := max(stats.Differ(byCame)+stats.Differ(byStayed), 0)
	came, stayed := s.chain(i)
	if all := came.Plus(stayed); all.Exceeds(stats.Share{Hits: 2 * stayed.Hits, Tries: stayed.Tries}) { // in a large sample, luck gives much evidence for a slight effect
		evidence += all.Gain(stayed)
	}
	return evidence > needed(1, erratic)
}

// followsMoves is the Bayes factor for a label that flips with some moves, at any rate, and never with the others,
// against one that flips with all alike.
func (s *sifter) followsMoves(i int) (bits float64) {
	came, stayed := s.split(i, s.move, s.moves.Len())
	for i, share := range stayed {
		stayed[i].Hits = share.Misses()
	}
	for _, flips := range [...][]stats.Share{came, stayed} {
		var all, active stats.Share
		for _, share := range flips {
			if share.Tries > 1 { // a move that was made once says nothing either way
				all = all.Plus(share)
				active.Count(share.Hits > 0)
			}
		}
		bits += active.Likelihood() - all.Likelihood()
		for _, share := range flips {
			if share.Tries > 1 && share.Hits > 0 {
				bits += share.Marginal() + stats.Log(share.Tries+1) - stats.Log(share.Tries)
			}
		}
	}
	return bits
}

// dropFollowers clears the suspects that another label bears on, before the move or after it. Suspects
// that only go together with each other, like the faces of a die, still mean nothing.
func (s *sifter) dropFollowers(labels []Label) {
	for count := 0; count != len(s.suspects); {
		count = len(s.suspects)
		for at := count - 1; at >= 0; at-- {
			if i := s.suspects[at]; s.followsLabel(i, needed(len(s.present)*count, s.isSettled(i, labels))) {
				s.suspects = slices.Delete(s.suspects, at, at+1)
			}
		}
	}
}

// isSuspect tells whether a label is so likely to be erratic that it cannot vouch for another.
func (s *sifter) isSuspect(i int) bool {
	return slices.Contains(s.suspects, i) && (s.flipsOften(i, settlingFlips) || s.lasts(i))
}

func (s *sifter) followsLabel(i int, needed float64) bool {
	came, stayed := s.chain(i)
	was := s.was[i].and(&s.moved)
	both := was.and(&s.is[i])
	bears := func(other *column) bool {
		part := stats.Share{Hits: other.shared(&both), Tries: other.shared(&was)}
		return stayed.Gain(part)+came.Gain(stats.Share{Hits: other.shared(&s.is[i]), Tries: other.shared(&s.moved)}.Minus(part)) > needed
	}
	for other := range s.present {
		if other != i && (bears(&s.was[other]) || bears(&s.is[other]) && !s.isSuspect(other)) {
			return true
		}
	}
	return false
}
