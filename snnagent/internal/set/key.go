package set

import "math/bits"

// Key stands for a set, or for a pair of keys. Two that differ are taken to have different keys.
type Key uint64

// Key is the exclusive or of the members' keys (Zobrist hashing), so the empty set has 0.
func (s Set) Key() (k Key) {
	for _, label := range s {
		k ^= KeyOf(label)
	}
	return k
}

// KeyOf is the key of the set with one label.
func KeyOf(label Label) Key { return Key(0).With(Key(label)) }

// With makes the key of a pair. It is the finaliser of SplitMix64. Saved memories hold its results.
func (k Key) With(other Key) Key {
	k = (k ^ k>>30) * 0xbf58476d1ce4e5b9
	k += (other + 1) * 0x9e3779b97f4a7c15
	k = (k ^ k>>27) * 0x94d049bb133111eb
	return k ^ k>>31
}

// Index numbers keys from 0, in the order in which they come. Unlike a map, it costs
// only its present size to empty. Its zero value is empty.
type Index struct {
	slots []int32 // a key's number plus one, or 0
	keys  []Key
}

// NewIndex returns one that holds so many keys without allocating.
func NewIndex(keys int) Index {
	return Index{make([]int32, 0, slotsFor(keys)), make([]Key, 0, keys)}
}

// slotsFor leaves a third of the slots empty, which keeps searches short.
func slotsFor(keys int) int { return 1 << bits.Len(uint(max(keys+keys/2, 15))) }

// Reset forgets all keys.
func (x *Index) Reset() { x.slots, x.keys = x.slots[:0], x.keys[:0] }

// Len counts the keys.
func (x *Index) Len() int { return len(x.keys) }

// Find returns a key's number, or -1.
func (x *Index) Find(k Key) int {
	if len(x.slots) == 0 {
		return -1
	}
	return int(*x.slot(k)) - 1
}

// Number returns a key's number, and whether the key is new.
func (x *Index) Number(k Key) (number int, fresh bool) {
	if 3*len(x.keys) >= 2*len(x.slots) {
		x.grow()
	}
	slot := x.slot(k)
	if fresh = *slot == 0; fresh {
		x.keys = append(x.keys, k)
		*slot = int32(len(x.keys))
	}
	return int(*slot) - 1, fresh
}

func (x *Index) slot(k Key) *int32 {
	mask := len(x.slots) - 1
	for i := int(k) & mask; ; i = (i + 1) & mask {
		if held := x.slots[i]; held == 0 || x.keys[held-1] == k {
			return &x.slots[i]
		}
	}
}

func (x *Index) grow() {
	if x.keys == nil {
		*x = NewIndex(4 * usual)
	}
	x.slots = Zeroed(x.slots, slotsFor(len(x.keys)+1))
	for number, k := range x.keys {
		*x.slot(k) = int32(number + 1)
	}
}
