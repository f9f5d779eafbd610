package evidence

import (
	"math/bits"
	"slices"
)

// set has a bit for each label, neuron or case. Sets that meet have one length.
type set []uint64

func wordsFor(members int) int { return (members + 63) / 64 }

func newSet(members int) set { return make(set, wordsFor(members)) }

func newSets(count, members int) []set {
	size := wordsFor(members)
	words, sets := make([]uint64, count*size), make([]set, count)
	for i := range sets {
		sets[i] = words[i*size : (i+1)*size : (i+1)*size]
	}
	return sets
}

func (s set) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }
func (s set) add(i int)      { s[i>>6] |= 1 << (i & 63) }
func (s set) remove(i int)   { s[i>>6] &^= 1 << (i & 63) }

func (s set) put(i int, member bool) {
	s.remove(i)
	if member {
		s.add(i)
	}
}

// The methods that return a set overwrite the receiver, and return it.

func (s set) from(members []int) set {
	clear(s)
	for _, i := range members {
		s.add(i)
	}
	return s
}

func (s set) copy(a set) set {
	for i := range s {
		s[i] = a[i]
	}
	return s
}

func (s set) and(a, b set) set {
	for i := range s {
		s[i] = a[i] & b[i]
	}
	return s
}

func (s set) or(a, b set) set {
	for i := range s {
		s[i] = a[i] | b[i]
	}
	return s
}

func (s set) xor(a, b set) set {
	for i := range s {
		s[i] = a[i] ^ b[i]
	}
	return s
}

func (s set) minus(a, b set) set {
	for i := range s {
		s[i] = a[i] &^ b[i]
	}
	return s
}

func (s set) equal(other set) bool { return slices.Equal(s, other) }

func (s set) within(other set) bool {
	for i, word := range s {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

func (s set) meets(other set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s set) empty() bool { return !s.meets(s) }

func (s set) size() int { return s.shared(s) }

// shared counts the members that are also in another set.
func (s set) shared(other set) (count int) {
	other = other[:len(s)]
	for i, word := range s {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}

// members yields the members in order. The loop may remove the one that it is given.
func (s set) members(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// first returns the least member, or none.
func (s set) first() int {
	for i := range s.members {
		return i
	}
	return none
}

// last returns the greatest member, or none.
func (s set) last() int {
	for i, word := range slices.Backward(s) {
		if word != 0 {
			return i<<6 + bits.Len64(word) - 1
		}
	}
	return none
}

func (s set) list() []int { return slices.Collect(s.members) }

// key stands for a set's members. Two sets that differ are taken to have different keys.
type key uint64

func (s set) key() (k key) {
	for i, word := range s {
		if word != 0 {
			k ^= key(word).with(key(i))
		}
	}
	return k
}

// with makes the key of a pair. It is the finaliser of SplitMix64.
func (k key) with(other key) key {
	k = (k ^ k>>30) * 0xbf58476d1ce4e5b9
	k += (other + 1) * 0x9e3779b97f4a7c15
	k = (k ^ k>>27) * 0x94d049bb133111eb
	return k ^ k>>31
}
