//go:build ros2

package rostest

import (
	"path"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// askAgainAfter is the time between two of Fast DDS's heartbeats.
const askAgainAfter = 3 * time.Second

// Probe is the test's own node, in a domain of its own. Its handlers run while it waits in [Probe.Until].
type Probe struct {
	*Domain
	Port    transport.Port
	clients map[string]*client
}

// NewProbe reserves a domain and joins it.
func NewProbe(t testing.TB) *Probe {
	t.Helper()
	domain := NewDomain(t)
	return &Probe{domain, domain.Join("probe"), map[string]*client{}}
}

// Until waits for a condition.
func (p *Probe) Until(what string, holds func() bool) {
	p.t.Helper()
	SpinUntil(p.t, p.Port, what, holds)
}

// Listen hands a topic's messages to a function.
func Listen[T any, M interface {
	*T
	transport.Message
}](p *Probe, topic string, qos transport.QoS, handle func(M)) {
	p.t.Helper()
	require.NoError(p.t, p.Port.Subscribe(transport.Subscription{
		Topic: path.Join("/", topic), QoS: qos,
		New:    func() transport.Message { return M(new(T)) },
		Handle: func(m transport.Message) { handle(m.(M)) },
	}))
}

// client holds the latest reply of a service, and the number of its request.
type client struct {
	transport.Client
	answered int64
	reply    []byte
}

func (p *Probe) connect(service, responseType string) *client {
	p.t.Helper()
	if p.clients[service] == nil {
		out, err := p.Port.Connect(path.Join("/", service), strings.TrimSuffix(responseType, "_Response"))
		require.NoError(p.t, err)
		c := &client{Client: out}
		out.Listen(transport.Replies{
			New: func() transport.Message { return &transport.Serialized{Type: responseType} },
			Handle: func(number int64, reply transport.Message) {
				c.answered, c.reply = number, reply.(*transport.Serialized).Data
			},
			Dropped: func(err error) { p.t.Errorf("a reply of %s: %v", service, err) },
		})
		p.clients[service] = c
	}
	return p.clients[service]
}

// Call asks a service until it answers, so the request must be one that does no harm
// twice. ROS 2 loses a request to a killed server, which seems to be there until its
// lease ends, and a reply to a client that the server has not yet discovered.
// The probe's handlers run meanwhile, or their queues could overflow.
func (p *Probe) Call(service string, request, response transport.Message) {
	p.t.Helper()
	c := p.connect(service, response.ROSType())
	p.Until(service, c.Ready)
	var asked time.Time
	ask := func() int64 {
		asked = time.Now()
		number, err := c.Send(request)
		require.NoError(p.t, err)
		return number
	}
	first := ask()
	p.Until("the reply of "+service, func() bool {
		if c.answered < first && time.Since(asked) > askAgainAfter {
			ask()
		}
		return c.answered >= first
	})
	require.NoError(p.t, cdr.Unmarshal(c.reply, response))
}

// Arm arms the motor node, or disarms it.
func (p *Probe) Arm(armed bool) {
	p.t.Helper()
	var response rosmsgs.SetBoolResponse
	p.Call("motor/arm", &rosmsgs.SetBoolRequest{Data: armed}, &response)
	if !response.Success {
		p.t.Fatal(response.Message)
	}
}
