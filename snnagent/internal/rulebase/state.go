package rulebase

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// State is all that a base holds, but for the groups. It is part of the memory file's format.
type State struct {
	Laws       []LawState     `json:"laws"`
	Entrances  []law.Entrance `json:"entrances,omitempty"`
	Overflowed int64          `json:"overflowed,omitempty"`
}

// LawState is an A-neuron that is in use.
type LawState struct {
	Number int `json:"neuron"`
	Neuron
	Kind    law.Kind      `json:"kind"`
	Motor   int           `json:"motor"`
	Place   int           `json:"place,omitempty"`
	Present set.Set       `json:"present,omitempty"`
	Absent  set.Set       `json:"absent,omitempty"`
	Effects []EffectState `json:"effects"`
}

// EffectState is one of its effects.
type EffectState struct {
	Role   law.Role `json:"role"`
	Add    set.Set  `json:"add,omitempty"`
	Remove set.Set  `json:"remove,omitempty"`
	Held   int      `json:"hits"`
	Tried  int      `json:"tries"`
	Cases  int      `json:"cases"`
}

// State shares the base's buffers.
func (b *Base) State() State {
	state := State{Entrances: b.Entrances(), Overflowed: b.Overflowed}
	for id, l := range b.All() {
		s := LawState{id, b.Neurons[id], l.Kind, l.Motor, l.Place, l.Present, l.Absent, nil}
		for _, e := range l.Effects {
			s.Effects = append(s.Effects, EffectState{e.Role, e.Add, e.Remove, e.Held, e.Tried, e.Cases})
		}
		state.Laws = append(state.Laws, s)
	}
	return state
}

// Restore gives a new base the state of some step, for so many motor features and labels. It trusts nothing in that.
func (b *Base) Restore(state State, now int64, motors, labels int) error {
	isCount := func(count int) bool { return count >= 1 && count <= MaxCount }
	for _, s := range state.Laws {
		if s.Number < 0 || s.Number >= len(b.Neurons) || b.At(s.Number) != nil || s.FiredAt < 0 || s.FiredAt > now {
			return fmt.Errorf("the A-neuron %d is out of range, repeated or from the future", s.Number)
		}
		l := law.Law{Head: law.Head{Kind: s.Kind, Motor: s.Motor, Place: s.Place}, Premise: law.Premise{Present: s.Present, Absent: s.Absent}}
		sound := s.Kind >= law.General && s.Kind <= law.Derived && s.Motor >= 0 && s.Motor < motors && s.Place >= 0 &&
			set.AllValid(labels, s.Present, s.Absent) && len(s.Effects) > 0 && len(s.Effects) <= b.effects
		for _, e := range s.Effects {
			sound = sound && e.Role <= law.Told && isCount(e.Held) && isCount(e.Tried) && isCount(e.Cases) && e.Held <= e.Tried && set.AllValid(labels, e.Add, e.Remove)
			l.Effects = append(l.Effects, law.Effect{Change: law.Change{Add: e.Add, Remove: e.Remove}, Role: e.Role, Held: e.Held, Tried: e.Tried, Cases: e.Cases})
		}
		if !sound {
			return fmt.Errorf("the A-neuron %d holds no law", s.Number)
		}
		b.Put(s.Number, l)
		b.Neurons[s.Number] = s.Neuron
	}
	if slices.ContainsFunc(state.Entrances, func(e law.Entrance) bool { return !isCount(e.Place) || !isCount(e.Visits) }) {
		return errors.New("a way into a place is out of range")
	}
	b.SetEntrances(state.Entrances)
	b.Overflowed = state.Overflowed
	return nil
}
