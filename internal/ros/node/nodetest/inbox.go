package nodetest

import (
	"path"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// maxKept bounds the messages that an inbox keeps unread. More fail the test.
const maxKept = 1 << 20

// Inbox collects a topic's messages, in order.
type Inbox[M transport.Message] struct {
	graph  *Graph
	port   transport.Port
	topic  string
	unread []M
}

// Listen collects what is published on a topic from now on, with any QoS.
func Listen[T any, M interface {
	*T
	transport.Message
}](g *Graph, topic string) *Inbox[M] {
	g.t.Helper()
	in := &Inbox[M]{graph: g, port: g.join(), topic: path.Join("/", topic)}
	require.NoError(g.t, in.port.Subscribe(transport.Subscription{
		Topic:   in.topic,
		QoS:     transport.QoS{Depth: maxKept, BestEffort: true},
		New:     func() transport.Message { return M(new(T)) },
		Handle:  func(message transport.Message) { in.unread = append(in.unread, message.(M)) },
		Dropped: func(err error) { g.t.Errorf("listening to %s: %v", in.topic, err) },
	}))
	return in
}

// Next waits for the next message.
func (in *Inbox[M]) Next() M {
	in.graph.t.Helper()
	for deadline := time.Now().Add(Patience); len(in.unread) == 0; {
		left := time.Until(deadline)
		if left <= 0 {
			in.graph.t.Fatalf("nothing came on %s in %v", in.topic, Patience)
		}
		require.NoError(in.graph.t, in.port.Spin(left))
	}
	next := in.unread[0]
	in.unread = in.unread[1:]
	return next
}

// Drain returns the unread messages that have been published so far.
func (in *Inbox[M]) Drain() []M {
	in.graph.t.Helper()
	require.NoError(in.graph.t, in.port.Spin(0))
	all := in.unread
	in.unread = nil
	return all
}
