//go:build !purego

package paper

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

func addRows(sum, base, weights lanes, rows []row) {
	if useAVX2 {
		addRowsAVX2(sum, base, weights, rows)
	} else {
		addRowsPortable(sum, base, weights, rows)
	}
}

func nthPeak(l lanes, n int) int {
	if useAVX2 {
		return nthPeakAVX2(l, min(n, peakClasses+1))
	}
	return nthPeakPortable(l, n)
}

func atLeast(found []uint16, l lanes, value int) int {
	if useAVX2 {
		return atLeastAVX2(found[:len(l)], l, value)
	}
	return atLeastPortable(found, l, value)
}

func countBelow(counts, limits, values []int) {
	if useAVX2 {
		_, _, _ = counts[:len(limits)+countSlack], limits[:len(limits)+countSlack], values[0] // the assembly checks no bounds
		countBelowAVX2(counts, limits, values)
	} else {
		countBelowPortable(counts, limits, values)
	}
}

//go:noescape
func addRowsAVX2(sum, base, weights lanes, rows []row)

//go:noescape
func nthPeakAVX2(l lanes, n int) int

//go:noescape
func atLeastAVX2(found []uint16, l lanes, value int) int

//go:noescape
func countBelowAVX2(counts, limits, values []int)
