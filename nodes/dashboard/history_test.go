package dashboard

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

var (
	paperWants = wants{Seek: []string{"OK"}, Avoid: []string{"KO"}, known: true}
	expectsOK  = snnagent.Prediction{Features: []string{"OK"}}
)

func (h *history) total() (sum period) {
	for _, p := range h.periods() {
		sum = sum.plus(p)
	}
	return sum
}

func (h *history) addRight(run uint32, step uint64) {
	h.add(protocol.Tick{Run: run, Step: step}, expectsOK, false, expectsOK.Features, paperWants)
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		prediction snnagent.Prediction
		failed     bool
		after      []string
		want       verdict
	}{
		{expectsOK, false, []string{"OK"}, right},
		{expectsOK, false, []string{"OK", "Cold"}, incomplete},
		{expectsOK, false, []string{"KO"}, wrong},
		{expectsOK, true, []string{"OK"}, wrong},
		{snnagent.Prediction{Fails: true}, true, []string{"OK"}, right},
		{snnagent.Prediction{Fails: true}, false, []string{"OK"}, wrong},
		{snnagent.Prediction{}, false, []string{"OK"}, noIdea},
	} {
		if got := new(history).add(protocol.Tick{Run: 1, Step: 1}, c.prediction, c.failed, c.after, paperWants); got != c.want {
			t.Errorf("%+v is %s", c, got)
		}
	}
}

func TestHistoryKeepsEveryStepInFewPeriods(t *testing.T) {
	const first, steps = 5_000_001, 100_000 // it joins a long run
	var h history
	for step := range uint64(steps) {
		h.addRight(1, first+step)
	}
	if periods := h.periods(); len(periods) <= maxPeriods/2 || periods[0].Last-uint64(periods[0].Steps) != first-1 {
		t.Errorf("%d periods, the first of them %+v", len(periods), periods[0])
	}
	if total := h.total(); total.Steps != steps || total.Exact != steps || total.Last != first+steps-1 {
		t.Errorf("in all: %+v", total)
	}
	h.addRight(1, math.MaxUint64)
	if total := h.total(); total.Steps != steps+1 {
		t.Errorf("after the greatest step: %+v", total)
	}
}

func TestOutcomesCountExploitingMovesInEitherOrder(t *testing.T) {
	var h history
	choose := func(step uint64, mode snnagent.Mode) {
		h.addChoice(&msgs.Choice{Run: 1, Step: step, Mode: string(mode)})
	}
	arrive := func(step uint64, failed bool, after ...string) {
		h.add(protocol.Tick{Run: 1, Step: step}, snnagent.Prediction{}, failed, after, paperWants)
	}
	choose(1, snnagent.Exploitation)
	arrive(1, false, "OK")
	choose(1, snnagent.Exploitation) // a duplicate
	arrive(2, false, "OK", "KO")
	choose(2, snnagent.Exploitation)
	choose(3, snnagent.Exploration)
	arrive(3, false, "OK")
	arrive(4, true, "OK")
	choose(4, snnagent.Exploitation)
	// This one is made before the wants are known.
	choose(5, snnagent.Exploitation)
	h.add(protocol.Tick{Run: 1, Step: 5}, snnagent.Prediction{}, true, nil, wants{})
	choose(6, snnagent.Exploitation) // not made yet

	want := period{Last: 5, Steps: 5, Present: 6, Endings: score.Endings{Moves: 3, Sought: 1, Avoided: 1, Failed: 1}}
	if diff := cmp.Diff(want, h.total()); diff != "" {
		t.Error(diff)
	}
}

func TestStepsCountOnInANewRun(t *testing.T) {
	var h history
	h.addRight(1, 30)
	h.addRight(2, 1)
	if total := h.total(); total.Last != 31 || total.Steps != 2 {
		t.Errorf("with no simulator: %+v", total)
	}
	h.align(3, 40)
	h.addRight(3, 1)
	if total := h.total(); total.Last != 41 || total.Steps != 3 {
		t.Errorf("by the simulator's count: %+v", total)
	}
}
