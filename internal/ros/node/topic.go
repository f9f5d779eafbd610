package node

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// QoS is a topic's quality of service.
type QoS = transport.QoS

// pointerTo is the message type M, which points to the struct T.
type pointerTo[T any] interface {
	*T
	transport.Message
}

// troubleInterval is how often a recurring fault of the transport is logged.
const troubleInterval = 5 * time.Second

// Topic returns a topic's full name after remapping.
func (n *Node) Topic(name string) string { return n.resolve(rosargs.Topic, name) }

func (n *Node) resolve(kind rosargs.Kind, name string) string {
	full, err := n.args.Resolve(kind, name)
	n.Fail(err)
	return full
}

// Publisher sends messages of one type on one topic.
type Publisher[M transport.Message] struct {
	node     *Node
	topic    string
	endpoint transport.Endpoint
	out      transport.Publisher // nil if the node failed to make it
}

// Advertise makes a publisher. M is a pointer to a generated struct.
func Advertise[M transport.Message](n *Node, topic string, qos QoS) *Publisher[M] {
	var none M
	return advertise[M](n, topic, none.ROSType(), qos)
}

// AdvertiseSerialized is [Advertise] for any type, with messages in CDR.
func AdvertiseSerialized(n *Node, topic, messageType string, qos QoS) *Publisher[*transport.Serialized] {
	return advertise[*transport.Serialized](n, topic, messageType, qos)
}

func advertise[M transport.Message](n *Node, topic, messageType string, qos QoS) *Publisher[M] {
	p := &Publisher[M]{node: n, topic: n.Topic(topic), endpoint: transport.Endpoint{Node: n.Name(), Type: messageType, QoS: qos}}
	if p.topic == "" {
		return p
	}
	if out, err := n.port.Advertise(p.topic, messageType, qos); err != nil {
		n.Fail(fmt.Errorf("advertise %s: %w", p.topic, err))
	} else {
		p.out = out
	}
	return p
}

// Publish sends a message, which nobody may change afterwards, nor the slices
// in it. A failure is logged.
func (p *Publisher[M]) Publish(message M) {
	if p.out == nil {
		return
	}
	if err := p.out.Publish(message); err != nil {
		p.node.LogEvery(troubleInterval).Error("cannot publish on "+p.topic, "cause", err)
	}
}

// Topic returns the full name.
func (p *Publisher[M]) Topic() string { return p.topic }

// Matched counts the subscriptions that would receive a message now.
func (p *Publisher[M]) Matched() int {
	if p.out == nil {
		return 0
	}
	return p.out.Matched()
}

// Mismatch names the subscribers that cannot hear this publisher, for their
// type or QoS. It is nil if there are none.
func (p *Publisher[M]) Mismatch() error {
	var causes []error
	for _, subscriber := range p.node.endpoints(p.node.port.Subscribers, p.topic) {
		causes = append(causes, transport.Mismatch(p.endpoint, subscriber))
	}
	return errors.Join(causes...)
}

// Subscription receives one topic.
type Subscription struct {
	node     *Node
	topic    string
	endpoint transport.Endpoint
}

// Subscribe calls handle with each message, which it may keep but not change.
// Messages that are malformed or overflow the queue are logged.
func Subscribe[T any, M pointerTo[T]](n *Node, topic string, qos QoS, handle func(M)) *Subscription {
	return subscribe(n, topic, qos, func() transport.Message { return M(new(T)) }, handle)
}

// SubscribeSerialized is [Subscribe] for any type, with messages in CDR.
func SubscribeSerialized(n *Node, topic, messageType string, qos QoS, handle func(*transport.Serialized)) *Subscription {
	return subscribe(n, topic, qos, func() transport.Message { return &transport.Serialized{Type: messageType} }, handle)
}

func subscribe[M transport.Message](n *Node, topic string, qos QoS, empty func() transport.Message, handle func(M)) *Subscription {
	s := &Subscription{node: n, topic: n.Topic(topic), endpoint: transport.Endpoint{Node: n.Name(), Type: empty().ROSType(), QoS: qos}}
	if s.topic == "" {
		return s
	}
	err := n.port.Subscribe(transport.Subscription{
		Topic: s.topic,
		QoS:   qos,
		New:   empty,
		Handle: func(message transport.Message) {
			if !n.finished {
				n.received++
				handle(message.(M))
			}
		},
		Dropped: func(err error) {
			// Who asks for best effort, or for the latest only, expects to miss some.
			if expected := qos.BestEffort || qos.Depth <= 1; !expected || !errors.Is(err, transport.ErrOverflow) {
				n.LogEvery(troubleInterval).Warn("dropped from "+s.topic, "cause", err)
			}
		},
	})
	if err != nil {
		n.Fail(fmt.Errorf("subscribe to %s: %w", s.topic, err))
	}
	return s
}

// Topic returns the full name.
func (s *Subscription) Topic() string { return s.topic }

// Mismatch names the publishers that this subscription cannot hear, for their
// type or QoS. It is nil if there are none.
func (s *Subscription) Mismatch() error {
	var causes []error
	for _, publisher := range s.node.endpoints(s.node.port.Publishers, s.topic) {
		causes = append(causes, transport.Mismatch(publisher, s.endpoint))
	}
	return errors.Join(causes...)
}

// Silence says why nothing may be arriving: that nobody publishes the topic,
// who does so with the wrong type or QoS, or who is connected but quiet.
func (s *Subscription) Silence() string {
	var causes []string
	for _, publisher := range s.node.endpoints(s.node.port.Publishers, s.topic) {
		if err := transport.Mismatch(publisher, s.endpoint); err != nil {
			causes = append(causes, fmt.Sprintf("on %s, %v", s.topic, err))
		} else {
			causes = append(causes, fmt.Sprintf("%s is silent on %s", publisher.Node, s.topic))
		}
	}
	if len(causes) == 0 {
		return "nobody publishes " + s.topic
	}
	slices.Sort(causes) // a node that was killed stays in the graph for a while, beside its successor
	return strings.Join(slices.Compact(causes), "; ")
}

// Publishers describes all that publish a topic, whatever their type and QoS.
func (n *Node) Publishers(topic string) []transport.Endpoint {
	return n.endpoints(n.port.Publishers, n.Topic(topic))
}

func (n *Node) endpoints(query func(string) ([]transport.Endpoint, error), topic string) []transport.Endpoint {
	found, err := query(topic)
	if err != nil {
		n.LogEvery(troubleInterval).Warn("cannot look up "+topic, "cause", err)
	}
	return found
}
