package stats_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

func share(hits, tries int) stats.Share { return stats.Share{Hits: hits, Tries: tries} }

func TestKnownValues(t *testing.T) {
	var added, appended stats.Outcomes
	for _, count := range []int{3, 0, 1} {
		added.Add(count)
		for before := range count {
			appended.Again(before)
		}
	}
	// Three of one outcome and then another have the chances 1, 1/2, 2/3 and 1/4, and each of the two is named.
	sequence := math.Log2(1.0/12) - 2*stats.NamingBits
	lnFactorial, _ := math.Lgamma(5001)
	for name, c := range map[string]struct{ got, want float64 }{
		"log of 0":                  {stats.Log(0), 0},
		"log of a small count":      {stats.Log(8), 3},
		"log of a large count":      {stats.Log(1 << 20), 20},
		"log of a chance":           {stats.LogChance(0.25), -2},
		"log of no chance":          {stats.LogChance(0), stats.Impossible},
		"small factorial":           {stats.LogFactorial(5), math.Log2(120)},
		"large factorial":           {stats.LogFactorial(5000), lnFactorial * math.Log2E},
		"factorials at their seam":  {stats.LogFactorial(1024) - stats.LogFactorial(1023), 10},
		"hands of cards":            {stats.LogChoose(52, 5), math.Log2(2_598_960)},
		"a fair coin":               {share(4, 8).Likelihood(), -8},
		"a sure thing":              {share(8, 8).Likelihood(), 0},
		"at a given chance":         {share(1, 3).LikelihoodAt(0.25), math.Log2(0.25 * 0.75 * 0.75)},
		"at an unknown chance":      {share(1, 3).Marginal(), math.Log2(1.0 / 12)},
		"a part that tells all":     {share(4, 8).Gain(share(4, 4)), 8},
		"a part that tells nothing": {share(4, 8).Gain(share(1, 2)), 0},
		"shares that differ":        {stats.Differ([]stats.Share{share(4, 4), {}, share(0, 4)}), 8 - 2*math.Log2E},
		"shares that are alike":     {stats.Differ([]stats.Share{share(2, 4), share(2, 4)}), -2 * math.Log2E},
		"rare hits that bunch":      {stats.Overdispersion([]stats.Share{share(6, 50), share(0, 50)}), math.Log2(math.Exp(6) * 720 / (1 << 16))},
		"rare hits that are spread": {stats.Overdispersion([]stats.Share{share(3, 50), share(3, 50)}), math.Log2(math.Exp(6) * 36 / (1 << 16))},
		"no tries":                  {stats.Overdispersion([]stats.Share{{}, {}}), 0},
		"outcomes added by count":   {added.Likelihood(), sequence},
		"outcomes added one by one": {appended.Likelihood(), sequence},
	} {
		assert.InDelta(t, c.want, c.got, 1e-3, name)
	}
}

func TestSharesAreCountedAndCompared(t *testing.T) {
	var s stats.Share
	for _, hit := range []bool{true, false, false} {
		s.Count(hit)
	}
	assert.Equal(t, share(1, 3), s)
	assert.Equal(t, 2, s.Misses())
	assert.Equal(t, share(3, 8), s.Plus(share(2, 5)))
	assert.Equal(t, s, share(3, 8).Minus(share(2, 5)))
	assert.True(t, s.Exceeds(share(2, 7)))
	assert.False(t, s.Exceeds(share(2, 6)))
}
