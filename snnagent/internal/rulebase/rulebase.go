// Package rulebase keeps a model's laws within a fixed number of A-neurons.
//
// A law that is learned again keeps its neuron. A full base gives up the law that the fewest situations bear out, for the time
// since it last fired. A law that most activities with some shared feature have becomes one law for them all (shared.go).
package rulebase

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

const (
	none = -1
	// MaxCount keeps products of counts within 32 bits. Counts that reach it are halved.
	MaxCount = 1 << 15
)

// Neuron is what is known of a law besides what it says. It is part of the memory file's format.
type Neuron struct {
	FiredAt int64 `json:"fired_at"`
	// A given law was not learned from the stored experiences. It stays until one contradicts it.
	Given bool `json:"given,omitempty"`
	// Told counts from 1 the given laws that are mended elsewhere. They stay, whatever comes.
	Told int `json:"told,omitempty"`
}

// Base is a model and its neurons.
type Base struct {
	*law.Model
	Neurons []Neuron
	// Overflowed is the last step at which a law was given up, or left out, for want of room.
	Overflowed int64
	effects    int // the most of one law

	// While laws are being replaced, homes gives the neuron that the law with each key has or had.
	keys  set.Index
	homes []int
	// vacated are neurons that are kept for the laws that had them.
	vacated []bool
	sharing sharing
}

// New has no laws. It holds so many, each with up to so many effects.
func New(activities [][]int, neurons, effects, labels int) *Base {
	b := &Base{Model: law.NewModel(activities), Neurons: make([]Neuron, neurons), effects: effects, vacated: make([]bool, neurons), keys: set.NewIndex(neurons), homes: set.Room[int]()}
	b.Reserve(neurons, effects, labels)
	b.ReserveGroups(labels)
	b.sharing.features = activities
	return b
}

// Vacate drops some laws that are about to be learned again, but none that is given. It begins a series of calls of [Base.Adopt].
func (b *Base) Vacate(outdated func(*law.Law) bool) {
	b.Begin()
	for id, l := range b.All() {
		if !b.Neurons[id].Given && outdated(l) {
			*b.home(l.Key()), b.vacated[id] = id, true
			b.Drop(id)
		}
	}
}

// Begin is [Base.Vacate] for no laws.
func (b *Base) Begin() {
	for _, id := range b.homes {
		if id != none {
			b.vacated[id] = false
		}
	}
	b.keys.Reset()
	b.homes = b.homes[:0]
}

func (b *Base) home(k set.Key) *int {
	number, fresh := b.keys.Number(k)
	if fresh {
		b.homes = append(b.homes, none)
	}
	return &b.homes[number]
}

// Adopt enters a law that was last tried at some step. Its effects join those of the same premise
// in this series. It is left out if the base is full of laws that are worth more.
func (b *Base) Adopt(l law.Law, neuron Neuron, now int64) {
	home := b.home(l.Key())
	if *home != none {
		if held := b.At(*home); held != nil && held.Key() == l.Key() && len(held.Effects)+len(l.Effects) <= b.effects {
			for _, e := range l.Effects {
				b.AddEffect(*home, capped(e))
			}
			b.Neurons[*home].FiredAt = max(b.Neurons[*home].FiredAt, neuron.FiredAt)
			return
		}
		b.vacated[*home] = false
	}
	if *home == none || b.At(*home) != nil {
		if *home = b.recruit(worth(&l, neuron, now), now); *home == none {
			return
		}
	}
	for i, e := range l.Effects {
		l.Effects[i] = capped(e)
	}
	b.Put(*home, l)
	b.Neurons[*home], b.vacated[*home] = neuron, false
}

func capped(e law.Effect) law.Effect {
	for e.Tried > MaxCount {
		e.Held, e.Tried = (e.Held+1)/2, (e.Tried+1)/2
	}
	e.Cases = min(e.Cases, MaxCount)
	return e
}

// recruit returns a free neuron, or else that of a law which is worth less than some other, or none.
func (b *Base) recruit(least float64, now int64) int {
	spare := none
	for id := range b.Free() {
		if id >= len(b.Neurons) {
			break
		}
		if spare = id; !b.vacated[id] {
			break
		}
	}
	if spare != none {
		return spare
	}
	b.Overflowed = now
	for id, l := range b.All() {
		// Other laws leave out what is derived, so they need the derived ones.
		if w := worth(l, b.Neurons[id], now); w < least && l.Kind != law.Derived && b.Neurons[id].Told == 0 {
			spare, least = id, w
		}
	}
	return spare
}

func worth(l *law.Law, n Neuron, now int64) float64 {
	cases := 0
	for i := range l.Effects {
		cases += l.Effects[i].Cases
	}
	if n.FiredAt == now { // one experience counts at once, whatever it displaces
		return float64(1<<32 + cases)
	}
	return float64(cases) / float64(now-n.FiredAt)
}

// Count tells the laws behind a forecast what came of the move, and drops the given ones that it contradicts.
func (b *Base) Count(f *law.Forecast, failed bool, after set.Set, newCase bool, now int64) {
	came := f.Find(failed, after.Key())
	tally := func(e *law.Effect, held bool) {
		if e.Tried++; held {
			e.Held++
		}
		if held && newCase {
			e.Cases++
		}
		*e = capped(*e)
	}
	for i := range f.Outcomes {
		if o := &f.Outcomes[i]; o.Effect != nil {
			tally(o.Effect, o == came)
		}
	}
	for _, id := range f.Fired {
		l := b.At(id)
		b.Neurons[id].FiredAt = now
		for i := range l.Effects {
			if e := &l.Effects[i]; e.Role == law.Partial && !failed {
				tally(e, e.ShownBy(after))
			}
		}
		if b.Neurons[id].Given && b.Neurons[id].Told == 0 && !failed && Contradicts(l, after) {
			b.Drop(id)
		}
	}
}

// Contradicts tells whether a move that did not fail has ended otherwise than a law that applied to it says.
func Contradicts(l *law.Law, after set.Set) bool {
	return slices.ContainsFunc(l.Effects, func(e law.Effect) bool { return e.Role.Fails() || !e.ShownBy(after) })
}
