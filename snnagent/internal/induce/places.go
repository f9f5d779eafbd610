package induce

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// maxWays and maxColumns bound the ways into one situation, and the outcomes of all its moves, that are compared.
const (
	maxWays    = 32
	maxColumns = 96
)

// Splitter tells apart places that look alike. They are one situation, whose moves then seem to be a matter of
// chance. If the way in tells how those end, the situation is split. Its zero value is ready for use.
type Splitter struct {
	store      *experience.Store
	situations grouping // of the records
	// columns are the distinct outcomes of the activities that vary, by activity: a record of each.
	columns []int
	ways    []law.Entrance // each one's Place is the row that it has joined
	// counts has a row for each way in, and later for each cluster of them.
	counts   [maxWays][maxColumns]int32
	outcomes []experience.Outcome
}

// Place is one of several that look alike.
type Place struct {
	// Number counts from 1.
	Number    int
	Entrances []law.Entrance
	splitter  *Splitter
	row       int
}

// Split calls found for each place of each situation whose ways in differ by some bits of evidence.
func (s *Splitter) Split(store *experience.Store, proof float64, found func(Place)) {
	s.store = store
	s.situations.reset(store.Len())
	for i := range store.Len() {
		if r := store.Record(i); r.Counts() && r.Way != 0 {
			s.situations.add(i, r.From)
		}
	}
	for _, latest := range s.situations.first {
		if !s.tabulate(int(latest)) || s.cluster() < proof {
			continue
		}
		slices.SortStableFunc(s.ways, func(a, b law.Entrance) int { return a.Place - b.Place })
		for ways, number := s.ways, 1; len(ways) > 0; number++ {
			row, count := ways[0].Place, 0
			for ; count < len(ways) && ways[count].Place == row; count++ {
				ways[count].Place = number
			}
			found(Place{number, ways[:count], s, row})
			ways = ways[count:]
		}
	}
}

// Cases yields the place's case for each activity whose outcome varies.
func (p Place) Cases(yield func(activity int, c experience.Case) bool) {
	s := p.splitter
	for start, end := 0, 0; start < len(s.columns); start = end {
		first := s.store.Record(s.columns[start])
		c := experience.Case{Situation: s.store.Before(s.columns[start]), At: first.At}
		s.outcomes = s.outcomes[:0]
		for ; end < len(s.columns) && s.store.Record(s.columns[end]).Activity == first.Activity; end++ {
			if count := int(s.counts[p.row][end]); count > 0 {
				s.outcomes = append(s.outcomes, experience.Outcome{After: s.store.After(s.columns[end]), Key: s.store.Record(s.columns[end]).To, Count: count})
				c.Tries += count
			}
		}
		if c.Outcomes = s.outcomes; c.Tries > 0 && !yield(int(first.Activity), c) {
			return
		}
	}
}

func (s *Splitter) columnOf(r *experience.Record) int {
	return slices.IndexFunc(s.columns, func(i int) bool { return s.store.Record(i).To == r.To && s.store.Record(i).Activity == r.Activity })
}

// tabulate counts a situation's outcomes by way in, and tells whether there is anything to explain.
func (s *Splitter) tabulate(latest int) bool {
	s.columns, s.ways = set.Emptied(s.columns), set.Emptied(s.ways)
	for i := latest; i >= 0 && len(s.columns) < maxColumns; i = int(s.situations.next[i]) {
		if r := s.store.Record(i); s.varies(r) && s.columnOf(r) < 0 {
			s.columns = append(s.columns, i)
		}
	}
	if len(s.columns) == 0 {
		return false
	}
	slices.SortStableFunc(s.columns, func(a, b int) int { return cmp.Compare(s.store.Record(a).Activity, s.store.Record(b).Activity) })
	for i := latest; i >= 0; i = int(s.situations.next[i]) {
		r := s.store.Record(i)
		column := s.columnOf(r)
		if column < 0 {
			continue
		}
		row := slices.IndexFunc(s.ways, func(e law.Entrance) bool { return e.Way == r.Way })
		if row < 0 && len(s.ways) < maxWays {
			row, s.ways = len(s.ways), append(s.ways, law.Entrance{Situation: r.From, Way: r.Way, Place: len(s.ways)})
			s.counts[row] = [maxColumns]int32{}
		}
		if row >= 0 {
			s.counts[row][column]++
			s.ways[row].Visits++
		}
	}
	return len(s.ways) > 1
}

// varies tells whether a record's case has another outcome among those that count.
func (s *Splitter) varies(r *experience.Record) bool {
	if s.columnOf(r) >= 0 {
		return true
	}
	for i := s.store.Latest(r.From, int(r.Activity)); i != experience.None && !s.store.Record(i).Outdated; i = int(s.store.Record(i).Earlier) {
		if s.store.Record(i).To != r.To {
			return true
		}
	}
	return false
}

// likelihood is that of the outcomes in some rows, if they have one set of chances.
func (s *Splitter) likelihood(rows ...int) (bits float64) {
	var outcomes stats.Outcomes
	for column, record := range s.columns {
		count := int32(0)
		for _, row := range rows {
			count += s.counts[row][column]
		}
		outcomes.Add(int(count))
		if column+1 == len(s.columns) || s.store.Record(s.columns[column+1]).Activity != s.store.Record(record).Activity {
			bits, outcomes = bits+outcomes.Likelihood(), stats.Outcomes{}
		}
	}
	return bits
}

// cluster joins the ways that behave alike, the most alike first, and returns the evidence that those which stay apart differ.
func (s *Splitter) cluster() float64 {
	var own [maxWays]float64
	var gains [maxWays][maxWays]float64
	rows := make([]int, 0, maxWays)
	compare := func(row int) {
		own[row] = s.likelihood(row)
		for _, other := range rows {
			gains[max(row, other)][min(row, other)] = s.likelihood(row, other) - own[row] - own[other]
		}
	}
	for row := range s.ways {
		compare(row)
		rows = append(rows, row)
	}
	evidence := -s.likelihood(rows...)
	for {
		// Each way that stays apart must be told from the others, which costs about a bit.
		from, into, best := -1, -1, -1.0
		for i, a := range rows {
			for _, b := range rows[:i] {
				if gains[a][b] > best {
					from, into, best = a, b, gains[a][b]
				}
			}
		}
		if from < 0 {
			break
		}
		s.join(from, into)
		rows = slices.DeleteFunc(rows, func(row int) bool { return row == from })
		compare(into)
	}
	for _, row := range rows {
		evidence += own[row]
	}
	return evidence - float64(float64(len(s.ways))*stats.Log(len(rows)))
}

func (s *Splitter) join(from, into int) {
	for column := range s.columns {
		s.counts[into][column] += s.counts[from][column]
	}
	for i := range s.ways {
		if s.ways[i].Place == from {
			s.ways[i].Place = into
		}
	}
}
