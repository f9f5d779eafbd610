// Package set has sets of labels as sorted lists, so that work and memory follow what a situation
// has and not what the vocabulary has.
package set

import "slices"

// Label is the number of a feature neuron.
type Label = int32

// Set is sorted, and has no repeats.
//
// A method that takes into overwrites that buffer and returns it, as append does. Unless it says
// otherwise, the buffer must not be one of the operands.
type Set []Label

// Of returns a new set.
func Of(labels ...Label) Set { return Set(slices.Clone(labels)).Sorted() }

// FromInts converts a sorted list.
func FromInts(into Set, labels []int) Set {
	into = into[:0]
	for _, label := range labels {
		into = append(into, Label(label))
	}
	return into
}

// Ints returns a new list of the members.
func (s Set) Ints() (labels []int) {
	for _, label := range s {
		labels = append(labels, int(label))
	}
	return labels
}

// Sorted makes a set of any list, in place.
func (s Set) Sorted() Set {
	slices.Sort(s)
	return slices.Compact(s)
}

// Has tells whether a label is a member.
func (s Set) Has(label Label) bool {
	const short = 8 // a scan of so few beats a bisection
	for len(s) > short {
		if middle := len(s) / 2; s[middle] <= label {
			s = s[middle:]
		} else {
			s = s[:middle]
		}
	}
	return slices.Contains(s, label)
}

// Equal tells whether two sets have the same members.
func (s Set) Equal(other Set) bool { return slices.Equal(s, other) }

// Within tells whether another set has all the members.
func (s Set) Within(other Set) bool {
	for _, label := range s {
		if !other.Has(label) {
			return false
		}
	}
	return true
}

// Meets tells whether two sets have a member in common.
func (s Set) Meets(other Set) bool {
	if len(s) > len(other) {
		s, other = other, s
	}
	return slices.ContainsFunc(s, other.Has)
}

// Shared counts the members that two sets have in common.
func (s Set) Shared(other Set) (count int) {
	if len(s) > len(other) {
		s, other = other, s
	}
	for _, label := range s {
		if other.Has(label) {
			count++
		}
	}
	return count
}

// Copy returns the same members.
func (s Set) Copy(into Set) Set { return append(into[:0], s...) }

// Minus returns the members that another set lacks. The buffer may be s.
func (s Set) Minus(other, into Set) Set { return s.filter(other, false, into) }

// And returns the members that another set has too. The buffer may be s.
func (s Set) And(other, into Set) Set { return s.filter(other, true, into) }

func (s Set) filter(other Set, shared bool, into Set) Set {
	into = into[:0]
	for _, label := range s {
		for len(other) > 0 && other[0] < label {
			other = other[1:]
		}
		if (len(other) > 0 && other[0] == label) == shared {
			into = append(into, label)
		}
	}
	return into
}

// Xor returns the labels that only one of two sets has.
func (s Set) Xor(other, into Set) Set {
	into = into[:0]
	for len(s) > 0 && len(other) > 0 {
		switch {
		case s[0] < other[0]:
			into, s = append(into, s[0]), s[1:]
		case other[0] < s[0]:
			into, other = append(into, other[0]), other[1:]
		default:
			s, other = s[1:], other[1:]
		}
	}
	return append(append(into, s...), other...)
}

// With adds labels, in place.
func (s Set) With(labels ...Label) Set {
	for _, label := range labels {
		if i, found := slices.BinarySearch(s, label); !found {
			s = append(s, 0)
			copy(s[i+1:], s[i:])
			s[i] = label
		}
	}
	return s
}

// Without takes labels out, in place.
func (s Set) Without(labels ...Label) Set {
	for _, label := range labels {
		if i, found := slices.BinarySearch(s, label); found {
			s = append(s[:i], s[i+1:]...)
		}
	}
	return s
}

// Valid tells whether a list is a set, of labels below some limit. It is for sets that come from a file.
func (s Set) Valid(limit int) bool {
	for i, label := range s {
		if label < 0 || int(label) >= limit || i > 0 && label <= s[i-1] {
			return false
		}
	}
	return true
}

// AllValid is [Set.Valid] for several.
func AllValid(limit int, sets ...Set) bool {
	return !slices.ContainsFunc(sets, func(s Set) bool { return !s.Valid(limit) })
}
