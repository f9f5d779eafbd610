package bus

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

type publisher struct {
	port     *port
	topic    string
	endpoint transport.Endpoint

	mu      sync.Mutex
	matched []*subscription // replaced, never changed, so that it is read unlocked
	history ring[transport.Message]
}

func (p *port) Advertise(topic, messageType string, qos transport.QoS) (transport.Publisher, error) {
	pub := &publisher{port: p, topic: topic, endpoint: transport.Endpoint{Node: p.node, Type: messageType, QoS: qos}}
	p.bus.mu.Lock()
	defer p.bus.mu.Unlock()
	p.bus.publishers = append(p.bus.publishers, pub)
	for _, sub := range p.bus.subscriptions {
		pub.offer(sub)
	}
	return pub, nil
}

// offer connects a subscription if it matches, and hands it the history.
func (p *publisher) offer(sub *subscription) {
	if sub.Topic != p.topic || transport.Mismatch(p.endpoint, sub.endpoint) != nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.matched = append(slices.Clip(p.matched), sub)
	if !sub.QoS.TransientLocal {
		return
	}
	for i := range p.history.len {
		// Waiting for room would be waiting for the caller itself.
		sub.deliver(*p.history.at(i), false)
	}
}

func (p *publisher) Publish(message transport.Message) error {
	p.mu.Lock()
	if qos := p.endpoint.QoS; qos.TransientLocal {
		if p.history.len >= max(qos.Depth, 1) {
			p.history.pop()
		}
		p.history.push(message)
	}
	matched := p.matched
	p.mu.Unlock()
	for _, sub := range matched {
		sub.deliver(message, sub.port != p.port)
	}
	return nil
}

func (p *publisher) Matched() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.matched)
}

type subscription struct {
	transport.Subscription
	port     *port
	endpoint transport.Endpoint
	goType   reflect.Type

	// The port's lock guards these. Each queued message has one entry in the inbox.
	queue    ring[transport.Message]
	overflow int
}

func (p *port) Subscribe(s transport.Subscription) error {
	sample := s.New()
	sub := &subscription{
		Subscription: s,
		port:         p,
		endpoint:     transport.Endpoint{Node: p.node, Type: sample.ROSType(), QoS: s.QoS},
		goType:       reflect.TypeOf(sample),
	}
	sub.QoS.Depth = max(s.QoS.Depth, 1)
	p.bus.mu.Lock()
	defer p.bus.mu.Unlock()
	p.bus.subscriptions = append(p.bus.subscriptions, sub)
	for _, pub := range p.bus.publishers {
		pub.offer(sub)
	}
	return nil
}

// deliver queues a message. A lossless queue that may not wait goes over its bound.
func (s *subscription) deliver(message transport.Message, mayWait bool) {
	p := s.port
	p.mu.Lock()
	for mayWait && s.QoS.Lossless && s.queue.len >= s.QoS.Depth && !p.closed {
		p.room.Wait()
	}
	if !s.QoS.Lossless && s.queue.len >= s.QoS.Depth {
		s.queue.pop()
		s.overflow++
	} else {
		p.inbox.push(s)
	}
	s.queue.push(message)
	p.mu.Unlock()
	p.Wake()
}

func (s *subscription) handle() {
	message, overflow := s.queue.pop(), s.overflow
	s.overflow = 0
	// Waking publishers at half full spares a hand-off for every message.
	if s.QoS.Lossless && s.queue.len == s.QoS.Depth/2 {
		s.port.room.Broadcast()
	}
	s.port.mu.Unlock()

	if overflow > 0 {
		s.drop(fmt.Errorf("%w: %d lost from a queue of %d", transport.ErrOverflow, overflow, s.QoS.Depth))
	}
	if reflect.TypeOf(message) != s.goType {
		converted := s.New()
		if err := convert(message, converted); err != nil {
			s.drop(err)
			return
		}
		message = converted
	}
	s.Handle(message)
}

func (s *subscription) drop(err error) {
	if s.Dropped != nil {
		s.Dropped(err)
	}
}

// convert fills in one message from another of the same ROS type. Either may
// be bytes.
func convert(from, to transport.Message) error {
	if reflect.TypeOf(from) == reflect.TypeOf(to) {
		reflect.ValueOf(to).Elem().Set(reflect.ValueOf(from).Elem())
		return nil
	}
	const usualSize = 256
	data, err := cdr.Append(make([]byte, 0, usualSize), from)
	if err != nil {
		return err
	}
	if serialized, ok := to.(*transport.Serialized); ok {
		serialized.Data = data
		return nil
	}
	return cdr.Unmarshal(data, to)
}
