// Package random gives each part of the agent its own stream from one seed.
//
// The generator is SplitMix64. Saved memories hold its one word of state, so
// its output must never change, whatever becomes of math/rand.
package random

import "math/bits"

// Stream names a user of randomness.
type Stream uint64

// The values take part in seeding: add to the end only.
const (
	Memory Stream = iota + 1
	Decision
	Sensors
	Trial
	Evaluation
	World
	Slips
	FalseLabels
)

// Source is a generator, and its whole state.
type Source uint64

// New starts a stream. Each index, such as a step, starts an unrelated one.
func New(seed uint64, stream Stream, index uint64) Source {
	return Source(mix(mix(mix(seed)+uint64(stream)) + index))
}

// Uint64 returns the next 64 bits.
func (s *Source) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	return mix(uint64(*s))
}

// IntN returns a number from 0 to n-1.
func (s *Source) IntN(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Chance returns true with the given probability.
func (s *Source) Chance(probability float64) bool {
	return float64(s.Uint64()>>11) < probability*(1<<53)
}

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
