// Package stats has the tests that the learner's parts share. Evidence is measured in bits: one bit
// more makes an explanation twice as likely.
package stats

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// Significant is the evidence at which the learner acts on a test of its own: odds of 256 to 1.
// The best of several tests needs the logarithm of their number besides.
const Significant = 8

// Impossible is the logarithm of no chance. It is finite, so that sums of it can be compared.
const Impossible = -1 << 14

// tables have log2(n), with 0 for n = 0, and log2(n!), for the counts that are met most.
var logs, factorials = func() (logs, factorials [1024]float64) {
	for n := 1; n < len(logs); n++ {
		logs[n] = portable.Log2(float64(n))
		factorials[n] = factorials[n-1] + logs[n]
	}
	return logs, factorials
}()

// Log returns log2(n), or 0 for 0.
func Log(n int) float64 {
	if n < len(logs) {
		return logs[n]
	}
	return portable.Log2(float64(n))
}

// LogChance returns log2 of a chance.
func LogChance(chance float64) float64 {
	if chance <= 0 {
		return Impossible
	}
	return portable.Log2(chance)
}

// LogFactorial returns log2(n!), by Stirling's formula if n is large.
func LogFactorial(n int) float64 {
	if n < len(factorials) {
		return factorials[n]
	}
	x := float64(n)
	return float64(x*(Log(n)-math.Log2E)) + float64(portable.Log2(2*math.Pi*x)/2)
}

// LogChoose returns log2 of the number of ways to choose k of n.
func LogChoose(n, k int) float64 { return LogFactorial(n) - LogFactorial(k) - LogFactorial(n-k) }

func nLog(n int) float64 { return float64(float64(n) * Log(n)) }

// Share is a count of hits among tries.
type Share struct{ Hits, Tries int }

// Count adds a try.
func (s *Share) Count(hit bool) {
	s.Tries++
	if hit {
		s.Hits++
	}
}

// Plus pools two shares.
func (s Share) Plus(other Share) Share { return Share{s.Hits + other.Hits, s.Tries + other.Tries} }

// Minus is what a part leaves.
func (s Share) Minus(part Share) Share { return Share{s.Hits - part.Hits, s.Tries - part.Tries} }

// Misses counts the other tries.
func (s Share) Misses() int { return s.Tries - s.Hits }

// Exceeds compares the rates.
func (s Share) Exceeds(other Share) bool { return s.Hits*other.Tries > other.Hits*s.Tries }

// Likelihood is that of the hits and misses, at the chance that suits them best.
func (s Share) Likelihood() float64 { return nLog(s.Hits) + nLog(s.Misses()) - nLog(s.Tries) }

// LikelihoodAt is that at a given chance.
func (s Share) LikelihoodAt(chance float64) float64 {
	return float64(float64(s.Hits)*LogChance(chance)) + float64(float64(s.Misses())*LogChance(1-chance))
}

// Marginal is that at an unknown chance, of which any is as likely as another.
func (s Share) Marginal() float64 { return -Log(s.Tries+1) - LogChoose(s.Tries, s.Hits) }

// Gain is the evidence that a part of the tries has another chance than the rest: a G-test.
func (s Share) Gain(part Share) float64 {
	return part.Likelihood() + s.Minus(part).Likelihood() - s.Likelihood()
}

// Differ is the evidence that some shares do not all have one chance: a G-test, with Akaike's correction.
func Differ(shares []Share) (bits float64) {
	var all Share
	for _, s := range shares {
		if s.Tries > 0 {
			bits, all = bits+s.Likelihood()-math.Log2E, all.Plus(s)
		}
	}
	return bits - all.Likelihood()
}

// Overdispersion is the Bayes factor for a rate of rare hits that differs between some shares, against one rate
// for all. Unlike [Differ], it tells evidence against that, which is negative, from no evidence.
func Overdispersion(shares []Share) (bits float64) {
	var all Share
	for _, s := range shares {
		all = all.Plus(s)
	}
	for _, s := range shares {
		if s.Tries > 0 {
			// The hits are a Poisson count, and a rate of its own is the common one times an exponential factor.
			expected := float64(s.Tries*all.Hits) / float64(all.Tries)
			bits += float64(expected*math.Log2E) - float64(float64(s.Hits+1)*portable.Log2(1+expected)) + LogFactorial(s.Hits)
		}
	}
	return bits
}

// NamingBits is what it costs to say which new outcome came.
const NamingBits = 2

// Outcomes is the likelihood of a sequence of outcomes with unknown chances: each is as likely as it has been
// frequent, and a new one counts as if it had come once (a Chinese restaurant process). Its zero value is empty.
type Outcomes struct {
	length int
	named  float64
}

// Add appends all the times that one outcome came.
func (o *Outcomes) Add(count int) {
	if count > 0 {
		o.length, o.named = o.length+count, o.named+LogFactorial(count-1)-NamingBits
	}
}

// Again appends an outcome that has come so many times before.
func (o *Outcomes) Again(before int) {
	if o.length, o.named = o.length+1, o.named+Log(before); before == 0 {
		o.named -= NamingBits
	}
}

// Likelihood is that of the sequence.
func (o Outcomes) Likelihood() float64 { return o.named - LogFactorial(o.length) }
