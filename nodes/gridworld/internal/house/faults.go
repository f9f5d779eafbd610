package house

import (
	"math/rand/v2"
	"slices"
)

// Each fault draws from a stream of its own, which starts anew at every step.
// So one fault never changes another, and a second look sees the same.
const (
	slips = iota
	misses
	falseAtoms
	streams
)

func (h *House) dice(step, stream uint64) *rand.Rand {
	return rand.New(rand.NewPCG(h.Seed, step*streams+stream))
}

// Sense returns what the sensors report after a step: the true atoms, less those missed, and any false ones.
func (h *House) Sense(step uint64) []string {
	truth, dice := h.Truth(), h.dice(step, misses)
	sensed := slices.DeleteFunc(slices.Clone(truth), func(string) bool { return dice.Float64() < h.Miss })
	if h.False == 0 {
		return sensed
	}
	dice = h.dice(step, falseAtoms)
	for _, fluent := range h.fluents(h.now) {
		if dice.Float64() < h.False && !slices.Contains(truth, fluent.String()) {
			sensed = append(sensed, fluent.String())
		}
	}
	return sensed
}
