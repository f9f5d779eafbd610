//go:build ros2

package ros2

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// startOrders has each node in each place, in both directions, and then shuffles.
func startOrders(count int) (orders [][]string) {
	for i := range five {
		forward := slices.Concat(five[i:], five[:i])
		backward := slices.Clone(forward)
		slices.Reverse(backward)
		orders = append(orders, forward, backward)
	}
	for random := rand.New(rand.NewPCG(1, 1)); len(orders) < count; {
		order := slices.Clone(five)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		orders = append(orders, order)
	}
	return orders
}

func TestSameTraceInAnyStartOrder(t *testing.T) {
	t.Parallel()
	const length = 100
	want, binary := embeddedTrace(t, length), rostest.Binary(t)
	var runs errgroup.Group
	runs.SetLimit(4) // a run is mostly waiting
	for i, order := range startOrders(20) {
		runs.Go(func() error {
			t.Run(strings.Join(order, ","), func(t *testing.T) {
				p, started := newProbe(t), processes{}
				trace := p.trace()
				for _, name := range order {
					started[name] = startNodes(p.Domain, binary, []string{name}, steps(length))[name]
					// The shuffled ones race through discovery. The others find the earlier nodes at work.
					if i < 2*len(five) && len(started) < len(five) {
						p.awaitNode(name)
					}
				}
				checkSameTrace(t, want, trace.await(length))
				started.stop()
			})
			return nil
		})
	}
	require.NoError(t, runs.Wait())
}

func TestRclpyStandsInForPerception(t *testing.T) {
	t.Parallel()
	const length = 300
	p := newProbe(t)
	trace := p.trace()
	p.Python("testdata/perception.py")
	others := startNodes(p.Domain, rostest.Binary(t), []string{"gridworld", "semantic_memory", "decision", "motor"}, steps(length))
	checkSameTrace(t, embeddedTrace(t, length), trace.await(length))
	others.stop()
}

func TestRclpyReadsEveryTopicAndCallsEveryService(t *testing.T) {
	t.Parallel()
	domain := rostest.NewDomain(t)
	binary := rostest.RaceBinary(t)
	started := startNodes(domain, binary, []string{"gridworld", "perception", "decision", "motor"}, "rate:=300", "start_paused:=true")
	started["semantic_memory"] = domain.Start(binary, runArguments("semantic_memory", "memory:="+filepath.Join(t.TempDir(), "memory"))...)
	t.Log(domain.Python("testdata/tour.py", five...).Wait())
	started.stop()
}

func TestBadMessagesAreLoggedAndChangeNothing(t *testing.T) {
	t.Parallel()
	const length = 50
	p := newProbe(t)
	trace := p.trace()
	started := startNodes(p.Domain, rostest.RaceBinary(t), five, steps(3), "pause_at_end:=true", "rate:=100")
	started["gridworld"].Await("paused after the last step")
	run := trace.await(3)[0].Run

	// The loop now stands after step 3, with the command of step 4 held back.
	wrong := []string{"Wrong"}
	for _, input := range []struct {
		node, topic string
		latest      uint64
		at          func(step uint64) transport.Message
	}{
		{"gridworld", protocol.ActuatorCommand, 3, func(step uint64) transport.Message {
			return &msgs.ActuatorCommand{Run: run, Step: step, Activity: "N"}
		}},
		{"perception", protocol.Detections, 3, func(step uint64) transport.Message {
			return &msgs.Detections{Run: run, Step: step, Labels: wrong}
		}},
		{"semantic_memory", protocol.Features, 3, func(step uint64) transport.Message {
			return &msgs.FeatureSet{Run: run, Step: step, Features: wrong}
		}},
		{"decision", protocol.Situation, 3, func(step uint64) transport.Message {
			return &msgs.Situation{Run: run, Step: step, Features: wrong}
		}},
		{"motor", protocol.MotorActivity, 4, func(step uint64) transport.Message {
			return &msgs.MotorActivity{Run: run, Step: step, Features: wrong}
		}},
	} {
		messageType := input.at(0).ROSType()
		publish := p.advertise(input.topic, messageType)
		for logged, message := range map[string]transport.Message{
			"dropped from /":                  &transport.Serialized{Type: messageType, Data: []byte{0, 1, 0, 0, 1, 2, 3, 4}},
			"dropped a duplicate message on ": input.at(input.latest),
			"dropped a stale message on ":     input.at(1),
		} {
			p.Until(logged+input.topic, func() bool {
				publish(message) // again and again, as the first may precede the match
				return strings.Contains(started[input.node].Stderr(), logged+input.topic)
			})
		}
	}

	p.pause(false)
	checkSameTrace(t, embeddedTrace(t, length), trace.await(length)[:length])
	started.stop()
}
