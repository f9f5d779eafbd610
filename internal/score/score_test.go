package score

import (
	"testing"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestTallyCountsFailureAsAFeature(t *testing.T) {
	some, fails := snnagent.Prediction{Features: []string{"a", "b"}}, snnagent.Prediction{Fails: true}
	for name, c := range map[string]struct {
		prediction snnagent.Prediction
		failed     bool
		after      []string
		want       Tally
	}{
		"exact":            {some, false, []string{"b", "a"}, Tally{Counts{2, 2, 2}, 1, 1}},
		"partly right":     {some, false, []string{"a", "c", "d"}, Tally{Counts{2, 3, 1}, 1, 0}},
		"foreseen failure": {fails, true, []string{"a", "b"}, Tally{Counts{1, 1, 1}, 1, 1}},
		"surprise failure": {some, true, []string{"a", "b"}, Tally{Counts{2, 1, 0}, 1, 0}},
		"surprise success": {fails, false, []string{"a"}, Tally{Counts{1, 1, 0}, 1, 0}},
	} {
		var got Tally
		got.Add(c.prediction, c.failed, c.after)
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
