package calibration_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
)

func TestScalingLearnsWhatChancesAreWorth(t *testing.T) {
	for name, worth := range map[string]map[float64]float64{
		"honest":      {0.2: 0.2, 0.8: 0.8},
		"mostly luck": {0.2: 0.4, 0.8: 0.5},
		"too modest":  {0.2: 0.5, 0.8: 0.95},
	} {
		s := calibration.NewScaling()
		for step := range int64(4000) {
			given := [2]float64{0.2, 0.8}[step%2]
			s.Record(calibration.Bet{Chance: given, Step: step}, worth[given])
		}
		for given, want := range worth {
			assert.InDelta(t, want, s.Chance(calibration.Bet{Chance: given, Step: 4000}), 0.02, name)
		}
		assert.True(t, s.Valid(), name)
	}
}

func TestAnUntriedMoveIsSurerThanItsRecordOnceTheAgentHasLearned(t *testing.T) {
	s := calibration.NewScaling()
	at := func(step int64) float64 { return s.Chance(calibration.Bet{Chance: 0.5, Step: step, Untried: true}) }
	assert.Less(t, at(1), 0.5)
	assert.Greater(t, at(200), 0.5)
	assert.Equal(t, 0.5, s.Chance(calibration.Bet{Chance: 0.5, Step: 1}), "one that was tried")
}

func TestAScalingFromAFileIsChecked(t *testing.T) {
	for _, s := range []calibration.Scaling{{Weights: [3]float64{0, 99}}, {Variances: [3]float64{0, -1}}, {Variances: [3]float64{9}}} {
		assert.False(t, s.Valid(), "%+v", s)
	}
}
