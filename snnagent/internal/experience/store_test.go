package experience_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

const capacity, activities, labels = 32, 2, 64

type store struct {
	*experience.Store
	words testwords.Vocabulary
	now   int64
}

func newStore() *store { return &store{Store: experience.NewStore(capacity, activities, labels)} }

// add stores moves such as "hall > bath" or "hall > fails" as they were read, and returns the last record.
func (s *store) add(activity int, doubt float32, moves ...string) (i int) {
	for _, move := range moves {
		before, after, _ := strings.Cut(move, " > ")
		s.now++
		r := experience.Reading{Before: s.words.Set(before), Activity: activity, Failed: after == "fails", Follows: true, At: s.now}
		if !r.Failed {
			r.After = s.words.Set(after)
		}
		i = s.Add(r)
		s.Teach(experience.Lesson{Before: r.Before, After: r.After, Way: set.Key(s.now), Doubt: doubt})
	}
	return i
}

// fill adds cases that nothing else bears out, until the store is full.
func (s *store) fill() {
	for !s.Full() {
		s.add(1, 0, fmt.Sprintf("room%d > hall", s.Len()))
	}
}

func (s *store) tries(situation string, activity int) int {
	tries, _ := s.Tried(s.words.Set(situation).Key(), activity)
	return tries
}

// missing lists the steps that have no record.
func (s *store) missing() (steps []int64) {
	for at := range s.now {
		steps = append(steps, at+1)
	}
	for i := range s.Len() {
		steps = slices.DeleteFunc(steps, func(at int64) bool { return at == s.Record(i).At })
	}
	return steps
}

func TestLessonsOfOneActivityInOneSituationMakeACase(t *testing.T) {
	s := newStore()
	s.add(0, 0, "hall > bath", "bath > hall", "hall > fails")
	s.add(1, 0, "hall > attic")
	s.add(0, experience.Unusable, "hall > attic", "attic > hall")

	assert.ElementsMatch(t, []int{1, 2}, slices.Collect(s.Cases(0)))
	assert.Equal(t, []int{2, 1, 0}, []int{s.tries("hall", 0), s.tries("hall", 1), s.tries("attic", 0)})
	assert.Equal(t, experience.None, s.Latest(s.words.Set("attic").Key(), 0), "a doubtful lesson is in no case")
	latest := s.Record(s.Latest(s.words.Set("hall").Key(), 0))
	assert.Equal(t, experience.Failure, latest.To)
	assert.Equal(t, "bath", s.words.Text(s.After(int(latest.Earlier))))
}

func TestOutdatedRecordsCountAgainOnceTheLessonsAreDrawnAgain(t *testing.T) {
	s := newStore()
	s.KeepLatest(s.add(0, 0, "hall > bath", "hall > bath", "hall > attic"), 1)
	assert.Equal(t, 1, s.tries("hall", 0))
	assert.Equal(t, []bool{false, false, true}, []bool{s.Record(0).Counts(), s.Record(1).Counts(), s.Record(2).Counts()})

	s.Unteach()
	for i := range s.Len() {
		s.Teach(experience.Lesson{Before: s.words.Set("hall dark"), After: s.Reading(i).After})
	}
	assert.Equal(t, []int{0, 3}, []int{s.tries("hall", 0), s.tries("hall dark", 0)})
	assert.Equal(t, "hall", s.words.Text(s.Reading(0).Before))
}

func TestCoverageIsThatOfTheLeastTriedLabel(t *testing.T) {
	s := newStore()
	s.add(0, 0, "hall day > fails", "hall day > fails", "hall night > fails")
	for situation, want := range map[string]int{"hall": 2, "hall day": 1, "hall smoke": 0, "": 0} {
		assert.Equal(t, want, s.Coverage(s.words.Set(situation), 0), situation)
	}
}

func TestStripTakesALabelOutOfTheReadingsOfSomeSteps(t *testing.T) {
	s := newStore()
	s.add(0, 0, "hall fly > bath fly", "bath fly > hall")
	assert.False(t, s.Strip(func(set.Label, int64) bool { return false }))
	assert.True(t, s.Strip(func(label set.Label, at int64) bool { return label == s.words.Label("fly") && at == 1 }))
	assert.Equal(t, "bath", s.words.Text(s.Reading(0).After))
	assert.Equal(t, "bath fly", s.words.Text(s.Reading(1).Before))
}

