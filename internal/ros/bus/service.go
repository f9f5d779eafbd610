package bus

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// maxCalls bounds the calls that wait for one server. Further ones are refused.
const maxCalls = 1000

type server struct {
	transport.Service
	port    *port
	waiting int // guarded by the port's lock
}

func (p *port) Serve(s transport.Service) error {
	b := p.bus
	b.mu.Lock()
	defer b.mu.Unlock()
	if other := b.servers[s.Name]; other != nil {
		return fmt.Errorf("%s already serves %s", other.port.node, s.Name)
	}
	b.servers[s.Name] = &server{Service: s, port: p}
	close(b.newServer)
	b.newServer = make(chan struct{})
	return nil
}

type call struct {
	server  *server
	client  *client
	number  int64
	request transport.Message
}

func (s *server) accept(c *call) error {
	s.port.mu.Lock()
	defer s.port.mu.Unlock()
	if s.waiting >= maxCalls {
		return fmt.Errorf("%d calls already wait for %s", maxCalls, s.port.node)
	}
	s.waiting++
	s.port.inbox.push(c)
	s.port.Wake()
	return nil
}

func (c *call) handle() {
	c.server.waiting--
	c.server.port.mu.Unlock()
	if c.server.Defer != nil {
		c.server.Defer(c.request, transport.Caller{Client: c.client.id, Number: c.number})
	} else {
		c.client.receive(c.number, c.server.Handle(c.request))
	}
}

func (p *port) Reply(_ string, to transport.Caller, response transport.Message) error {
	p.bus.mu.Lock()
	c := p.bus.clients[to.Client]
	p.bus.mu.Unlock()
	if c == nil {
		return transport.ErrNoClient
	}
	c.receive(to.Number, response)
	return nil
}
