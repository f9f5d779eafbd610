// Package portable has a logarithm and an exponential that give the same bits
// on every processor, which those of package math do not.
//
// Go may fuse a product and a sum into one instruction that rounds differently.
// A conversion, as in float64(a*b) + c, forbids that, so the library writes
// every such sum in this way. A test looks for fused instructions.
package portable

import "math"

// Log2 returns the base 2 logarithm of a positive number, to about 10 digits.
func Log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(2*fraction), exponent-1
	}
	// ln x = 2 artanh s, whose series has only odd powers.
	s := (fraction - 1) / (fraction + 1)
	square, sum := s*s, 0.0
	for _, coefficient := range [...]float64{1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = float64(sum*square) + coefficient
	}
	return float64(exponent) + float64(2/math.Ln2*s*sum)
}

// Exp2 returns 2 to a power, to about 10 digits.
func Exp2(x float64) float64 {
	const tooSmall = -1100 // for a float64
	if x < tooSmall {
		return 0
	}
	whole := math.Round(x)
	rest, sum := (x-whole)*math.Ln2, 0.0
	for _, coefficient := range [...]float64{1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1} {
		sum = float64(sum*rest) + coefficient
	}
	if whole > -1000 && whole < 1000 { // as exact as Ldexp, and far quicker
		return sum * math.Float64frombits(uint64(1023+int(whole))<<52)
	}
	return math.Ldexp(sum, int(whole))
}
