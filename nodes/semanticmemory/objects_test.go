package semanticmemory

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

var withObjects = []string{"-p", "plasticity:=evidence", "-p", `activities:=["pick(?is_thing), Arm", "wait"]`}

func TestAGroundActivityIsLearnedAndPredictedWithItsFeatures(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "wait", "is_thing(cup)")
		b.step(7, 2, "pick(cup)", "is_thing(cup)", "holding(cup)")
		b.step(8, 0, "", "is_thing(pen)")
		b.wantLearned("porch wait is_thing(cup)", "is_thing(cup) pick(cup) is_thing(cup) holding(cup)")
		all := b.situations.Drain()
		announced := all[len(all)-1].Predictions[0]
		require.Equal(t, []string{"pick(pen)", "pick(?is_thing)", "Arm"}, announced.MotorFeatures)
		require.Contains(t, announced.Features, "holding(pen)")

		var explained msgs.ExplainResponse
		b.Call(protocol.Explain, &msgs.ExplainRequest{Features: []string{"is_thing(pen)"}, Activity: "pick(pen)"}, &explained)
		require.Equal(t, announced, explained.Prediction)
		require.Equal(t, []string{"pick(?x)"}, explained.Laws[0].Motor)

		var chosen msgs.ChooseResponse
		b.Call(protocol.Choose, &msgs.ChooseRequest{Situation: []string{"is_thing(pen)"}, Goal: []string{"holding(?x)"}}, &chosen)
		require.Equal(t, announced.MotorFeatures, chosen.Prediction.MotorFeatures, chosen.Message)
	}, withObjects...)
}

func TestAWrongStepAboutObjectsIsNamedAndNotLearned(t *testing.T) {
	var crowd []string
	for i := range 20001 {
		crowd = append(crowd, fmt.Sprint("p", i))
	}
	for _, c := range []struct {
		activity string
		after    []string
		cause    string
	}{
		{"drop(cup)", nil, "no activity"},
		{"pick(cup,pen)", nil, "argument"},
		{"pick(cup", nil, "with no )"},
		{"pick(?is_thing)", nil, "variable"},
		{"wait", []string{"holding(cup"}, "with no )"},
		{"wait", crowd, "the limit is 20000"},
	} {
		withBench(t, func(_ *testing.T, b bench) {
			b.step(7, 1, c.activity, c.after...)
			b.AwaitLog(c.cause)
			b.wantLearned()
			b.step(8, 0, "", "hall")
			b.step(8, 1, "wait", "hall")
			b.wantLearned("hall wait hall")
		}, withObjects...)
	}
}
