package evidence

import "math/bits"

// numbering gives keys the numbers 0, 1, 2 and so on, in the order in which they come.
// Unlike a map it never allocates, and is cheap to empty.
type numbering struct {
	slots []int32 // a key's number plus one, or 0
	keys  []key   // by number
}

func newNumbering(capacity int) numbering {
	return numbering{make([]int32, slotsFor(capacity)), make([]key, 0, capacity)}
}

// slotsFor leaves a third of the slots empty, which keeps searches short.
func slotsFor(keys int) int { return 1 << bits.Len(uint(keys+keys/2)) }

// reset forgets all keys, and prepares for at most so many.
func (t *numbering) reset(keys int) {
	t.slots, t.keys = t.slots[:slotsFor(min(keys, cap(t.keys)))], t.keys[:0]
	clear(t.slots)
}

// number returns a key's number, and whether the key is new. It is none if there is no room.
func (t *numbering) number(k key) (number int, fresh bool) {
	mask := len(t.slots) - 1
	for slot := int(k) & mask; ; slot = (slot + 1) & mask {
		held := int(t.slots[slot]) - 1
		switch {
		case held != none && t.keys[held] == k:
			return held, false
		case held != none:
		case len(t.keys) == cap(t.keys):
			return none, false
		default:
			t.keys = append(t.keys, k)
			t.slots[slot] = int32(len(t.keys))
			return len(t.keys) - 1, true
		}
	}
}
