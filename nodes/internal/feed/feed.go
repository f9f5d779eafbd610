// Package feed subscribes to a robot's sensors, and knows whether each is alive.
package feed

import (
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// sensorQoS connects to every publisher, whatever that offers.
var sensorQoS = node.QoS{Depth: 5, BestEffort: true}

// Feed is a sensor's topic. It is alive while its latest usable reading is
// recent, both by its arrival and by its stamp.
type Feed struct {
	n            *node.Node
	subscription *node.Subscription
	timeout      time.Duration

	made    time.Time // of the latest usable reading
	arrived time.Time // of the latest message
	stamp   msgs.Time // of the latest message
	flaw    error     // of the latest message
}

// Spec says which topic to read.
type Spec struct {
	Topic   string
	Timeout time.Duration
}

// Subscribe calls read with each new message, and the time at which it was
// made. An error from read says that the message is no usable reading.
// stamp is nil for a type without a header.
func Subscribe[T any, M interface {
	*T
	transport.Message
}](n *node.Node, spec Spec, stamp func(M) msgs.Time, read func(message M, made time.Time) error) *Feed {
	f := &Feed{n: n, timeout: spec.Timeout}
	f.subscription = node.Subscribe(n, spec.Topic, sensorQoS, func(message M) {
		var stamped msgs.Time
		if stamp != nil {
			stamped = stamp(message)
		}
		var made time.Time
		made, f.flaw = f.date(stamped)
		if f.flaw == nil {
			f.flaw = read(message, made)
		}
		if f.flaw == nil {
			f.made = made
		}
	})
	return f
}

// date returns the earlier of a message's stamp and its arrival.
func (f *Feed) date(stamp msgs.Time) (time.Time, error) {
	previous := f.stamp
	f.arrived, f.stamp = f.n.Now(), stamp
	lag := max(f.arrived.Sub(node.Time(stamp)), 0)
	switch {
	case stamp == msgs.Time{}:
		return f.arrived, nil
	case stamp == previous:
		return time.Time{}, errors.New("its stamp does not advance")
	case lag > f.timeout:
		return time.Time{}, errors.New("its stamp is older than the timeout; check the delay, the hosts' clocks and use_sim_time")
	}
	// Unlike the stamp itself, this keeps the clock's monotonic reading.
	return f.arrived.Add(-lag), nil
}

// recent is false for a time that lies ahead, since the clock has then gone back.
func (f *Feed) recent(t time.Time) bool {
	age := f.n.Now().Sub(t)
	return age >= 0 && age <= f.timeout
}

// Alive tells whether the latest usable reading is within the timeout.
func (f *Feed) Alive() bool { return f.recent(f.made) && !f.awaitsClock() }

func (f *Feed) awaitsClock() bool { return f.n.Now().UnixNano() == 0 }

// Trouble says why the feed is not alive, or is empty if it is.
func (f *Feed) Trouble() string {
	switch {
	case f.Alive():
		return ""
	case f.awaitsClock():
		return "use_sim_time is set, but no time has come on /clock"
	case f.flaw != nil && f.recent(f.arrived):
		return fmt.Sprintf("the message on %s is unusable: %v", f.subscription.Topic(), f.flaw)
	}
	return f.subscription.Silence()
}

// Quiet tells whether a feed that is not alive is merely sent nothing, by a publisher that it could hear.
func (f *Feed) Quiet() bool {
	return !f.recent(f.arrived) && len(f.n.Publishers(f.subscription.Topic())) > 0 && f.subscription.Mismatch() == nil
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
