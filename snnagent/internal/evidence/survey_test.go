package evidence

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSurveysKeepComingWhileTheStoreGrows(t *testing.T) {
	for name, c := range map[string]struct {
		surprising bool
		growth     float64
	}{"with surprises": {true, 1.5}, "with none": {false, 3}} {
		var s schedule
		records := 1001
		for !s.step(false, c.surprising, records) && records < 10_000 {
			records++
		}
		assert.InDelta(t, c.growth*1000, records, 3, name)
	}
}
