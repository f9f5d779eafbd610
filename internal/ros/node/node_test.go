package node_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var echo = node.Definition{Name: "echo", Setup: func(n *node.Node) error {
	var prefix string
	prefix = node.Declare(n, node.Param[string]{Name: "prefix", OnChange: func(p string) { prefix = p }})
	out := node.Advertise[*rosmsgs.String](n, "out", node.QoS{Depth: 10})
	node.Subscribe(n, "in", node.QoS{Depth: 10}, func(m *rosmsgs.String) {
		out.Publish(&rosmsgs.String{Data: prefix + m.Data})
	})
	return nil
}}

func TestNamespaceRemappingAndParameterReachTheNode(t *testing.T) {
	g := nodetest.New(t)
	out := nodetest.Listen[rosmsgs.String](g, "left/said")
	g.Start(echo, "-p", "prefix:=re", "-r", "__ns:=/left", "-r", "out:=said")
	g.Publish("left/in", &rosmsgs.String{Data: "do"})
	if got := out.Next().Data; got != "redo" {
		t.Errorf("got %q, want redo", got)
	}
	require.NoError(t, nodetest.Set(g, "left/echo", "prefix", "un"))
	g.Publish("left/in", &rosmsgs.String{Data: "do"})
	if got := out.Next().Data; got != "undo" {
		t.Errorf("got %q, want undo", got)
	}
}

func define(name string, setup func(*node.Node)) node.Definition {
	return node.Definition{Name: name, Setup: func(n *node.Node) error {
		setup(n)
		return nil
	}}
}

// hooked notes each hook of a node as it runs.
func hooked(name string, events *[]string, startErr error) node.Definition {
	return define(name, func(n *node.Node) {
		note := func(event string, err error) func() error {
			return func() error {
				*events = append(*events, name+" "+event)
				return err
			}
		}
		n.OnClose(note("close 1", nil))
		n.OnClose(note("close 2", nil))
		n.OnStop(note("stop", nil))
		n.OnStart(note("start", startErr))
	})
}

func TestHooksRunInOrder(t *testing.T) {
	var events []string
	require.NoError(t, nodetest.New(t).Start(hooked("a", &events, nil)).Stop())
	if want := []string{"a start", "a stop", "a close 2", "a close 1"}; !slices.Equal(events, want) {
		t.Errorf("got %q, want %q", events, want)
	}
}

func TestIfOneNodeCannotStartNoneRunsAndAllClose(t *testing.T) {
	var events []string
	observer := hooked("b", &events, errors.New("disk full"))
	observer.Observer = true
	_, err := nodetest.New(t).Launch(nodetest.Member(t, hooked("a", &events, nil)), nodetest.Member(t, observer))
	assert.ErrorContains(t, err, "b: disk full")
	if want := []string{"b start", "a close 2", "a close 1", "b close 2", "b close 1"}; !slices.Equal(events, want) {
		t.Errorf("got %q, want %q", events, want)
	}
}

func TestAFailureEndsTheLaunch(t *testing.T) {
	g := nodetest.New(t)
	handled := 0
	fragile := define("fragile", func(n *node.Node) {
		node.Subscribe(n, "in", node.QoS{Depth: 10, TransientLocal: true}, func(*rosmsgs.String) {
			handled++
			n.Fail(errors.New("broken"))
		})
		n.OnStop(func() error { return errors.New("and unsaved") })
	})
	g.Publish("in", &rosmsgs.String{})
	g.Publish("in", &rosmsgs.String{})
	running, err := g.Launch(nodetest.Member(t, echo), nodetest.Member(t, fragile))
	require.NoError(t, err)
	assert.ErrorContains(t, running.Wait(), "fragile: broken\nand unsaved")
	if handled != 1 {
		t.Errorf("%d messages were handled", handled)
	}
}

func TestAnObserverMissesNothing(t *testing.T) {
	const count = 5000
	talker := nodetest.Member(t, define("talker", func(n *node.Node) {
		out := node.Advertise[*rosmsgs.String](n, "out", node.QoS{})
		n.Post(n.Finish)
		n.OnStop(func() error {
			for range count {
				out.Publish(&rosmsgs.String{})
			}
			return nil
		})
	}))
	talker.Required = true
	heard := 0
	recorder := nodetest.Member(t, define("recorder", func(n *node.Node) {
		node.SubscribeSerialized(n, "out", "std_msgs/msg/String", node.QoS{Depth: 64, Lossless: true}, func(*transport.Serialized) { heard++ })
	}))
	recorder.Observer = true
	running, err := nodetest.New(t).Launch(talker, recorder)
	require.NoError(t, err)
	if err := running.Wait(); err != nil || heard != count {
		t.Errorf("heard %d of %d, %v", heard, count, err)
	}
}

