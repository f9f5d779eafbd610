package sensor

import "math/bits"

// window is how many of the latest steps are searched for erratic labels.
const window = 2048

// column has a bit for each step of the window.
type column [window / 64]uint64

func (c *column) set(row int)     { c[row/64] |= 1 << (row % 64) }
func (c *column) bit(row int) int { return int(c[row>>6] >> (row & 63) & 1) }

// shared counts the steps that two columns both have.
func (c *column) shared(other *column) (count int) {
	for i, word := range c {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}

func (c *column) count() int { return c.shared(c) }

func (c *column) and(other *column) (both column) {
	for i, word := range c {
		both[i] = word & other[i]
	}
	return both
}

func (c *column) xor(other *column) (either column) {
	for i, word := range c {
		either[i] = word ^ other[i]
	}
	return either
}

// shifted moves each step on by one.
func (c *column) shifted() (moved column) {
	carry := uint64(0)
	for i, word := range c {
		moved[i], carry = word<<1|carry, word>>63
	}
	return moved
}
