package node_test

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

func TestTimersFollowTheWallClock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var events []string
		running := nodetest.New(t).Start(define("timers", func(n *node.Node) {
			start := n.Now()
			note := func(what string) func() {
				return func() { events = append(events, fmt.Sprint(what, " ", n.Now().Sub(start))) }
			}
			every := n.Every(2*time.Second, note("every"))
			once := n.After(time.Second, note("once"))
			n.After(time.Second, note("stopped")).Stop()
			n.After(3*time.Second, func() { once.Reset(1500 * time.Millisecond) })
			n.After(5*time.Second, func() { time.Sleep(6 * time.Second) }) // three periods are missed
			n.After(14*time.Second, every.Stop)
			n.After(19*time.Second, n.Finish)
		}))
		want := []string{"once 1s", "every 2s", "every 4s", "once 4.5s", "every 11s", "every 13s"}
		if err := running.Wait(); err != nil || !slices.Equal(events, want) {
			t.Errorf("got %q, %v, want %q", events, err, want)
		}
	})
}

func TestTimersAndStampsFollowSimulatedTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		stamps := nodetest.Listen[msgs.Time](g, "stamps")
		beats := nodetest.Listen[rosmsgs.Bool](g, "beats")
		g.Start(define("timers", func(n *node.Node) {
			out := node.Advertise[*msgs.Time](n, "stamps", node.QoS{})
			n.Every(10*time.Second, func() { out.Publish(new(n.Stamp())) })
			beat := node.Advertise[*rosmsgs.Bool](n, "beats", node.QoS{})
			n.EveryWall(time.Minute, func() { beat.Publish(&rosmsgs.Bool{}) })
		}), "-p", "use_sim_time:=true")
		expect := func(when string, ticks []int32, want ...int32) {
			t.Helper()
			for _, second := range ticks {
				g.Publish("/clock", &rosmsgs.Clock{Clock: msgs.Time{Sec: second}})
				synctest.Wait()
			}
			var got []int32
			for _, stamp := range stamps.Drain() {
				got = append(got, stamp.Sec)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: fired at %v, want %v", when, got, want)
			}
		}
		expect("running fast", []int32{1000, 1009, 1010, 1021, 1030}, 1010, 1021, 1030)
		time.Sleep(time.Hour + time.Second)
		expect("paused", nil)
		if got := len(beats.Drain()); got != 60 {
			t.Errorf("the wall timer fired %d times in an hour's pause", got)
		}
		expect("rewound", []int32{5, 14, 15}, 15)

		require.NoError(t, nodetest.Set(g, "timers", "use_sim_time", false))
		if want := time.Now().Add(10 * time.Second); !node.Time(*stamps.Next()).Equal(want) {
			t.Error("the timer did not go back to the wall clock")
		}
		// It stops, at the end of the test, while simulated time stands still.
		require.NoError(t, nodetest.Set(g, "timers", "use_sim_time", true))
	})
}
