//go:build !amd64 || purego

package paper

func addRows(sum, base, weights lanes, rows []row) { addRowsPortable(sum, base, weights, rows) }

func nthPeak(l lanes, n int) int { return nthPeakPortable(l, n) }

func atLeast(found []uint16, l lanes, value int) int { return atLeastPortable(found, l, value) }

func countBelow(counts, limits, values []int) { countBelowPortable(counts, limits, values) }
