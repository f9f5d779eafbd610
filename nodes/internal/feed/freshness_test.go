package feed

import (
	"testing"
	"time"
)

func TestRoughlyKeepsOneDigitAtEverySize(t *testing.T) {
	for d, want := range map[time.Duration]time.Duration{
		260 * time.Millisecond:            300 * time.Millisecond,
		1200 * time.Millisecond:           time.Second,
		37 * time.Second:                  40 * time.Second,
		130 * time.Second:                 2 * time.Minute,
		499485*time.Hour + 56*time.Minute: 500000 * time.Hour, // a simulator's time against the wall's
	} {
		if got := Roughly(d); got != want {
			t.Errorf("Roughly(%v) = %v, want %v", d, got, want)
		}
	}
}
