package bus

import (
	"fmt"
	"time"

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
	request transport.Message
	reply   chan transport.Message // has room, since the client may have given up
}

func (c *call) handle() {
	c.server.waiting--
	c.server.port.mu.Unlock()
	c.reply <- c.server.Handle(c.request)
}

type client struct {
	bus                  *Bus
	service, serviceType string
}

func (p *port) Connect(service, serviceType string) (transport.Client, error) {
	return &client{bus: p.bus, service: service, serviceType: serviceType}, nil
}

func (c *client) Call(request, response transport.Message, timeout time.Duration) error {
	deadline := time.NewTimer(timeout)
	defer deadline.Stop()
	s, err := c.awaitServer(deadline.C)
	if err != nil {
		return err
	}
	if s.Type != c.serviceType {
		return fmt.Errorf("%s serves it as %s, not %s", s.port.node, s.Type, c.serviceType)
	}
	pending := &call{server: s, request: s.NewRequest(), reply: make(chan transport.Message, 1)}
	if err := convert(request, pending.request); err != nil {
		return err
	}
	if err := s.accept(pending); err != nil {
		return err
	}
	select {
	case reply := <-pending.reply:
		return convert(reply, response)
	case <-deadline.C:
		return transport.ErrTimeout
	case <-s.port.left:
		if len(pending.reply) > 0 {
			return convert(<-pending.reply, response)
		}
		return errClosed
	}
}

// awaitServer waits for a server that is yet to come, but not for one that has
// left: that would hold up every shutdown.
func (c *client) awaitServer(deadline <-chan time.Time) (*server, error) {
	for {
		c.bus.mu.Lock()
		s, known := c.bus.servers[c.service]
		newServer := c.bus.newServer
		c.bus.mu.Unlock()
		if s != nil {
			return s, nil
		}
		if known {
			return nil, errClosed
		}
		select {
		case <-newServer:
		case <-deadline:
			return nil, fmt.Errorf("%w: nobody serves it", transport.ErrTimeout)
		}
	}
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
