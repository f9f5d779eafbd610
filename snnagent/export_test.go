package snnagent

import (
	"maps"
	"slices"
)

// Plasticities lets a test cover every rule.
func Plasticities() []Plasticity { return slices.Sorted(maps.Keys(rules)) }

// Answer runs the network on one question.
func (n *SpikingNetwork) Answer(situation []string, activity string) (features []string, fails bool) {
	return n.answer(situation, activity)
}
