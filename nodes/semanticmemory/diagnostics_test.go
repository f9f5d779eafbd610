package semanticmemory

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

func TestDiagnosticsScoreTheLatestSteps(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		diagnostics := nodetest.Listen[rosmsgs.DiagnosticArray](b.Graph, protocol.Diagnostics)
		expect := func(want map[string]string) {
			t.Helper()
			time.Sleep(time.Second)
			synctest.Wait()
			got := map[string]string{}
			for _, value := range diagnostics.Next().Status[1].Values {
				got[value.Key] = value.Value
			}
			for key, value := range want {
				if got[key] != value {
					t.Errorf("%s is %q, not %q", key, got[key], value)
				}
			}
		}
		expect(map[string]string{"steps scored": "0", "object neurons in use": "0 of 100", "action neurons in use": "0 of 400"})

		b.step(7, 1, "N", "porch")
		expect(map[string]string{"steps scored": "1", "exact predictions (%)": "0.00"})

		for step := uint64(2); step < 150; step++ {
			b.step(7, step, "N", "porch")
		}
		b.step(7, 150, "N", "porch", "cat")
		expect(map[string]string{
			"steps learned": "150", "steps scored": "100", "exact predictions (%)": "99.00", "hit rate (%)": "99.01", "correctness (%)": "100.00",
		})
	})
}
