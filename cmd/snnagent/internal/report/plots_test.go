package report

import (
	"math"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

func TestThePapersCurvesEndWhereOursDo(t *testing.T) {
	// The paper gives 94.1 at 512 steps and 97.2 at 4096, and in its second experiment 96.4 at 2048.
	for _, c := range []struct {
		experiment    int
		steps, height float64
	}{
		{1, 512, 94.1},
		{1, 1024, 94.1 + (97.2-94.1)/3},
		{2, 1024, 94.1 + (96.4-94.1)/2},
		{2, 65536, 96.1},
	} {
		curve := cutAt(points(publishedFor(c.experiment), 1, experiment.HitRate, "OK"), c.steps)
		if end := curve[len(curve)-1]; curve[0].X != 2 || end.X != c.steps || math.Abs(end.Y-c.height) > 1e-9 {
			t.Errorf("experiment %d: got %v, want it to run from step 2 to (%v, %v)", c.experiment, curve, c.steps, c.height)
		}
	}
	if rows := publishedFor(3); len(rows) > 0 {
		t.Errorf("the third experiment has no table, but got %v", rows)
	}
}
