package portable

import (
	"math"
	"testing"
)

func TestTheyAgreeWithPackageMath(t *testing.T) {
	for power := -60.0; power < 60; power += 0.013 {
		x := math.Exp2(power)
		if got := Exp2(power); math.Abs(got/x-1) > 1e-9 {
			t.Fatalf("Exp2(%v) = %v, want %v", power, got, x)
		}
		if got := Log2(x); math.Abs(got-power) > 1e-9 {
			t.Fatalf("Log2(%v) = %v, want %v", x, got, power)
		}
	}
	if got := Exp2(math.Inf(-1)); got != 0 {
		t.Errorf("Exp2(-Inf) = %v", got)
	}
}
