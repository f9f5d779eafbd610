package law

import (
	"iter"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// none stands for no law.
const none = -1

// Model is a set of laws. Each has a number, which is its A-neuron, and which it keeps until it is dropped.
type Model struct {
	Groups
	Places

	slots []slot
	// All numbers below firstFree are in use, and none from end on.
	firstFree, end, count int
	// first begins a list of laws for each label, of which that label is a condition.
	// The list before those has the laws that need no label.
	first  []list
	covers [][]int // by motor feature, its activities
	// derived are the laws of that kind, in the order of their numbers.
	derived    []int
	activities int
	version    uint64
	// A slot takes from spare and spareEffects when it is first used or outgrown, and keeps what it took.
	spare        set.Spare
	spareEffects []Effect
	mostEffects  int
}

type slot struct {
	Law
	list, next int
}

type list struct{ head, length int } // head is a number plus one

// NewModel has no laws. It is given the motor features of each activity, of which the first is the activity's own number.
func NewModel(activities [][]int) *Model {
	m := &Model{activities: len(activities), first: make([]list, 1)}
	for activity, features := range activities {
		for _, motor := range features {
			for len(m.covers) <= motor {
				m.covers = append(m.covers, nil)
			}
			m.covers[motor] = append(m.covers[motor], activity)
		}
	}
	return m
}

// Plain is the argument of [NewModel] for activities that share no feature.
func Plain(activities int) (features [][]int) {
	for activity := range activities {
		features = append(features, []int{activity})
	}
	return features
}

// usualEffects is the room that a law gets at first.
const usualEffects = 2

// Reserve makes room in an empty model, so that laws of a usual size come and go without allocating.
// It touches none of that room, so a large model with few laws is quick to make.
func (m *Model) Reserve(laws, effects, labels int) {
	chancy := min(max(laws/4, 96), laws) // the laws that may have all their effects
	m.slots, m.first, m.derived = make([]slot, 0, laws), make([]list, labels+1), make([]int, 0, laws)
	m.spareEffects, m.mostEffects = make([]Effect, laws*usualEffects+chancy*effects), effects
	m.spare = set.NewSpare(2*(laws+len(m.spareEffects)) + chancy*effects)
}

// Activities counts the activities.
func (m *Model) Activities() int { return m.activities }

// Covers lists the activities that have a motor feature.
func (m *Model) Covers(motor int) []int { return m.covers[motor] }

// Version changes whenever a law, a group or a place comes or goes. It does not change with a law's counts.
func (m *Model) Version() uint64 { return m.version + m.Groups.version + m.Places.version }

// Len counts the laws.
func (m *Model) Len() int { return m.count }

// At returns a law, or nil if the number is unused. The caller may change its counts, and nothing else.
func (m *Model) At(id int) *Law {
	if id >= len(m.slots) || m.slots[id].Kind == 0 {
		return nil
	}
	return &m.slots[id].Law
}

// All yields the laws in the order of their numbers. The loop may drop and add laws.
func (m *Model) All() iter.Seq2[int, *Law] {
	return func(yield func(int, *Law) bool) {
		for id := 0; id < m.end; id++ { //nolint:intrange // the loop may add laws
			if l := m.At(id); l != nil && !yield(id, l) {
				return
			}
		}
	}
}

// Free yields the unused numbers, in order and without end.
func (m *Model) Free() iter.Seq[int] {
	return func(yield func(int) bool) {
		for m.At(m.firstFree) != nil {
			m.firstFree++
		}
		for id := m.firstFree; ; id++ {
			if m.At(id) == nil && !yield(id) {
				return
			}
		}
	}
}

// Add copies a law under the least unused number, which it returns.
func (m *Model) Add(l Law) (id int) {
	for id = range m.Free() {
		break
	}
	m.Put(id, l)
	return id
}

// Put copies a law under a number, in place of any other.
func (m *Model) Put(id int, l Law) {
	m.Drop(id)
	for len(m.slots) <= id {
		m.slots = append(m.slots, slot{})
	}
	s := &m.slots[id]
	s.Head, s.Effects = l.Head, s.Effects[:0]
	s.Present, s.Absent = m.spare.Copy(l.Present, s.Present), m.spare.Copy(l.Absent, s.Absent)
	m.end, m.count, m.version = max(m.end, id+1), m.count+1, m.version+1
	for _, e := range l.Effects {
		m.AddEffect(id, e)
	}
	if l.Kind == Derived {
		at, _ := slices.BinarySearch(m.derived, id)
		m.derived = slices.Insert(m.derived, at, id)
		return
	}
	s.list = m.shortestList(l.Present)
	s.next, m.first[s.list] = m.first[s.list].head-1, list{id + 1, m.first[s.list].length + 1}
}

// AddEffect copies a further effect into a law.
func (m *Model) AddEffect(id int, e Effect) {
	s := &m.slots[id]
	size := usualEffects
	if len(s.Effects) > 0 {
		size = m.mostEffects
	}
	if len(s.Effects) == cap(s.Effects) && len(s.Effects) < size && size <= len(m.spareEffects) {
		s.Effects, m.spareEffects = append(m.spareEffects[:0:size], s.Effects...), m.spareEffects[size:]
	}
	s.Effects = slices.Grow(s.Effects, 1)[:len(s.Effects)+1]
	room := &s.Effects[len(s.Effects)-1]
	e.Add, e.Remove = m.spare.Copy(e.Add, room.Add), m.spare.Copy(e.Remove, room.Remove)
	*room = e
	m.version++
}

// shortestList spreads the laws over their labels, so that a common label wakes few of them.
func (m *Model) shortestList(present set.Set) (best int) {
	for _, label := range present {
		for len(m.first) <= int(label)+1 {
			m.first = append(m.first, list{})
		}
		if best == 0 || m.first[label+1].length <= m.first[best].length {
			best = int(label) + 1
		}
	}
	return best
}

// Drop frees a number, if it is in use.
func (m *Model) Drop(id int) {
	if m.At(id) == nil {
		return
	}
	s := &m.slots[id]
	switch first := &m.first[s.list]; {
	case s.Kind == Derived:
		m.derived = slices.DeleteFunc(m.derived, func(other int) bool { return other == id })
	case first.head-1 == id:
		*first = list{s.next + 1, first.length - 1}
	default:
		before := first.head - 1
		for m.slots[before].next != id {
			before = m.slots[before].next
		}
		m.slots[before].next, first.length = s.next, first.length-1
	}
	s.Kind, m.firstFree, m.count, m.version = 0, min(m.firstFree, id), m.count-1, m.version+1
}

// Any stands for every activity.
const Any = -1

// Matching appends the general laws of an activity whose premise holds in a situation, and its exact
// laws for that situation, in the order of their numbers.
func (m *Model) Matching(ids []int, situation set.Set, activity int) []int {
	start := len(ids)
	ids = m.matchList(ids, 0, situation, activity)
	for _, label := range situation {
		if int(label)+1 < len(m.first) && m.first[label+1].length > 0 {
			ids = m.matchList(ids, int(label)+1, situation, activity)
		}
	}
	slices.Sort(ids[start:])
	return ids
}

func (m *Model) matchList(ids []int, list int, situation set.Set, activity int) []int {
	for id := m.first[list].head - 1; id != none; id = m.slots[id].next {
		s := &m.slots[id]
		if (activity == Any || m.IsOf(&s.Law, activity)) && (s.Kind != Exact || len(s.Present) == len(situation)) && s.Holds(situation) {
			ids = append(ids, id)
		}
	}
	return ids
}

// IsOf tells whether a law is of an activity, or of a feature that it shares.
func (m *Model) IsOf(l *Law, activity int) bool {
	return l.Kind != Derived && (l.Motor == activity || l.Motor >= m.activities && slices.Contains(m.covers[l.Motor], activity))
}
