package semanticmemory

import (
	"fmt"
	"strings"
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

func TestAFullMemoryNamesTheParametersToRaise(t *testing.T) {
	for parameters, want := range map[string]string{
		"plasticity:=evidence":                                    "OK",
		"plasticity:=evidence object_neurons:=10":                 "OK",
		"plasticity:=paper object_neurons:=20 action_neurons:=20": "OK",
		"plasticity:=evidence action_neurons:=10":                 "raise action_neurons (now 10), ",
		"plasticity:=evidence evidence.experiences:=64":           "raise evidence.experiences (now 64), ",
		"plasticity:=paper feature_neurons:=20":                   "raise feature_neurons (now 20), ",
	} {
		var rosArgs []string
		for parameter := range strings.FieldsSeq(parameters) {
			rosArgs = append(rosArgs, "-p", parameter)
		}
		withBench(t, func(t *testing.T, b bench) {
			for step := range uint64(80) {
				b.step(7, step+1, "N", fmt.Sprint("room ", step))
			}
			diagnostics := nodetest.Listen[rosmsgs.DiagnosticArray](b.Graph, protocol.Diagnostics)
			status, full := diagnostics.Next().Status[1], want != "OK"
			if !strings.Contains(status.Message, want) || full != (status.Level == rosmsgs.DiagnosticStatusWarn) || full != strings.Contains(b.Logs(), "is full") {
				t.Errorf("%s: the status is %d %q, want %q, as in the log", parameters, status.Level, status.Message, want)
			}
		}, rosArgs...)
	}
}
