package experience

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// None stands for no record and no case.
const None = -1

// Reading is an experience as the sensors gave it.
type Reading struct {
	Before, After set.Set // After is empty if it failed
	Activity      int
	Failed        bool
	// Follows means that it began where the one of the step before ended.
	Follows bool
	At      int64 // its step
}

// Lesson is what is taken to have truly happened.
type Lesson struct {
	Before, After set.Set
	// Way names the last move before it that changed anything, or is 0 if that is not known.
	Way set.Key
	// Doubt is the chance that it was misread. From [Unusable] on, it is in no case.
	Doubt float32
	// Foreseen means that it went as the laws said.
	Foreseen bool
}

// Unusable is the doubt at which an experience teaches nothing.
const Unusable = 0.5

// Record is an experience, apart from its sets.
type Record struct {
	At int64
	// From and To are the keys of the lesson's situations. To is [Failure] if it failed.
	From, To, Way set.Key
	Doubt         float32
	// Earlier is the record before it in its case, or [None].
	Earlier  int32
	Activity uint16
	// Support is the bit length of the number of cases that bear out its law.
	Support                   uint8
	Failed, Follows, Foreseen bool
	// Outdated means that the world has changed since, and Questioned that it may have.
	Outdated, Questioned bool
}

// Failure is the key of the outcome of a move that failed.
const Failure = ^set.Key(0)

// Counts tells whether laws are to agree with it.
func (r *Record) Counts() bool { return r.Doubt < Unusable && !r.Outdated }

// Store has the records, the oldest first.
type Store struct {
	records []Record
	// Each list has the sets before and after of each record. Lessons may lag behind.
	readings, lessons set.List

	cases  []caseHead
	byMove set.Index
	// tried counts the cases by activity and label, up to fullCoverage.
	tried [][]uint8

	redundancy []uint8 // working space
}

// caseHead leads to the records of a case. It counts the tries, which are those that are not outdated.
type caseHead struct{ latest, tries int32 }

// NewStore holds so many experiences.
func NewStore(capacity, activities, labels int) *Store {
	const usual, usualCases = 8, 512 // the first is of the labels in an experience
	room := usual * max(capacity, 2048)
	s := &Store{
		records: make([]Record, 0, capacity), readings: set.NewList(2*capacity, room), lessons: set.NewList(2*capacity, room),
		cases: make([]caseHead, 0, min(capacity, usualCases)), byMove: set.NewIndex(min(capacity, usualCases)), tried: make([][]uint8, activities), redundancy: make([]uint8, capacity),
	}
	for activity := range s.tried {
		s.tried[activity] = make([]uint8, labels)
	}
	return s
}

// Len counts the records.
func (s *Store) Len() int { return len(s.records) }

// Full tells whether [Store.MakeRoom] must come before the next [Store.Add].
func (s *Store) Full() bool { return len(s.records) == cap(s.records) }

// Record returns one. The caller may change its support, question it, and lessen the doubt of one that counts.
func (s *Store) Record(i int) *Record { return &s.records[i] }

// Reading returns an experience as it was read.
func (s *Store) Reading(i int) Reading {
	r := &s.records[i]
	follows := r.Follows && i > 0 && s.records[i-1].At == r.At-1
	return Reading{s.readings.At(2 * i), s.readings.At(2*i + 1), int(r.Activity), r.Failed, follows, r.At}
}

// Before returns the situation in which a lesson began.
func (s *Store) Before(i int) set.Set { return s.lessonsOf(i).At(2 * i) }

// After returns the one in which it ended, which is empty if it failed.
func (s *Store) After(i int) set.Set { return s.lessonsOf(i).At(2*i + 1) }

// isAsRead tells whether a lesson is its reading. That is not kept twice, so it has keys but no labels of its own.
func (s *Store) isAsRead(i int) bool {
	r := &s.records[i]
	return len(s.lessons.At(2*i)) == 0 && (r.From != 0 || len(s.lessons.At(2*i+1)) == 0 && !r.Failed && r.To != 0)
}

func (s *Store) lessonsOf(i int) *set.List {
	if s.isAsRead(i) {
		return &s.readings
	}
	return &s.lessons
}

// Add copies an experience, and returns its record, which then awaits [Store.Teach].
func (s *Store) Add(r Reading) int {
	s.records = append(s.records, Record{At: r.At, Activity: uint16(r.Activity), Failed: r.Failed, Follows: r.Follows})
	s.readings.Add(r.Before)
	s.readings.Add(r.After)
	return len(s.records) - 1
}

// Teach gives its lesson to the first record that has none.
func (s *Store) Teach(l Lesson) {
	i := s.lessons.Len() / 2
	r := &s.records[i]
	r.From, r.To, r.Way, r.Doubt = l.Before.Key(), l.After.Key(), l.Way, l.Doubt
	if l.Before.Equal(s.readings.At(2*i)) && l.After.Equal(s.readings.At(2*i+1)) {
		l.Before, l.After = nil, nil
	}
	s.lessons.Add(l.Before)
	s.lessons.Add(l.After)
	if r.Foreseen = l.Foreseen; r.Failed {
		r.To = Failure
	}
	s.link(i)
}

// Unteach takes all lessons away, for them to be drawn again.
func (s *Store) Unteach() {
	s.lessons.Reset()
	s.unlink()
	for i := range s.records {
		s.records[i].Outdated = false
	}
}

// Strip takes labels out of the readings, given the step of each. If it reports that lessons
// were among them, all must be taught again.
func (s *Store) Strip(unwanted func(label set.Label, at int64) bool) (lessons bool) {
	s.readings.Rewrite(func(i int, labels set.Set) (set.Set, bool) {
		kept := labels[:0]
		for _, label := range labels {
			if !unwanted(label, s.records[i/2].At) {
				kept = append(kept, label)
			}
		}
		lessons = lessons || len(kept) < len(labels) && s.isAsRead(i/2)
		return kept, true
	})
	return lessons
}
