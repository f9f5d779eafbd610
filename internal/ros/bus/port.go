package bus

import (
	"errors"
	"sync"
	"time"
)

var errClosed = errors.New("the node has left the bus")

// arrival is something in a port's inbox.
type arrival interface {
	// handle is called with the port's lock held, and releases it.
	handle()
}

// port is one node's inbox, with what it needs to sleep until that fills.
type port struct {
	bus  *Bus
	node string

	wake  chan struct{}
	alarm *time.Timer // ends a Spin that has a timeout
	left  chan struct{}

	mu     sync.Mutex
	room   sync.Cond     // publishers wait here for a lossless queue
	inbox  ring[arrival] // in order of arrival, across topics and services
	closed bool
}

func newPort(b *Bus, node string) *port {
	p := &port{bus: b, node: node, wake: make(chan struct{}, 1), left: make(chan struct{})}
	p.room.L = &p.mu
	p.alarm = time.AfterFunc(time.Hour, p.Wake)
	p.alarm.Stop()
	return p
}

func (p *port) Wake() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

func (p *port) Spin(timeout time.Duration) error {
	p.sleep(timeout)
	p.mu.Lock()
	// What arrives meanwhile waits for the next Spin, so that a flood cannot
	// starve the node's timers.
	for due := p.inbox.len; due > 0 && !p.closed; due-- {
		p.inbox.pop().handle()
		p.mu.Lock()
	}
	closed := p.closed
	p.mu.Unlock()
	if closed {
		return errClosed
	}
	return nil
}

// sleep waits on one channel alone: a select would double the cost of a hop.
func (p *port) sleep(timeout time.Duration) {
	switch {
	case timeout < 0:
		<-p.wake
	case timeout > 0:
		p.alarm.Reset(timeout)
		<-p.wake
		p.alarm.Stop()
	default:
		select {
		case <-p.wake:
		default:
		}
	}
}

func (p *port) Close() error {
	p.bus.leave(p)
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.closed {
		p.closed = true
		close(p.left)
		p.room.Broadcast()
		p.Wake()
	}
	return nil
}
