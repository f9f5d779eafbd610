//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"errors"
	"sync"
	"time"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// linger is how long Close waits for published messages to be acknowledged. A
// peer that was killed stays matched for a while, and never does.
const linger = 500 * time.Millisecond

// port is one ROS 2 node.
type port struct {
	context   *Context
	node      *C.rcl_node_t
	resources resources
	waitSet   *C.rcl_wait_set_t
	incoming  buffer
	outgoing  []byte

	publishers    []*publisher
	subscriptions []*subscription
	services      []*service
	listeners     []*client // those that do not wait for their replies
	// The same, as the wait set takes them.
	cSubscriptions []*C.rcl_subscription_t
	cServices      []*C.rcl_service_t
	cListeners     []*C.rcl_client_t

	wakeMutex sync.Mutex // keeps Wake and Close apart
	wake      *C.rcl_guard_condition_t
	closed    bool
}

// Join implements [transport.Transport].
func (c *Context) Join(namespace, name string) (transport.Port, error) {
	lifecycle.Lock()
	defer lifecycle.Unlock()
	if c.c == nil {
		return nil, errClosed
	}
	p := &port{context: c}
	if err := p.init(namespace, name); err != nil {
		return nil, errors.Join(err, p.resources.release())
	}
	c.ports = append(c.ports, p)
	return p, nil
}

func (p *port) init(namespace, name string) (err error) {
	options := C.rcl_node_get_default_options()
	options.enable_rosout = false
	p.node = allocate(&p.resources, C.rcl_get_zero_initialized_node())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_node_init(p.node, cString(name), cString(namespace), p.context.c, &options)
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_node_fini(p.node) })

	p.wake = allocate(&p.resources, C.rcl_get_zero_initialized_guard_condition())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_guard_condition_init(p.wake, p.context.c, C.rcl_guard_condition_get_default_options())
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_guard_condition_fini(p.wake) })

	p.waitSet, err = p.newWaitSet(1, 0)
	if err != nil {
		return err
	}
	p.incoming, err = newBuffer(&p.resources)
	return err
}

func (p *port) newWaitSet(guards, clients C.size_t) (*C.rcl_wait_set_t, error) {
	set := allocate(&p.resources, C.rcl_get_zero_initialized_wait_set())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_wait_set_init(set, 0, guards, 0, clients, 0, 0, p.context.c, C.rcutils_get_default_allocator())
	}); err != nil {
		return nil, err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_wait_set_fini(set) })
	return set, nil
}

// add runs the function that makes an endpoint.
func (p *port) add(create func() error) error {
	if p.closed {
		return errClosed
	}
	lifecycle.Lock()
	defer lifecycle.Unlock()
	return create()
}

func (p *port) Spin(timeout time.Duration) error {
	if p.closed {
		return errClosed
	}
	subscriptions, services, clients := p.cSubscriptions, p.cServices, p.cListeners
	ready, err := try(func() C.rcl_ret_t {
		return C.refill_and_wait(p.waitSet, p.wake,
			unsafe.SliceData(subscriptions), C.size_t(len(subscriptions)),
			unsafe.SliceData(services), C.size_t(len(services)),
			unsafe.SliceData(clients), C.size_t(len(clients)), C.int64_t(timeout))
	}, C.RCL_RET_TIMEOUT)
	if !ready {
		return err
	}
	// The wait cleared the entries that are not ready. A handler may add more, or close the port.
	for i := 0; i < len(subscriptions) && !p.closed; i++ {
		if unsafe.Slice(p.waitSet.subscriptions, len(subscriptions))[i] != nil {
			p.subscriptions[i].deliver()
		}
	}
	for i := 0; i < len(services) && !p.closed; i++ {
		if unsafe.Slice(p.waitSet.services, len(services))[i] != nil {
			p.services[i].answer()
		}
	}
	for i := 0; i < len(clients) && !p.closed; i++ {
		if unsafe.Slice(p.waitSet.clients, len(clients))[i] != nil {
			p.listeners[i].deliver()
		}
	}
	return nil
}

func (p *port) Wake() {
	p.wakeMutex.Lock()
	defer p.wakeMutex.Unlock()
	if !p.closed {
		// It fails only on a finalised guard condition.
		_ = call(func() C.rcl_ret_t { return C.rcl_trigger_guard_condition(p.wake) })
	}
}

func (p *port) Close() error {
	if p.closed {
		return nil
	}
	p.wakeMutex.Lock()
	p.closed = true
	p.wakeMutex.Unlock()

	// Side by side, so that one dead peer does not use up the others' time.
	var flushing sync.WaitGroup
	for _, publisher := range p.publishers {
		flushing.Go(publisher.flush)
	}
	flushing.Wait()

	return p.context.release(&p.resources)
}
