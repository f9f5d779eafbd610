package protocol_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// watched awaits one step after another on "in", and has a part that is as sick as "trouble" says.
var watched = node.Definition{Name: "watched", Setup: func(n *node.Node) error {
	watch, trouble := protocol.NewWatch(n), ""
	var in *node.Subscription
	in = node.Subscribe(n, "in", protocol.Receiving, func(m *msgs.FeatureSet) { watch.Await(in, m.Step+1) })
	watch.Await(in, 0)
	node.Subscribe(n, "trouble", protocol.Receiving, func(m *rosmsgs.String) { trouble = m.Data })
	watch.Describe("gears", func(s *protocol.Status) {
		if trouble != "" {
			s.Fail(trouble)
		}
	})
	return nil
}}

func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func TestWatchRemindsEverMoreRarely(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		g.Start(watched)
		var reminders []int
		for second := 1; second <= 250; second++ {
			pass(time.Second)
			if strings.Count(g.Logs(), "waiting for step 0: nobody publishes /in") > len(reminders) {
				reminders = append(reminders, second)
			}
		}
		if diff := cmp.Diff([]int{5, 10, 20, 40, 80, 160, 240}, reminders); diff != "" {
			t.Error(diff)
		}
	})
}

func TestWatchGetsUsedToSlowSteps(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		g.Start(watched)
		for step := range uint64(10) {
			pass(8 * time.Second)
			g.Publish("in", &msgs.FeatureSet{Step: step})
		}
		if strings.Contains(g.Logs(), "waiting for step 5") {
			t.Error("it still complains of the usual pace")
		}
		pass(25 * time.Second)
		if !strings.Contains(g.Logs(), "waiting for step 10: /test is silent on /in") {
			t.Error("it does not complain of three times that")
		}
	})
}

func TestDiagnosticsGiveTheStepRateAndTheWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		diagnostics := nodetest.Listen[rosmsgs.DiagnosticArray](g, protocol.Diagnostics)
		g.Start(watched, "-r", "__ns:=/left")
		latest := func() rosmsgs.DiagnosticStatus {
			all := diagnostics.Drain()
			return all[len(all)-1].Status[0]
		}
		pass(time.Millisecond)
		for step := range uint64(120) {
			g.Publish("left/in", &msgs.FeatureSet{Step: step})
			pass(250 * time.Millisecond)
		}
		want := rosmsgs.DiagnosticStatus{
			Name: "left/watched: loop", Message: "OK", HardwareID: "/left/watched",
			Values: []rosmsgs.KeyValue{{Key: "step", Value: "120"}, {Key: "steps per second", Value: "4.00"}, {Key: protocol.Started, Value: "2000-01-01T00:00:00Z"}},
		}
		if diff := cmp.Diff(want, latest()); diff != "" {
			t.Error(diff)
		}
		pass(time.Minute)
		want.Level, want.Message = rosmsgs.DiagnosticStatusWarn, "waiting for step 120: /test is silent on /left/in"
		want.Values[1].Value = "0.00"
		if diff := cmp.Diff(want, latest()); diff != "" {
			t.Error(diff)
		}
	})
}

func TestTroubleIsLoggedOnceAndSoIsItsEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		g.Start(watched)
		for _, trouble := range []string{"", "jammed", ""} {
			g.Publish("trouble", &rosmsgs.String{Data: trouble})
			pass(3 * time.Second)
		}
		for _, line := range []string{"gears: jammed", "gears: OK"} {
			if count := strings.Count(g.Logs(), line); count != 1 {
				t.Errorf("%q was logged %d times", line, count)
			}
		}
	})
}

func TestAHealthyNodeIsNotCalledSilent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, trouble := nodetest.New(t), ""
		g.Start(watched)
		g.Start(node.Definition{Name: "slow", Setup: func(n *node.Node) error {
			node.Advertise[*msgs.FeatureSet](n, "in", protocol.Sending)
			node.Subscribe(n, "break", protocol.Receiving, func(m *rosmsgs.String) { trouble = m.Data })
			protocol.NewWatch(n).Describe("gears", func(s *protocol.Status) {
				if trouble != "" {
					s.Fail(trouble)
				}
			})
			return nil
		}})
		pass(30 * time.Second)
		if logs := g.Logs(); strings.Contains(logs, "silent") || !strings.Contains(logs, "from /slow, which is running") {
			t.Error("it does not say that the node is running")
		}
		if count := strings.Count(g.Logs(), "which is running"); count != 1 {
			t.Errorf("it says %d times that it waits for a node that is well", count)
		}
		g.Publish("break", &rosmsgs.String{Data: "stripped"})
		pass(30 * time.Second)
		if !strings.Contains(g.Logs(), "/slow is silent") {
			t.Error("it vouches for a node that has an error")
		}
	})
}
