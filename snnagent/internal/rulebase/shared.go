package rulebase

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// sharing finds the laws that say the same of different activities. It is working space.
type sharing struct {
	features [][]int // by activity
	// says numbers what a law says with its motor feature, and ids gives each one's law.
	says set.Index
	ids  []int
}

// saying is the key of a law's premise and effects, or 0 if it is no general law that has always held.
func saying(l *law.Law) set.Key {
	if l.Kind != law.General || slices.ContainsFunc(l.Effects, func(e law.Effect) bool { return e.Held < e.Tried }) {
		return 0
	}
	k := l.Premise.Key()
	for i := range l.Effects {
		k = k.With(l.Effects[i].Key()).With(set.Key(l.Effects[i].Role))
	}
	return k
}

// twin returns an activity's own law that says the same as another, or none.
func (b *Base) twin(says set.Key, activity int) int {
	if i := b.sharing.says.Find(says.With(set.Key(activity))); i != none && b.At(b.sharing.ids[i]) != nil {
		return b.sharing.ids[i]
	}
	return none
}

// Share follows the learning of an activity's laws. A law that most activities with some shared feature have, and none
// contradicts, becomes one law for them all. One that this activity now contradicts goes back to the others.
func (b *Base) Share(activity int, contradicted func(l *law.Law, activity int) bool, now int64) {
	s := &b.sharing
	for _, motor := range s.features[activity][1:] {
		s.says.Reset()
		s.ids = s.ids[:0]
		for id, l := range b.All() {
			if l.Kind != law.General || b.Neurons[id].Given || !slices.Contains(b.Covers(motor), l.Motor) {
				continue
			}
			if says := saying(l); says != 0 {
				if _, fresh := s.says.Number(says.With(set.Key(l.Motor))); fresh {
					s.ids = append(s.ids, id)
				}
			}
		}
		for id, l := range b.All() {
			if l.Kind == law.General && l.Motor == motor && !b.Neurons[id].Given {
				b.rejoin(id, activity, contradicted, now)
			}
		}
		for _, id := range s.ids {
			if l := b.At(id); l != nil && l.Kind == law.General && l.Motor == activity && b.isCommon(l, motor, contradicted) {
				b.widen(id, motor)
			}
		}
	}
}

func (b *Base) isCommon(l *law.Law, motor int, contradicted func(*law.Law, int) bool) bool {
	activities, says, having := b.Covers(motor), saying(l), 0
	for _, activity := range activities {
		if b.twin(says, activity) != none {
			having++
		}
	}
	return having >= 2 && 2*having > len(activities) &&
		!slices.ContainsFunc(activities, func(activity int) bool { return b.twin(says, activity) == none && contradicted(l, activity) })
}

// widen gives a law a shared feature in place of its activity, and takes in its twins.
func (b *Base) widen(id, motor int) {
	l := *b.At(id)
	says := saying(&l)
	for _, activity := range b.Covers(motor) {
		if twin := b.twin(says, activity); twin != none && twin != id {
			for i, other := range b.At(twin).Effects {
				e := &l.Effects[i]
				e.Held, e.Tried, e.Cases = e.Held+other.Held, e.Tried+other.Tried, e.Cases+other.Cases
				*e = capped(*e)
			}
			b.Drop(twin)
		}
	}
	l.Motor = motor
	b.Put(id, l)
}

// rejoin puts an activity back under a shared law, or else leaves the law to the others.
func (b *Base) rejoin(id, activity int, contradicted func(*law.Law, int) bool, now int64) {
	if twin := b.twin(saying(b.At(id)), activity); twin != none {
		b.Drop(twin)
		return
	}
	if contradicted(b.At(id), activity) {
		b.leave(id, activity, now)
	}
}

// Forget drops the laws of an activity, and leaves those that it shares to the others.
func (b *Base) Forget(activity int, now int64) {
	b.Begin()
	for id, l := range b.All() {
		if l.Kind != law.Derived && l.Motor == activity {
			b.Drop(id)
		}
	}
	for id, l := range b.All() {
		if b.IsOf(l, activity) {
			b.leave(id, activity, now)
		}
	}
}

// leave turns a shared law into one for each of the other activities.
func (b *Base) leave(id, activity int, now int64) {
	l := *b.At(id)
	others, home := b.Covers(l.Motor), id
	for _, l.Motor = range others {
		switch {
		case l.Motor == activity:
		case home != none:
			b.Put(home, l)
			home = none
		default:
			b.Adopt(l, b.Neurons[id], now)
		}
	}
	if home != none {
		b.Drop(id)
	}
}
