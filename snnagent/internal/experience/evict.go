package experience

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// The degrees to which a record can be done without. Below these come the first records of cases, by their support.
const (
	firstRepeat = 64
	useless     = math.MaxUint8
)

// MakeRoom frees a sixteenth of the store. It gives up first what is of no use, then the older repeats of the cases that
// have most, then the cases whose law has most others. The newer half always stays, as a fair sample of the present.
// It tells whether it had to give up a case that was alone in bearing out its law.
func (s *Store) MakeRoom() (lostLaw bool) {
	redundancy := s.redundancy[:len(s.records)/2]
	for i := range redundancy {
		redundancy[i] = useless
	}
	for _, c := range s.cases {
		s.rank(c, redundancy)
	}
	var count [useless + 1]int
	for _, degree := range redundancy {
		count[degree]++
	}
	wanted, least := len(s.records)/16, uint8(useless)
	for ; count[least] < wanted; least-- {
		wanted -= count[least]
	}
	s.DeleteFunc(func(i int) bool {
		if i < len(redundancy) && redundancy[i] == least {
			wanted--
			return wanted >= 0
		}
		return i < len(redundancy) && redundancy[i] > least
	})
	return least <= 1
}

// rank gives the records of a case their degrees. The last of an outcome goes after all repeats, so that a rare one is
// not forgotten. So does the record before it, without which the rare outcome would seem to be how the world once was.
func (s *Store) rank(c caseHead, redundancy []uint8) {
	const mostOutcomes = 8
	outcomes, precedes := make([]set.Key, 0, mostOutcomes), false
	for i, repeats := c.latest, 0; i != None; i, repeats = s.records[i].Earlier, repeats+1 {
		r, degree := &s.records[i], uint8(min(firstRepeat+repeats, useless))
		isLast := len(outcomes) < mostOutcomes && !r.Outdated && !slices.Contains(outcomes, r.To)
		if isLast {
			outcomes = append(outcomes, r.To)
		}
		if isLast || precedes && !r.Outdated {
			degree = firstRepeat
		}
		precedes = isLast && repeats > 0
		if repeats == 0 {
			degree = r.Support
		}
		if int(i) < len(redundancy) {
			redundancy[i] = degree
		}
	}
}

// DeleteFunc asks about each record once, the oldest first.
func (s *Store) DeleteFunc(unwanted func(i int) bool) {
	const deleted, found = -1, 0 // in place of Earlier
	count := 0
	for i := range s.records {
		if s.records[i].Earlier = found; unwanted(i) {
			s.records[i].Earlier = deleted
		}
	}
	keep := func(i int, labels set.Set) (set.Set, bool) { return labels, s.records[i/2].Earlier != deleted }
	s.readings.Rewrite(keep)
	s.lessons.Rewrite(keep)
	for _, r := range s.records {
		if r.Earlier != deleted {
			s.records[count] = r
			count++
		}
	}
	s.records = s.records[:count]
	s.unlink()
	for i := range s.records {
		s.link(i)
	}
}
