package snnagent

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
)

// Plasticities lets a test cover every rule.
func Plasticities() []Plasticity { return slices.Sorted(maps.Keys(rules)) }

// SwitchOff leaves mechanisms out of the evidence rule.
func (m *Memory) SwitchOff(mechanisms evidence.Mechanism) {
	m.network.(*evidence.Network).SwitchOff(mechanisms)
}
