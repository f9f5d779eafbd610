// Package soak scales the endurance tests, which `make soak` runs.
package soak

import (
	"math"
	"os"
	"strconv"
	"testing"
)

// Scaled is a test's full count, times SOAK_SHARE if that is set: 0.1 runs a tenth.
func Scaled(t testing.TB, count int) int {
	t.Helper()
	text, set := os.LookupEnv("SOAK_SHARE")
	if !set {
		return count
	}
	share, err := strconv.ParseFloat(text, 64)
	if positive := share > 0; err != nil || !positive {
		t.Fatalf("SOAK_SHARE is %q, and not a number above 0", text)
	}
	return int(math.Ceil(share * float64(count)))
}