func TestRespawn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		var lives atomic.Int32
		member := nodetest.Member(t, define("flaky", func(n *node.Node) {
			if lives.Add(1) < 3 {
				n.After(time.Second, func() { n.Fail(errors.New("oops")) })
			}
		}))
		member.Respawn, member.RespawnDelay = true, 2*time.Second
		if _, err := g.Launch(member); err != nil {
			t.Fatal(err)
		}
		for _, want := range []int32{1, 2, 3, 3} {
			time.Sleep(2900 * time.Millisecond)
			if got := lives.Load(); got != want {
				t.Errorf("%d lives, want %d", got, want)
			}
		}
		g.AwaitLog("respawning /flaky: oops")
	})
}

func TestPostAndDoFromOtherGoroutines(t *testing.T) {
	var n *node.Node
	running := nodetest.New(t).Start(define("counter", func(self *node.Node) { n = self }))
	count := 0 // the race detector objects unless one goroutine owns it
	var callers sync.WaitGroup
	for range 1000 {
		callers.Go(func() {
			if err := n.Do(t.Context(), func() { count++ }); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()

	busy, release := make(chan struct{}), make(chan struct{})
	n.Post(func() {
		close(busy)
		<-release
	})
	<-busy
	impatient, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	assert.ErrorContains(t, n.Do(impatient, func() { count = -1 }), "deadline")
	accepted := 0
	for n.Post(func() { count++ }) {
		accepted++
	}
	close(release)
	if err := errors.Join(n.Do(t.Context(), func() {}), running.Stop()); err != nil || count != 1000+accepted {
		t.Errorf("counted %d with %d posted, %v", count, accepted, err)
	}
	if n.Post(func() {}) || !errors.Is(n.Do(t.Context(), func() {}), node.ErrStopped) {
		t.Error("a stopped node took a function")
	}
}

func TestNodesCallEachOther(t *testing.T) {
	g := nodetest.New(t)
	g.Start(define("inner", func(n *node.Node) {
		node.Serve(n, "~/name", func(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
			return &rosmsgs.TriggerResponse{Message: n.Name()}
		})
	}))
	g.Start(define("outer", func(n *node.Node) {
		node.Serve(n, "ask", func(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
			var response rosmsgs.TriggerResponse
			n.Fail(n.Call("who", &rosmsgs.TriggerRequest{}, &response, nodetest.Patience))
			response.Success = errors.Is(n.Call("nobody", &rosmsgs.TriggerRequest{}, &response, 0), transport.ErrTimeout)
			return &response
		})
	}), "-r", "who:=inner/name")
	var response rosmsgs.TriggerResponse
	g.Call("ask", &rosmsgs.TriggerRequest{}, &response)
	if response.Message != "/inner" || !response.Success {
		t.Errorf("got %+v", response)
	}
}

func TestANodeCanSayWhyItHearsNothing(t *testing.T) {
	g := nodetest.New(t)
	g.Start(define("camera", func(n *node.Node) {
		node.Advertise[*rosmsgs.String](n, "quiet", node.QoS{})
		node.Advertise[*rosmsgs.String](n, "quiet", node.QoS{}) // is named once
		node.Advertise[*rosmsgs.String](n, "lossy", node.QoS{BestEffort: true})
		node.Advertise[*rosmsgs.Bool](n, "other", node.QoS{})
		node.Subscribe(n, "cmd_vel", node.QoS{}, func(*rosmsgs.TwistStamped) {})
	}))
	g.Start(define("ear", func(n *node.Node) {
		for topic, want := range map[string]string{
			"none":  "nobody publishes /none",
			"quiet": "/camera is silent on /quiet",
			"lossy": "on /lossy, /camera publishes with best-effort QoS, but /ear expects reliable QoS",
			"other": "on /other, /camera publishes std_msgs/msg/Bool, but /ear expects std_msgs/msg/String",
		} {
			sub := node.Subscribe(n, topic, node.QoS{}, func(*rosmsgs.String) {})
			if got := sub.Silence(); got != want || (sub.Mismatch() != nil) != strings.Contains(want, "but") {
				t.Errorf("got %q and %v, want %q", got, sub.Mismatch(), want)
			}
		}
		wheels := node.Advertise[*rosmsgs.Twist](n, "cmd_vel", node.QoS{})
		assert.ErrorContains(t, wheels.Mismatch(), "/ear publishes geometry_msgs/msg/Twist, but /camera expects geometry_msgs/msg/TwistStamped")
	}))
	assert.ErrorContains(t, g.Refusal(define("odd", func(n *node.Node) {
		node.Advertise[*rosmsgs.String](n, "no spaces", node.QoS{}).Publish(&rosmsgs.String{})
	})), `"no spaces" is not a valid topic`)
}
