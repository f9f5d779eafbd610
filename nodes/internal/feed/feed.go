// Package feed subscribes to a robot's sensors, and knows whether each is alive.
package feed

import (
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// SensorQoS connects to every publisher, whatever that offers.
var SensorQoS = node.QoS{Depth: 5, BestEffort: true}

// Feed is a sensor's topic. It is alive while its latest usable reading is fresh.
type Feed struct {
	Freshness
	n            *node.Node
	subscription *node.Subscription
}

// Spec says which topic to read.
type Spec struct {
	Topic   string
	Timeout time.Duration
}

// Subscribe calls read with each new message. An error from read says that the message is no usable reading.
func Subscribe[T any, M interface {
	*T
	transport.Message
}](n *node.Node, spec Spec, stamp func(M) msgs.Time, read func(M) error) *Feed {
	f := &Feed{Freshness: Freshness{Timeout: spec.Timeout}, n: n}
	f.subscription = node.Subscribe(n, spec.Topic, SensorQoS, func(message M) {
		f.Take(stamp(message), n.Now(), func(time.Time) error { return read(message) })
	})
	return f
}

// SubscribeSerialized hands over the messages of any type as CDR. It is for handle to note each in the feed's Freshness.
func SubscribeSerialized(n *node.Node, spec Spec, messageType string, qos node.QoS, handle func(data []byte)) *Feed {
	f := &Feed{Freshness: Freshness{Timeout: spec.Timeout}, n: n}
	f.subscription = node.SubscribeSerialized(n, spec.Topic, messageType, qos, func(m *transport.Serialized) { handle(m.Data) })
	return f
}

// Alive tells whether the latest usable reading is within the timeout.
func (f *Feed) Alive() bool { return f.Fresh(f.n.Now()) && !f.awaitsClock() }

func (f *Feed) awaitsClock() bool { return f.n.Now().UnixNano() == 0 }

// Trouble says why the feed is not alive, or is empty if it is.
func (f *Feed) Trouble() string {
	switch {
	case f.Alive():
		return ""
	case f.awaitsClock():
		return "use_sim_time is set, but no time has come on /clock"
	case f.flaw != nil && f.Heard(f.n.Now()):
		return fmt.Sprintf("the message on %s is unusable: %v", f.subscription.Topic(), f.flaw)
	}
	return f.subscription.Silence()
}

// Quiet tells whether a feed that is not alive is merely sent nothing, by a publisher that it could hear.
func (f *Feed) Quiet() bool {
	return !f.Heard(f.n.Now()) && len(f.n.Publishers(f.subscription.Topic())) > 0 && f.subscription.Mismatch() == nil
}

// Describe gives the topic and the age of the latest reading, and any trouble as an error.
func (f *Feed) Describe(s *protocol.Status) {
	if trouble := f.Trouble(); trouble != "" {
		s.Fail(trouble)
	}
	s.Value("topic", f.subscription.Topic())
	if f.made.IsZero() {
		s.Value("age (s)", "no reading yet")
	} else {
		s.Value("age (s)", f.n.Now().Sub(f.made).Seconds())
	}
}
