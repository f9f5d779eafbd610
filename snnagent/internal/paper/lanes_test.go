package paper

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// Each test holds both the portable form of an operation, and the form that this processor
// uses, to a plain loop.

func drawLanes(t *rapid.T, size, most int) lanes {
	l := newLanes(size)
	copy(l, rapid.SliceOfN(rapid.Uint16Range(0, uint16(most)), size, size).Draw(t, "lanes"))
	return l
}

func TestAddRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const sources = 4
		stride := padded(rapid.IntRange(1, 3*blockSize).Draw(t, "neurons"))
		base, weights := drawLanes(t, stride, 2000), drawLanes(t, sources*stride, 255)
		want := slices.Clone(base)
		var rows []row
		for _, source := range rapid.SliceOfN(rapid.IntRange(0, sources-1), 0, 5).Draw(t, "sources") {
			gain := rapid.Uint16Range(0, 24).Draw(t, "gain")
			rows = append(rows, row{uint32(source * stride), uint32(gain)})
			for i := range want {
				want[i] += gain * weights[source*stride+i]
			}
		}
		for _, add := range []func(_, _, _ lanes, _ []row){addRowsPortable, addRows} {
			sum := drawLanes(t, stride, laneMax)
			add(sum, base, weights, rows)
			if !slices.Equal(sum, want) {
				t.Fatalf("got %v, want %v", sum, want)
			}
		}
	})
}

func TestNthPeak(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := drawLanes(t, rapid.IntRange(1, 3*blockSize).Draw(t, "neurons"), rapid.IntRange(0, laneMax).Draw(t, "most"))
		peaks := make([]int, peakClasses)
		for i, value := range l {
			peaks[i%peakClasses] = max(peaks[i%peakClasses], int(value))
		}
		slices.Sort(peaks)
		peaks = slices.Compact(peaks)
		for n := 1; n < 2*peakClasses; n++ {
			want := 0
			if n <= len(peaks) {
				want = peaks[len(peaks)-n]
			}
			if portable, used := nthPeakPortable(l, n), nthPeak(l, n); portable != want || used != want {
				t.Fatalf("peak %d: got %d and %d, want %d", n, portable, used, want)
			}
		}
	})
}

func TestAtLeast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := drawLanes(t, padded(rapid.IntRange(1, 3*blockSize).Draw(t, "neurons")), laneMax-1)
		for i := range l {
			l[i]++ // so that the value 1 finds every lane, and fills all the room
		}
		for _, value := range []int{1, int(l[0]), int(slices.Max(l)), laneMax} {
			var want []uint16
			for i := range l {
				if int(l[i]) >= value {
					want = append(want, uint16(i))
				}
			}
			for _, find := range []func([]uint16, lanes, int) int{atLeastPortable, atLeast} {
				found := make([]uint16, len(l)+1)
				count := find(found[:len(l)], l, value)
				if !slices.Equal(found[:count], want) || found[len(l)] != 0 {
					t.Fatalf("at least %d: got %d of %v, want %v", value, count, found, want)
				}
			}
		}
	})
}

func TestCountBelow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rates := rapid.SliceOfN(rapid.IntRange(1, 1<<24), 1, 40).Draw(t, "rates")
		limits, total := make([]int, 0, len(rates)+countSlack), 0
		for _, rate := range rates {
			total += rate
			limits = append(limits, total)
		}
		values := append(rapid.SliceOf(rapid.IntRange(0, total-1)).Draw(t, "values"), limits[0]-1, limits[0]%total)
		want := make([]int, len(limits))
		for i, limit := range limits {
			for _, value := range values {
				if value < limit {
					want[i]++
				}
			}
		}
		for _, count := range []func(_, _, _ []int){countBelowPortable, countBelow} {
			counts := slices.Repeat([]int{-1}, len(limits)+countSlack)
			count(counts, limits, values)
			if !slices.Equal(counts[:len(limits)], want) {
				t.Fatalf("got %v, want %v", counts, want)
			}
		}
	})
}

// A network that sorts every sequence of zeros and ones sorts any sequence.
func TestSortFew(t *testing.T) {
	for bits := range 1 << fewKeys {
		var keys [fewKeys]key
		for i := range keys {
			keys[i] = key(bits >> i & 1)
		}
		want := slices.Sorted(slices.Values(keys[:]))
		slices.Reverse(want)
		sortFew(&keys)
		if !slices.Equal(keys[:], want) {
			t.Errorf("%08b gives %v", bits, keys)
		}
	}
}
