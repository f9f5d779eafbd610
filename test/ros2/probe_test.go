//go:build ros2

package ros2

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// probe is the test's own node, in a domain of its own.
type probe struct {
	*rostest.Domain
	t       testing.TB
	port    transport.Port
	clients map[string]transport.Client
}

func newProbe(t testing.TB) *probe {
	t.Helper()
	domain := rostest.NewDomain(t)
	return &probe{domain, t, domain.Join("probe"), map[string]transport.Client{}}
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
	check(p.t, p.port.Subscribe(transport.Subscription{
		Topic:   "/" + topic,
		QoS:     transport.QoS{Depth: 4096, TransientLocal: true},
		New:     func() transport.Message { return Pointer(new(M)) },
		Handle:  func(message transport.Message) { in.messages = append(in.messages, message.(Pointer)) },
		Dropped: func(err error) { p.t.Errorf("the test missed some of %s: %v", topic, err) },
	}))
	return in
}

// await returns all the messages so far, once there are enough.
func (in *inbox[M]) await(count int) []*M {
	in.probe.t.Helper()
	in.probe.until(fmt.Sprintf("%d messages on %s", count, in.topic), func() bool { return len(in.messages) >= count })
	return in.messages
}

func (p *probe) trace() *inbox[msgs.Experience] {
	return listen[msgs.Experience](p, protocol.Experience)
}

func (p *probe) until(what string, holds func() bool) {
	p.t.Helper()
	rostest.SpinUntil(p.t, p.port, what, holds)
}

// awaitNode waits until a node is in the graph.
func (p *probe) awaitNode(name string) {
	p.t.Helper()
	p.until(name, func() bool {
		loggers, err := p.port.Publishers("/rosout")
		check(p.t, err)
		return slices.ContainsFunc(loggers, func(e transport.Endpoint) bool { return e.Node == "/"+name })
	})
}

func (p *probe) advertise(topic, messageType string) func(transport.Message) {
	p.t.Helper()
	publisher, err := p.port.Advertise("/"+topic, messageType, transport.QoS{Depth: 10})
	check(p.t, err)
	return func(message transport.Message) { check(p.t, publisher.Publish(message)) }
}

func call[Response any, Pointer interface {
	*Response
	transport.Message
}](p *probe, service string, request transport.Message) *Response {
	p.t.Helper()
	if p.clients[service] == nil {
		client, err := p.port.Connect("/"+service, strings.TrimSuffix(request.ROSType(), "_Request"))
		check(p.t, err)
		p.clients[service] = client
	}
	response := new(Response)
	if err := p.clients[service].Call(request, Pointer(response), rostest.Patience); err != nil {
		p.t.Fatalf("calling %s: %v", service, err)
	}
	return response
}

func (p *probe) pause(paused bool) {
	p.t.Helper()
	call[rosmsgs.SetBoolResponse](p, protocol.Pause, &rosmsgs.SetBoolRequest{Data: paused})
}
