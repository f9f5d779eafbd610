// Package bus is the embedded transport: it connects the nodes of one process.
//
// Messages travel as pointers, and are encoded only for a subscriber that asks
// for bytes. Endpoints match by the rules of ROS 2, so that a node which works
// here also connects there.
package bus

import (
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Bus is a graph of nodes. It starts no goroutine and needs no closing.
type Bus struct {
	// mu guards the graph. Messages flow without it.
	mu            sync.Mutex
	publishers    []*publisher
	subscriptions []*subscription
	// servers keeps a nil for a service whose server has left.
	servers map[string]*server
	// newServer is closed and replaced when a server arrives.
	newServer chan struct{}
	// clients holds those that may get a deferred reply, by their ids.
	clients    map[string]*client
	lastClient int
}

// New returns an empty bus.
func New() *Bus {
	return &Bus{servers: map[string]*server{}, newServer: make(chan struct{}), clients: map[string]*client{}}
}

// Join implements [transport.Transport].
func (b *Bus) Join(namespace, name string) (transport.Port, error) {
	return newPort(b, path.Join("/", namespace, name)), nil
}

// leave takes all of a port's endpoints out of the graph.
func (b *Bus) leave(p *port) {
	b.mu.Lock()
	defer b.mu.Unlock()
	leaves := func(s *subscription) bool { return s.port == p }
	b.subscriptions = slices.DeleteFunc(b.subscriptions, leaves)
	b.publishers = slices.DeleteFunc(b.publishers, func(pub *publisher) bool { return pub.port == p })
	for _, pub := range b.publishers {
		pub.mu.Lock()
		pub.matched = slices.DeleteFunc(slices.Clone(pub.matched), leaves)
		pub.mu.Unlock()
	}
	maps.DeleteFunc(b.clients, func(_ string, c *client) bool { return c.port == p })
	for name, s := range b.servers {
		if s != nil && s.port == p {
			b.servers[name] = nil
		}
	}
}

func (p *port) Publishers(topic string) ([]transport.Endpoint, error) {
	p.bus.mu.Lock()
	defer p.bus.mu.Unlock()
	var found []transport.Endpoint
	for _, pub := range p.bus.publishers {
		if pub.topic == topic {
			found = append(found, pub.endpoint)
		}
	}
	return found, nil
}

func (p *port) Subscribers(topic string) ([]transport.Endpoint, error) {
	p.bus.mu.Lock()
	defer p.bus.mu.Unlock()
	var found []transport.Endpoint
	for _, sub := range p.bus.subscriptions {
		if sub.Topic == topic {
			found = append(found, sub.endpoint)
		}
	}
	return found, nil
}
