package paper

import "unsafe"

// lanes holds one number below 2^15 for each neuron of a layer, padded with zeros
// to whole blocks, so that one instruction can add or compare several of them.
//
// The operations addRows, nthPeak, atLeast and countBelow are worth vector instructions.
// This file has their portable forms, most of which work on four lanes in a machine word.
// lanes_amd64.s has the same for AVX2.
type lanes []uint16

const (
	laneMax = 1<<15 - 1
	// blockSize is four AVX2 registers of lanes, which one turn of a loop handles.
	blockSize = 64
	// peakClasses is the lanes of one SSE register, whose least has an instruction of its own.
	peakClasses = 8

	perWord  = 4
	laneOnes = 0x0001_0001_0001_0001
	laneTops = laneOnes << 15
)

func padded(neurons int) int { return (neurons + blockSize - 1) / blockSize * blockSize }

// newLanes allocates words, so that the lanes are aligned for [lanes.words].
func newLanes(neurons int) lanes {
	words := make([]uint64, padded(neurons)/perWord)
	return unsafe.Slice((*uint16)(unsafe.Pointer(&words[0])), padded(neurons))
}

func (l lanes) words() []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&l[0])), len(l)/perWord)
}

// row is a stretch of a weight matrix, and its gain. The assembly relies on the layout.
type row struct{ offset, gain uint32 }

// addRowsPortable sets sum to base plus each row of weights times its gain.
func addRowsPortable(sum, base, weights lanes, rows []row) {
	to, from := sum.words(), base.words()
	if len(rows)%2 == 1 {
		addTwo(to, from, weights, rows[0], row{})
		from, rows = to, rows[1:]
	} else if len(rows) == 0 {
		copy(to, from)
	}
	for ; len(rows) > 0; rows = rows[2:] {
		addTwo(to, from, weights, rows[0], rows[1])
		from = to
	}
}

// addTwo needs half the loads and stores of one row at a time.
func addTwo(to, from []uint64, weights lanes, a, b row) {
	first, second := weights[a.offset:].words()[:len(to)], weights[b.offset:].words()[:len(to)]
	from = from[:len(to)]
	for i := range to {
		to[i] = from[i] + first[i]*uint64(a.gain) + second[i]*uint64(b.gain)
	}
}

// nthPeakPortable returns a value that at least n lanes reach, and that few more do. It
// deals the lanes into peakClasses classes, and takes the nth greatest of the classes'
// distinct maxima, or 0 if there are fewer.
func nthPeakPortable(l lanes, n int) int {
	var low, high uint64
	for words := l.words(); len(words) >= 2; words = words[2:] {
		low, high = maxLanes(low, words[0]), maxLanes(high, words[1])
	}
	peak := laneMax + 1
	for range min(n, peakClasses+1) {
		next := 0
		for shift := 0; shift < 64; shift += 16 {
			a, b := int(uint16(low>>shift)), int(uint16(high>>shift))
			// A value that is not below the last peak is masked to 0.
			next = max(next, a&((a-peak)>>16), b&((b-peak)>>16))
		}
		peak = next
	}
	return peak
}

func maxLanes(a, b uint64) uint64 {
	difference := (a | laneTops) - b
	greater := difference & laneTops
	return b + difference&(greater-greater>>15)
}

// atLeastPortable writes, in order, the lanes that reach a value from 1 to laneMax,
// and counts them. There must be room for all lanes.
func atLeastPortable(found []uint16, l lanes, value int) (count int) {
	// Adding this sets the top bit of each lane that reaches the value.
	raise := uint64(laneMax+1-value) * laneOnes
	for i, word := range l.words() {
		if (word+raise)&laneTops == 0 {
			continue
		}
		for lane := i * perWord; lane < (i+1)*perWord; lane++ {
			found[count] = uint16(lane)
			count += positive(int(l[lane]) - value + 1)
		}
	}
	return count
}

// countSlack is the room that countBelow needs past the limits and their counts. AVX2
// takes 12 at a time, as many as O-neurons fire by default.
const countSlack = 11

// countBelowPortable counts, for each of some rising limits, the values below it.
// There is at least one value, and all are below the last limit.
func countBelowPortable(counts, limits, values []int) {
	counts = counts[:len(limits)]
	clear(counts)
	for _, value := range values {
		// This is a binary search for the first limit above the value, with no branch on the value.
		place := 0
		for length := len(limits); length > 1; length -= length >> 1 {
			half := length >> 1
			place += half * positive(value+1-limits[place+half-1])
		}
		counts[place]++
	}
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// positive is 1 if x is, and else 0. Unlike an if, it cannot be mispredicted.
func positive(x int) int { return int(uint64(-int64(x)) >> 63) }
