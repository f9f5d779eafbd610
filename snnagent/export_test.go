package snnagent

import (
	"maps"
	"slices"
)

// Plasticities lets a test cover every rule.
func Plasticities() []Plasticity { return slices.Sorted(maps.Keys(rules)) }
