// Package transport is what a node needs of its middleware. The embedded bus
// and the rcl binding both implement it.
//
// Every name here is fully qualified and already remapped.
package transport

import (
	"errors"
	"fmt"
	"time"
)

// Message is a pointer to a generated message struct, or a [*Serialized].
// Nobody changes a message once it is published: receivers may share it.
type Message interface {
	// ROSType is the full name, such as "std_msgs/msg/String". It works on a
	// nil pointer to a generated struct.
	ROSType() string
}

// Serialized is a message of any type as CDR, header included.
type Serialized struct {
	Type string
	Data []byte
}

// ROSType implements [Message].
func (s *Serialized) ROSType() string { return s.Type }

// QoS is the part of ROS 2's quality of service that the nodes use.
type QoS struct {
	// Depth bounds the queue. When it is full the oldest message is dropped.
	Depth int
	// Lossless makes the publisher wait for room instead, where the transport can.
	Lossless   bool
	BestEffort bool
	// TransientLocal hands a publisher's last Depth messages to late
	// subscribers that ask for it too.
	TransientLocal bool
}

// Transport connects nodes.
type Transport interface {
	// Join adds a node to the graph.
	Join(namespace, name string) (Port, error)
}

// Port is one node's connection. One goroutine at a time uses it and all that
// it returns; only Wake may be called from others.
type Port interface {
	Advertise(topic, messageType string, qos QoS) (Publisher, error)
	Subscribe(Subscription) error
	Serve(Service) error
	// Reply answers a request that one of the port's services has deferred.
	Reply(service string, to Caller, response Message) error
	Connect(service, serviceType string) (Client, error)

	// Publishers and Subscribers describe a topic's endpoints, whatever their
	// type and QoS, so that a node can say why it hears nothing.
	Publishers(topic string) ([]Endpoint, error)
	Subscribers(topic string) ([]Endpoint, error)

	// Spin sleeps until something arrives, Wake is called or the timeout ends,
	// then runs the handlers of what has arrived. A negative timeout never ends.
	Spin(timeout time.Duration) error
	// Wake ends the current Spin, or else the next one. After Close it does nothing.
	Wake()
	// Close gives published messages a moment to arrive, then leaves the graph.
	Close() error
}

// Publisher sends on one topic.
type Publisher interface {
	Publish(Message) error
	// Matched counts the subscriptions that would receive a message now.
	Matched() int
}

// Subscription asks for a topic's messages.
type Subscription struct {
	Topic string
	QoS   QoS
	// New returns an empty message to decode into, which also names the type.
	// A *Serialized asks for the bytes.
	New    func() Message
	Handle func(Message)
	// Dropped hears of messages that were malformed or overflowed the queue.
	Dropped func(error)
}

// Service answers requests.
type Service struct {
	Name       string
	Type       string // such as "std_srvs/srv/Trigger"
	NewRequest func() Message
	Handle     func(request Message) (response Message)
	// Defer, if set, is called in place of Handle. It answers through
	// [Port.Reply], at once or later.
	Defer func(request Message, from Caller)
	// Dropped hears of malformed requests and of replies that found no client.
	Dropped func(error)
}

// Caller identifies a request. On the bus and with Fast DDS it stays valid for
// a server that takes the place of the one that was asked.
type Caller struct {
	Client string
	Number int64
}

// Client calls one service.
type Client interface {
	// Call waits for the server and its reply, and fills in response. No
	// handler of the caller's runs meanwhile, and replies to Send may be lost.
	Call(request, response Message, timeout time.Duration) error

	// Ready tells whether a server is there. One that was killed may seem to
	// be there until its lease ends.
	Ready() bool
	// Listen says where the replies to Send go. It is called once, before Send.
	Listen(Replies)
	// Send makes a request without waiting, and returns its number, which is
	// greater than any before. With no server the request is lost.
	Send(request Message) (number int64, err error)
}

// Replies asks for a client's replies, which Spin hands over.
type Replies struct {
	New    func() Message
	Handle func(number int64, response Message)
	// Dropped hears of malformed replies.
	Dropped func(error)
}

// ErrTimeout means that a service did not answer in time.
var ErrTimeout = errors.New("no answer in time")

// ErrNoClient means that a reply had nowhere to go.
var ErrNoClient = errors.New("the client was not there for the reply")

// ErrOverflow means that a queue was full and lost its oldest messages.
var ErrOverflow = errors.New("messages came faster than they were handled")

// Endpoint is a publisher or a subscription seen in the graph.
type Endpoint struct {
	Node string
	Type string
	QoS  QoS
}

// Mismatch says why a publisher and a subscription of one topic do not
// connect, or returns nil if they do.
func Mismatch(publisher, subscription Endpoint) error {
	var offered, wanted string
	switch {
	case publisher.Type != subscription.Type:
		offered, wanted = publisher.Type, subscription.Type
	case publisher.QoS.BestEffort && !subscription.QoS.BestEffort:
		offered, wanted = "with best-effort QoS", "reliable QoS"
	case subscription.QoS.TransientLocal && !publisher.QoS.TransientLocal:
		offered, wanted = "with volatile QoS", "transient-local QoS"
	default:
		return nil
	}
	return fmt.Errorf("%s publishes %s, but %s expects %s", publisher.Node, offered, subscription.Node, wanted)
}
