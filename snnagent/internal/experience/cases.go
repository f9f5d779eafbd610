package experience

import (
	"iter"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Case is one activity in one situation, and how it has ended.
type Case struct {
	Situation set.Set
	// Outcomes come the latest first.
	Outcomes []Outcome
	// Tries counts them all, and Failures those that failed.
	Tries, Failures int
	// Changed means that it used to end otherwise, until the world changed.
	Changed bool
	// Latest is its latest record, which is of the step At.
	Latest int
	At     int64
}

// Outcome is one way in which a case has ended.
type Outcome struct {
	After set.Set
	// Key is that of After, or [Failure].
	Key   set.Key
	Count int
	// Weight is the evidence, in bits, that not all of these experiences were misread.
	Weight float64
}

// Fails tells whether it is a failure.
func (o *Outcome) Fails() bool { return o.Key == Failure }

// fullCoverage is the most that [Store.Coverage] counts. It is low, as an effect may need several labels at once.
const fullCoverage = 3

func (s *Store) link(i int) {
	r := &s.records[i]
	if r.Earlier = None; r.Doubt >= Unusable {
		return
	}
	c, fresh := s.byMove.Number(r.From.With(set.Key(r.Activity)))
	if fresh {
		s.cases = append(s.cases, caseHead{latest: None})
		for _, label := range s.Before(i) {
			s.tried[r.Activity][label] = min(s.tried[r.Activity][label]+1, fullCoverage)
		}
	}
	head := &s.cases[c]
	if r.Earlier, head.latest = head.latest, int32(i); !r.Outdated {
		head.tries++
	}
}

func (s *Store) unlink() {
	s.cases = s.cases[:0]
	s.byMove.Reset()
	for _, counts := range s.tried {
		clear(counts)
	}
}

// Latest returns the latest record of a case, or [None].
func (s *Store) Latest(situation set.Key, activity int) int {
	if c := s.byMove.Find(situation.With(set.Key(activity))); c != None {
		return int(s.cases[c].latest)
	}
	return None
}

// Tried counts the tries of a case that are not outdated, and gives the step of the latest. While
// that is questioned only one counts, so that an agent which explores soon tries again.
func (s *Store) Tried(situation set.Key, activity int) (tries int, at int64) {
	if c := s.byMove.Find(situation.With(set.Key(activity))); c != None {
		latest := &s.records[s.cases[c].latest]
		if tries = int(s.cases[c].tries); latest.Questioned {
			tries = min(tries, 1)
		}
		return tries, latest.At
	}
	return 0, 0
}

// Cases yields the latest record of each case of an activity.
func (s *Store) Cases(activity int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, c := range s.cases {
			if int(s.records[c.latest].Activity) == activity && !yield(int(c.latest)) {
				return
			}
		}
	}
}

// KeepLatest marks all but so many of a case's records as outdated, given the latest.
func (s *Store) KeepLatest(latest, count int) {
	r, kept := &s.records[latest], int32(0)
	for i := int32(latest); i != None; i = s.records[i].Earlier {
		if s.records[i].Outdated = int(kept) == count; !s.records[i].Outdated {
			kept++
		}
	}
	s.cases[s.byMove.Find(r.From.With(set.Key(r.Activity)))].tries = kept
}

// Coverage counts the first few cases of an activity that have had the least tried of some labels. It says
// how well "nothing happens" has been tested where no law applies.
func (s *Store) Coverage(situation set.Set, activity int) int {
	least := uint8(fullCoverage * min(len(situation), 1))
	for _, label := range situation {
		least = min(least, s.tried[activity][label])
	}
	return int(least)
}
