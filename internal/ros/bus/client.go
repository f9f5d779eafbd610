package bus

import (
	"fmt"
	"strconv"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

type client struct {
	bus                  *Bus
	port                 *port
	id                   string
	service, serviceType string
	lastNumber           int64

	// The port's lock guards these.
	replies transport.Replies
	awaited int64                  // the number of the latest Call
	answer  chan transport.Message // to that Call; it has room, since the client may have given up
}

func (p *port) Connect(service, serviceType string) (transport.Client, error) {
	b := p.bus
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lastClient++
	c := &client{bus: b, port: p, id: strconv.Itoa(b.lastClient), service: service, serviceType: serviceType}
	b.clients[c.id] = c
	return c, nil
}

func (c *client) Call(request, response transport.Message, timeout time.Duration) error {
	deadline := time.NewTimer(timeout)
	defer deadline.Stop()
	s, err := c.awaitServer(deadline.C)
	if err != nil {
		return err
	}
	answer := make(chan transport.Message, 1)
	c.lastNumber++
	c.port.mu.Lock()
	c.awaited, c.answer = c.lastNumber, answer
	c.port.mu.Unlock()
	if err := c.ask(s, request); err != nil {
		return err
	}
	select {
	case reply := <-answer:
		return convert(reply, response)
	case <-deadline.C:
		return transport.ErrTimeout
	case <-s.port.left:
		if len(answer) > 0 {
			return convert(<-answer, response)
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

func (c *client) ask(s *server, request transport.Message) error {
	if s.Type != c.serviceType {
		return fmt.Errorf("%s serves it as %s, not %s", s.port.node, s.Type, c.serviceType)
	}
	pending := &call{server: s, client: c, number: c.lastNumber, request: s.NewRequest()}
	if err := convert(request, pending.request); err != nil {
		return err
	}
	return s.accept(pending)
}

func (c *client) server() *server {
	c.bus.mu.Lock()
	defer c.bus.mu.Unlock()
	return c.bus.servers[c.service]
}

func (c *client) Ready() bool {
	s := c.server()
	return s != nil && s.Type == c.serviceType
}

func (c *client) Listen(replies transport.Replies) {
	c.port.mu.Lock()
	defer c.port.mu.Unlock()
	c.replies = replies
}

func (c *client) Send(request transport.Message) (int64, error) {
	c.lastNumber++
	if s := c.server(); s != nil {
		return c.lastNumber, c.ask(s, request)
	}
	return c.lastNumber, nil
}

// receive runs on the server's goroutine.
func (c *client) receive(number int64, response transport.Message) {
	c.port.mu.Lock()
	defer c.port.mu.Unlock()
	switch {
	case number == c.awaited && c.answer != nil:
		c.answer <- response
		c.answer = nil
	case c.replies.Handle != nil:
		c.port.inbox.push(&reply{client: c, number: number, response: response})
		c.port.Wake()
	}
}

type reply struct {
	client   *client
	number   int64
	response transport.Message
}

func (r *reply) handle() {
	replies := r.client.replies
	r.client.port.mu.Unlock()
	response := replies.New()
	if err := convert(r.response, response); err != nil {
		replies.Dropped(err)
		return
	}
	replies.Handle(r.number, response)
}
