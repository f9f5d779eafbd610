//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"time"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// discoveryInterval is how often a call looks for a server that is not there yet.
const discoveryInterval = 10 * time.Millisecond

type client struct {
	port    *port
	c       *C.rcl_client_t
	types   serviceType
	waitSet *C.rcl_wait_set_t // for Call
	replies transport.Replies
}

func (p *port) Connect(service, serviceType string) (transport.Client, error) {
	c := &client{port: p}
	if err := p.add(func() error { return c.init(service, serviceType) }); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *client) init(service, serviceType string) (err error) {
	c.types, err = loadServiceType(serviceType)
	if err != nil {
		return err
	}
	p := c.port
	options := C.rcl_client_get_default_options()
	c.c = allocate(&p.resources, C.rcl_get_zero_initialized_client())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_client_init(c.c, p.node, c.types.support, cString(service), &options)
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_client_fini(c.c, p.node) })
	c.waitSet, err = p.newWaitSet(0, 1)
	return err
}

func (c *client) Call(request, response transport.Message, timeout time.Duration) error {
	if c.port.closed {
		return errClosed
	}
	deadline := time.Now().Add(timeout)
	if err := c.awaitServer(deadline); err != nil {
		return err
	}
	number, err := c.Send(request)
	if err != nil {
		return err
	}
	cResponse := c.types.response.new()
	defer c.types.response.free(cResponse)
	if err := c.awaitReply(number, cResponse, deadline); err != nil {
		return err
	}
	return c.types.response.toGo(c.port, response, cResponse)
}

// awaitServer has to poll: a server becomes available when its endpoints have
// matched, which need not be a change of the graph.
func (c *client) awaitServer(deadline time.Time) error {
	for {
		available, err := c.available()
		if err != nil || available {
			return err
		}
		if time.Now().After(deadline) {
			return transport.ErrTimeout
		}
		time.Sleep(discoveryInterval)
	}
}

// awaitReply passes over late replies to earlier calls.
func (c *client) awaitReply(number int64, response unsafe.Pointer, deadline time.Time) error {
	for {
		answered, taken, err := c.take(response)
		if err != nil || taken && answered == number {
			return err
		}
		left := time.Until(deadline)
		if left <= 0 {
			return transport.ErrTimeout
		}
		if _, err := try(func() C.rcl_ret_t { return C.wait_for_client(c.waitSet, c.c, C.int64_t(left)) }, C.RCL_RET_TIMEOUT); err != nil {
			return err
		}
	}
}

func (c *client) take(response unsafe.Pointer) (number int64, taken bool, err error) {
	var id C.rmw_request_id_t
	taken, err = try(func() C.rcl_ret_t { return C.rcl_take_response(c.c, &id, response) }, C.RCL_RET_CLIENT_TAKE_FAILED)
	return int64(id.sequence_number), taken, err
}

func (c *client) available() (bool, error) {
	if c.port.closed {
		return false, errClosed
	}
	var available C.bool
	err := call(func() C.rcl_ret_t { return C.rcl_service_server_is_available(c.port.node, c.c, &available) })
	return bool(available), err
}

func (c *client) Ready() bool {
	available, err := c.available()
	return available && err == nil
}

func (c *client) Listen(replies transport.Replies) {
	c.replies = replies
	c.port.listeners = append(c.port.listeners, c)
	c.port.cListeners = append(c.port.cListeners, c.c)
}

func (c *client) Send(request transport.Message) (int64, error) {
	if c.port.closed {
		return 0, errClosed
	}
	cRequest := c.types.request.new()
	defer c.types.request.free(cRequest)
	if err := c.types.request.toC(c.port, cRequest, request); err != nil {
		return 0, err
	}
	var number C.int64_t
	err := call(func() C.rcl_ret_t { return C.rcl_send_request(c.c, cRequest, &number) })
	return int64(number), err
}

// deliver hands over one reply. With more waiting, the next Spin does not sleep.
func (c *client) deliver() {
	cResponse := c.types.response.new()
	defer c.types.response.free(cResponse)
	number, taken, err := c.take(cResponse)
	if !taken {
		report(c.replies.Dropped, err)
		return
	}
	response := c.replies.New()
	if err := c.types.response.toGo(c.port, response, cResponse); err != nil {
		report(c.replies.Dropped, err)
		return
	}
	c.replies.Handle(number, response)
}
