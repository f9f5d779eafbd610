package evidence

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// Evidence is measured in bits: one bit more makes an explanation twice as likely.

// logs has log2(n) for the counts that are met most, and 0 for n = 0.
var logs = func() (table [1024]float64) {
	for n := 1; n < len(table); n++ {
		table[n] = portable.Log2(float64(n))
	}
	return table
}()

func log2(n int) float64 {
	if n < len(logs) {
		return logs[n]
	}
	return portable.Log2(float64(n))
}

func nLog2(n int) float64 { return float64(float64(n) * log2(n)) }

// share is a count of hits among tries.
type share struct{ hits, tries int }

func (s *share) count(hit bool) {
	s.tries++
	if hit {
		s.hits++
	}
}

func (s share) minus(part share) share { return share{s.hits - part.hits, s.tries - part.tries} }

func (s share) exceeds(other share) bool { return s.hits*other.tries > other.hits*s.tries }

// likelihood is the log-likelihood of the hits and misses, at the chance that suits them best.
func (s share) likelihood() float64 { return nLog2(s.hits) + nLog2(s.tries-s.hits) - nLog2(s.tries) }

// gain is the evidence that a part of the tries has another chance than the rest.
func (s share) gain(part share) float64 {
	return part.likelihood() + s.minus(part).likelihood() - s.likelihood()
}

// differ is the evidence that some shares do not all have one chance, less what luck would give.
func differ(shares []share) float64 {
	var all share
	evidence := 0.0
	for _, s := range shares {
		if s.tries > 0 {
			// Luck gives 0.72 bits a share on average, and seldom twice that.
			evidence += s.likelihood() - 1.5
			all = share{all.hits + s.hits, all.tries + s.tries}
		}
	}
	return evidence - all.likelihood()
}

// bunching is the evidence that rare hits have a rate of their own in each share, and not one in all.
// Unlike differ, it tells evidence against that from no evidence, which gives 0.
func bunching(shares []share) (bits float64) {
	var all share
	for _, s := range shares {
		all = share{all.hits + s.hits, all.tries + s.tries}
	}
	for _, s := range shares {
		if s.tries == 0 {
			continue
		}
		// The hits are a Poisson count, and a rate of its own is the common one times an exponential factor.
		expected := float64(s.tries*all.hits) / float64(all.tries)
		bits += float64(expected*math.Log2E) - float64(float64(s.hits+1)*portable.Log2(1+expected))
		for k := 2; k <= s.hits; k++ {
			bits += log2(k)
		}
	}
	return bits
}

// sequence is the log-likelihood of outcomes that come with unknown chances: each is as likely
// as it has been frequent, and a new one counts as if it had come once (a Chinese restaurant process).
type sequence struct {
	length     int
	likelihood float64
}

// namingBits is what it costs to say which new outcome came.
const namingBits = 2

// append adds an outcome that has come so many times before.
func (s *sequence) append(before int) {
	s.length++
	s.likelihood += log2(before) - log2(s.length)
	if before == 0 {
		s.likelihood -= namingBits
	}
}

// factorials has log2(n!) as far as the counts of one case go.
var factorials = func() (table [maxTries + 1]float64) {
	for n := 1; n < len(table); n++ {
		table[n] = table[n-1] + logs[n]
	}
	return table
}()

// likelihoodOf is that of any [sequence] with these counts, which add up to at most maxTries.
func likelihoodOf(counts []int) (likelihood float64) {
	length := 0
	for _, count := range counts {
		if count > 0 {
			likelihood += factorials[count-1] - namingBits
			length += count
		}
	}
	return likelihood - factorials[length]
}
