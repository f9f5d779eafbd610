package perception_test

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/perception"
)

func TestRelayKeepsTheLabelsThatScoreEnough(t *testing.T) {
	g := nodetest.New(t)
	features := nodetest.Listen[msgs.FeatureSet](g, protocol.Features)
	g.Start(perception.Node)
	labels, scores := []string{"OK", "Cold", "Sound"}, []float64{0.9, 0.5, 0.2}
	check := func(step uint64, scores []float64, want ...string) {
		t.Helper()
		g.Publish(protocol.Detections, &msgs.Detections{Run: 7, Step: step, Labels: labels, Scores: scores})
		if got := features.Next(); got.Run != 7 || got.Step != step || !slices.Equal(got.Features, want) {
			t.Errorf("got %+v, not %q", got, want)
		}
	}
	check(0, nil, labels...)
	check(1, scores, "OK", "Cold")
	require.NoError(t, nodetest.Set(g, "perception", "min_score", 0.8))
	check(2, scores, "OK")
	check(2, nil, "OK") // a repeat is answered as before
}

func TestRelayLogsAndDropsBadDetections(t *testing.T) {
	for name, test := range map[string]struct {
		message msgs.Detections
		logged  string
	}{
		"an earlier step": {msgs.Detections{Run: 8, Step: 2}, "stale"},
		"an earlier run":  {msgs.Detections{Run: 7, Step: 9}, "stale"},
		"no run":          {msgs.Detections{Step: 4}, "names no run"},
		"too few scores":  {msgs.Detections{Run: 8, Step: 4, Labels: []string{"a", "b"}, Scores: []float64{1}}, "2 labels but 1 scores"},
	} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			features := nodetest.Listen[msgs.FeatureSet](g, protocol.Features)
			g.Start(perception.Node)
			for _, message := range []msgs.Detections{{Run: 7}, {Run: 8, Step: 3}, test.message} {
				g.Publish(protocol.Detections, &message)
			}
			synctest.Wait()
			if relayed := len(features.Drain()); relayed != 2 || !strings.Contains(g.Logs(), test.logged) {
				t.Errorf("%s: %d were relayed", name, relayed)
			}
		})
	}
}
