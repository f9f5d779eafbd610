//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"errors"
	"time"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// requestDepth is that of rclcpp's parameter services.
	requestDepth = 1000
	// replyAttempts allows for a request that arrives before the server has
	// discovered its client. Fast DDS waits 100 ms in each attempt.
	replyAttempts = 3
	// discoveryInterval is how often a call looks for a server that is not there yet.
	discoveryInterval = 10 * time.Millisecond
)

type service struct {
	transport.Service
	port  *port
	c     *C.rcl_service_t
	types serviceType
}

func (p *port) Serve(wanted transport.Service) error {
	s := &service{Service: wanted, port: p}
	if err := p.add(s.init); err != nil {
		return err
	}
	p.services = append(p.services, s)
	p.cServices = append(p.cServices, s.c)
	return nil
}

func (s *service) init() (err error) {
	s.types, err = loadServiceType(s.Type)
	if err != nil {
		return err
	}
	p := s.port
	options := C.rcl_service_get_default_options()
	options.qos.depth = requestDepth
	s.c = allocate(&p.resources, C.rcl_get_zero_initialized_service())
	if err := call(func() C.rcl_ret_t {
		return C.rcl_service_init(s.c, p.node, s.types.support, cString(s.Name), &options)
	}); err != nil {
		return err
	}
	p.resources.onRelease(func() C.rcl_ret_t { return C.rcl_service_fini(s.c, p.node) })
	return nil
}

// answer serves one request. With more waiting, the next Spin does not sleep.
func (s *service) answer() {
	var id C.rmw_request_id_t
	request, err := s.take(&id)
	if request != nil {
		err = s.reply(&id, s.Handle(request))
	}
	report(s.Dropped, err)
}

func (s *service) take(id *C.rmw_request_id_t) (transport.Message, error) {
	c := s.types.request.new()
	defer s.types.request.free(c)
	taken, err := try(func() C.rcl_ret_t { return C.rcl_take_request(s.c, id, c) }, C.RCL_RET_SERVICE_TAKE_FAILED)
	if !taken {
		return nil, err
	}
	request := s.NewRequest()
	if err := s.types.request.toGo(s.port, request, c); err != nil {
		return nil, err
	}
	return request, nil
}

func (s *service) reply(id *C.rmw_request_id_t, response transport.Message) error {
	if s.port.closed {
		return errClosed
	}
	c := s.types.response.new()
	defer s.types.response.free(c)
	if err := s.types.response.toC(s.port, c, response); err != nil {
		return err
	}
	for range replyAttempts {
		sent, err := try(func() C.rcl_ret_t { return C.rcl_send_response(s.c, id, c) }, C.RCL_RET_TIMEOUT)
		if sent || err != nil {
			return err
		}
	}
	return errors.New("the client was not there for the reply")
}

type client struct {
	port    *port
	c       *C.rcl_client_t
	types   serviceType
	waitSet *C.rcl_wait_set_t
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
	cRequest, cResponse := c.types.request.new(), c.types.response.new()
	defer c.types.request.free(cRequest)
	defer c.types.response.free(cResponse)
	if err := c.types.request.toC(c.port, cRequest, request); err != nil {
		return err
	}
	if err := c.awaitServer(deadline); err != nil {
		return err
	}
	var number C.int64_t
	if err := call(func() C.rcl_ret_t { return C.rcl_send_request(c.c, cRequest, &number) }); err != nil {
		return err
	}
	if err := c.awaitReply(number, cResponse, deadline); err != nil {
		return err
	}
	return c.types.response.toGo(c.port, response, cResponse)
}

// awaitServer has to poll: a server becomes available when its endpoints have
// matched, which need not be a change of the graph.
func (c *client) awaitServer(deadline time.Time) error {
	for {
		var available C.bool
		err := call(func() C.rcl_ret_t { return C.rcl_service_server_is_available(c.port.node, c.c, &available) })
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
func (c *client) awaitReply(number C.int64_t, response unsafe.Pointer, deadline time.Time) error {
	for {
		var id C.rmw_request_id_t
		taken, err := try(func() C.rcl_ret_t { return C.rcl_take_response(c.c, &id, response) }, C.RCL_RET_CLIENT_TAKE_FAILED)
		if err != nil || taken && id.sequence_number == number {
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
