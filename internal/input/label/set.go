package label

import (
	"slices"
	"strings"
)

// Set returns a sorted copy of labels, without repeats.
func Set(labels []string) []string { return slices.Compact(slices.Sorted(slices.Values(labels))) }

// Key is equal for two situations that have the same labels.
func Key(situation []string) string { return strings.Join(Set(situation), "\n") }

// Bracket writes "[OK, Sound]".
func Bracket(labels []string) string { return "[" + strings.Join(labels, ", ") + "]" }

// HasAny tells whether a situation has at least one of the features.
func HasAny(situation, features []string) bool {
	return slices.ContainsFunc(features, func(feature string) bool { return slices.Contains(situation, feature) })
}

// HasAll tells whether a situation has every one of the features.
func HasAll(situation, features []string) bool {
	return !slices.ContainsFunc(features, func(feature string) bool { return !slices.Contains(situation, feature) })
}

// Without returns the labels that are not among some others, in their order.
func Without(labels, others []string) []string {
	others = Set(others)
	return slices.DeleteFunc(slices.Clone(labels), func(label string) bool {
		_, found := slices.BinarySearch(others, label)
		return found
	})
}

// InGroup tells whether a label belongs to an exclusive group, in which a
// member that ends in * stands for every label that starts like it.
func InGroup(group []string, label string) bool {
	return slices.ContainsFunc(group, func(member string) bool {
		prefix, open := strings.CutSuffix(member, "*")
		return member == label || open && strings.HasPrefix(label, prefix)
	})
}
