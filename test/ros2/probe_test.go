//go:build ros2

package ros2

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// probe watches the loop, and steers it.
type probe struct {
	*rostest.Probe
	t testing.TB
}

func newProbe(t testing.TB) *probe {
	t.Helper()
	return &probe{rostest.NewProbe(t), t}
}

// inbox fills while its probe waits.
type inbox[M any] struct {
	probe    *probe
	topic    string
	messages []*M
}

// listen collects a topic of the loop, with its history.
func listen[M any, Pointer interface {
	*M
	transport.Message
}](p *probe, topic string) *inbox[M] {
	p.t.Helper()
	in := &inbox[M]{probe: p, topic: topic}
	require.NoError(p.t, p.Port.Subscribe(transport.Subscription{
		Topic:   "/" + topic,
		QoS:     transport.QoS{Depth: 4096, TransientLocal: true},
		New:     func() transport.Message { return Pointer(new(M)) },
		Handle:  func(message transport.Message) { in.messages = append(in.messages, message.(Pointer)) },
		Dropped: func(err error) { p.t.Errorf("the test missed some of %s: %v", topic, err) },
	}))
	return in
}

// await returns all the messages so far, once there are enough. It is patient for as long as they come.
func (in *inbox[M]) await(count int) []*M {
	in.probe.t.Helper()
	for len(in.messages) < count {
		before := len(in.messages)
		in.probe.Until(fmt.Sprintf("message %d of %d on %s", before+1, count, in.topic), func() bool { return len(in.messages) > before })
	}
	return in.messages
}

// pacer knows how far the loop is. Unlike an inbox it may miss steps, which a loop at full speed does not wait for.
type pacer struct {
	probe *probe
	step  uint64
}

func (p *probe) follow() *pacer {
	loop := &pacer{probe: p}
	rostest.Listen(p.Probe, protocol.ActuatorCommand, transport.QoS{Depth: 1, BestEffort: true}, func(c *msgs.ActuatorCommand) { loop.step = c.Step })
	return loop
}

// await waits for the motor node's command of a step, or of a later one.
func (loop *pacer) await(step uint64) {
	loop.probe.t.Helper()
	loop.probe.Until(fmt.Sprint("step ", step), func() bool { return loop.step >= step })
}

func (p *probe) trace() *inbox[msgs.Experience] {
	return listen[msgs.Experience](p, protocol.Experience)
}

// awaitNode waits until a node is in the graph.
func (p *probe) awaitNode(name string) {
	p.t.Helper()
	p.Until(name, func() bool {
		loggers, err := p.Port.Publishers("/rosout")
		require.NoError(p.t, err)
		return slices.ContainsFunc(loggers, func(e transport.Endpoint) bool { return e.Node == "/"+name })
	})
}

func (p *probe) advertise(topic, messageType string) func(transport.Message) {
	p.t.Helper()
	publisher, err := p.Port.Advertise("/"+topic, messageType, transport.QoS{Depth: 10})
	require.NoError(p.t, err)
	return func(message transport.Message) { require.NoError(p.t, publisher.Publish(message)) }
}

func call[Response any, Pointer interface {
	*Response
	transport.Message
}](p *probe, service string, request transport.Message) *Response {
	p.t.Helper()
	response := new(Response)
	p.Call(service, request, Pointer(response))
	return response
}

func (p *probe) pause(paused bool) {
	p.t.Helper()
	call[rosmsgs.SetBoolResponse](p, protocol.Pause, &rosmsgs.SetBoolRequest{Data: paused})
}