// A store of 32 gives up two records at a time.
func TestWhatTellsLeastGivesWay(t *testing.T) {
	for name, c := range map[string]struct {
		begin    func(s *store)
		want     []int64
		losesLaw bool
	}{
		"the unusable before repeats": {func(s *store) {
			s.add(0, 0, "a > b", "a > b", "a > b")
			s.add(0, experience.Unusable, "c > d", "d > e")
		}, []int64{4, 5}, false},
		"the older repeats of the case that has most": {func(s *store) {
			s.add(0, 0, "a > b", "a > b", "c > d", "c > d", "c > d", "c > d")
		}, []int64{3, 4}, false},
		"repeats before a rare outcome": {func(s *store) {
			s.add(0, 0, "hall > end", "hall > hall", "hall > hall", "hall > hall")
		}, []int64{2, 3}, false},
		"repeats before any case": {func(s *store) {
			s.Record(s.add(0, 0, "a > b")).Support = 9
			s.add(0, 0, "c > d", "c > d", "c > d")
		}, []int64{2, 3}, false},
		"the cases whose law has most others": {func(s *store) {
			for i, support := range []uint8{2, 5, 3, 4} {
				s.Record(s.add(0, 0, fmt.Sprintf("cell%d > b", i))).Support = support
			}
		}, []int64{2, 4}, false},
		"never the newer half": {func(s *store) {
			for i := range capacity / 2 {
				s.add(0, 0, fmt.Sprintf("cell%d > b", i))
			}
			s.add(0, 0, "a > b", "a > b", "a > b")
		}, []int64{1, 2}, true},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStore()
			c.begin(s)
			s.fill()
			assert.Equal(t, c.losesLaw, s.MakeRoom())
			assert.Equal(t, c.want, s.missing())
		})
	}
}

func TestARareOutcomeSurvivesAnyNumberOfRepeats(t *testing.T) {
	s := newStore()
	s.add(0, 0, "hall > end")
	for range 20 * capacity {
		if s.Full() {
			s.MakeRoom()
		}
		s.add(0, 0, "hall > hall")
	}
	assert.Equal(t, "end", s.words.Text(s.After(0)))
	assert.Equal(t, s.Len(), s.tries("hall", 0))
	assert.False(t, s.Reading(1).Follows, "the step before it has gone")
}

func varied() *store {
	s := newStore()
	s.KeepLatest(s.add(0, 0, "hall day > bath day", "bath day > fails", "hall day > attic"), 1)
	s.now += 300
	s.Record(s.add(1, 0.25, " > hall")).Support = 5
	s.add(1, 1, "hall > ")
	s.now++
	s.Add(experience.Reading{Before: s.words.Set("fly"), After: s.words.Set("day"), At: s.now})
	s.Teach(experience.Lesson{Before: s.words.Set("hall"), After: s.words.Set("bath day")})
	return s
}

func contents(s *experience.Store) (records []string) {
	for i := range s.Len() {
		tries, _ := s.Tried(s.Record(i).From, int(s.Record(i).Activity))
		records = append(records, fmt.Sprint(*s.Record(i), s.Reading(i), s.Before(i), s.After(i), tries))
	}
	return records
}

func TestAStoreIsLoadedAsItWas(t *testing.T) {
	s, loaded := varied(), newStore()
	require.NoError(t, loaded.Load(s.Bytes(), s.now))
	assert.Equal(t, contents(s.Store), contents(loaded.Store))
}

func TestLoadRefusesWhatDoesNotFit(t *testing.T) {
	s := varied()
	data := s.Bytes()
	assert.ErrorContains(t, newStore().Load(data[:len(data)-1], s.now), "cut short")
	assert.Error(t, newStore().Load(data, s.now-1), "from the future")
	assert.ErrorContains(t, experience.NewStore(s.Len()-1, activities, labels).Load(data, s.now), "too many")
	assert.ErrorContains(t, experience.NewStore(capacity, activities-1, labels).Load(data, s.now), "out of range")
	assert.ErrorContains(t, experience.NewStore(capacity, activities, len(s.words)-1).Load(data, s.now), "out of range")
}

func FuzzLoad(f *testing.F) {
	const now = 1000
	full := varied()
	f.Add(full.Bytes())
	full.fill()
	f.Add(full.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		s, again := newStore(), newStore()
		if s.Load(data, now) != nil {
			return
		}
		for i := range s.Len() {
			require.True(t, set.AllValid(labels, s.Reading(i).Before, s.Reading(i).After, s.Before(i), s.After(i)))
		}
		require.NoError(t, again.Load(s.Bytes(), now))
		require.Equal(t, contents(s.Store), contents(again.Store))
		if s.Full() {
			s.MakeRoom()
			require.False(t, s.Full())
		}
	})
}
