package label

import (
	"slices"
	"strings"
)

// WithObjects tells whether a memory with these activities reads its labels as atoms.
func WithObjects(activities []string) bool { return slices.ContainsFunc(activities, TakesObjects) }

// Affirmed returns the label that an item of a goal is about, and whether the item asks for its absence.
func Affirmed(item string) (label string, negated bool) {
	label, negated = strings.CutPrefix(item, Negation)
	return strings.TrimSpace(label), negated
}

// Signature is [Atom.Signature] of a label. One that is malformed is its own.
func Signature(label string) string {
	if atom, err := ParseAtom(label, nil); err == nil {
		return atom.Signature()
	}
	return label
}

// Objects returns the set of those that some labels, or the items of a goal, name.
func Objects(items []string) (objects []string) {
	for _, item := range items {
		label, _ := Affirmed(item)
		atom, _ := ParseAtom(label, nil)
		objects = append(objects, atom.Arguments...)
	}
	return Set(slices.DeleteFunc(objects, IsVariable))
}

// Meets tells whether a situation meets a goal that has no variables. It may have a label such as "not ready" itself.
func Meets(situation, goal []string) bool {
	return !slices.ContainsFunc(goal, func(item string) bool {
		label, negated := Affirmed(item)
		return !slices.Contains(situation, item) && slices.Contains(situation, label) == negated
	})
}
