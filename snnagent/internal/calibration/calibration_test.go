package calibration_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
)

// forecast has been borne out in so many situations.
func forecast(cases int, chances ...float64) *law.Forecast {
	f := &law.Forecast{Tried: cases, Cases: cases}
	for _, chance := range chances {
		f.Outcomes = append(f.Outcomes, law.Outcome{Chance: chance})
	}
	return f
}

// record makes a thousand promises, of which so many in ten are kept.
func record(table *calibration.Table, f *law.Forecast, keptInTen int) {
	for i := range 1000 {
		table.Record(f, 0, i%10 < keptInTen)
	}
}

func TestWithNoRecordMoreTestsAreMoreReliable(t *testing.T) {
	var table calibration.Table
	for _, c := range []struct {
		cases, triesHere int
		want             float64
	}{{0, 0, 0.5}, {1, 0, 0.5}, {3, 0, 0.75}, {1, 9, 0.9}} {
		assert.InDelta(t, c.want, table.Reliability(forecast(c.cases, 1), c.triesHere), 1e-9, "%+v", c)
	}
}

func TestAForecastIsDiscountedByAsMuchAsItsSortHasOverpromised(t *testing.T) {
	for _, c := range []struct {
		chances   []float64
		keptInTen int
		want      float64
	}{{[]float64{1}, 10, 1}, {[]float64{1}, 3, 0.3}, {[]float64{0.2, 0.8}, 6, 0.75}, {[]float64{0.5, 0.5}, 9, 1}} {
		var table calibration.Table
		f := forecast(1, c.chances...)
		record(&table, f, c.keptInTen)
		assert.InDelta(t, c.want, table.Reliability(f, 0), 0.02, "%+v", c)
		assert.Less(t, table.Reliability(f, 0), 1.0, "nothing is certain")
	}
}

func TestEachSortHasItsOwnRecord(t *testing.T) {
	var table, fresh calibration.Table
	record(&table, forecast(1, 1), 0)
	failure := forecast(1, 1)
	failure.Outcomes[0].Fails = true
	for name, f := range map[string]*law.Forecast{"better tested": forecast(8, 1), "a failure": failure, "chancy": forecast(1, 0.8, 0.2)} {
		assert.Equal(t, fresh.Reliability(f, 0), table.Reliability(f, 0), name)
	}
	assert.Equal(t, fresh.Reliability(forecast(1, 1), 1), table.Reliability(forecast(1, 1), 1), "tried in its situation")
}

func TestOldPromisesFade(t *testing.T) {
	var table calibration.Table
	record(&table, forecast(1, 1), 0)
	record(&table, forecast(1, 1), 10)
	assert.Greater(t, table.Reliability(forecast(1, 1), 0), 0.9)
}

func TestOnlyWhatRecordingGivesIsValid(t *testing.T) {
	var table calibration.Table
	for range 10 {
		record(&table, forecast(1, 1), 10)
	}
	assert.True(t, table.Valid())
	for _, p := range []calibration.Promises{{Given: -1}, {Kept: -1}, {Given: 1e9}, {Kept: 1e9}} {
		table[1][2][3] = p
		assert.False(t, table.Valid(), "%+v", p)
	}
}

func TestTheErrorsOfYouthAreOutgrown(t *testing.T) {
	var table calibration.Table
	f := forecast(1, 1)
	for step := range int64(200) {
		table.Age(step + 1)
		table.Record(f, 0, step >= 100)
	}
	// Evenly weighted, the later half would have a share of 0.6, as promises fade.
	assert.InDelta(t, 0.8, table.Reliability(f, 0), 0.03)
}
