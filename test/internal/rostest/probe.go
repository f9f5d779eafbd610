//go:build ros2

package rostest

import (
	"errors"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// askAgainAfter is longer than any service takes to answer.
const askAgainAfter = 10 * time.Second

// Probe is the test's own node, in a domain of its own. Its handlers run while it waits in [Probe.Until].
type Probe struct {
	*Domain
	Port    transport.Port
	clients map[string]transport.Client
}

// NewProbe reserves a domain and joins it.
func NewProbe(t testing.TB) *Probe {
	t.Helper()
	domain := NewDomain(t)
	return &Probe{domain, domain.Join("probe"), map[string]transport.Client{}}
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

// Call asks a service until it answers. A killed server seems to be there until
// its lease ends, and a request that is sent before its successor is found is lost.
func (p *Probe) Call(service string, request, response transport.Message) {
	p.t.Helper()
	if p.clients[service] == nil {
		client, err := p.Port.Connect(path.Join("/", service), strings.TrimSuffix(request.ROSType(), "_Request"))
		require.NoError(p.t, err)
		p.clients[service] = client
	}
	err := transport.ErrTimeout
	for deadline := time.Now().Add(Patience); errors.Is(err, transport.ErrTimeout) && time.Now().Before(deadline); {
		err = p.clients[service].Call(request, response, askAgainAfter)
	}
	if err != nil {
		p.t.Fatalf("calling %s: %v", service, err)
	}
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
