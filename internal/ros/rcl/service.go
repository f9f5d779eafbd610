//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// requestDepth is that of rclcpp's parameter services.
	requestDepth = 1000
	// replyAttempts allows for a request that arrives before the server has
	// discovered its client. Fast DDS waits 100 ms in each attempt.
	replyAttempts = 3
)

type service struct {
	transport.Service
	port  *port
	c     *C.rcl_service_t
	types serviceType
	// mark begins the callers that this service has heard itself, unlike those that it inherits.
	mark string
}

func (p *port) Serve(wanted transport.Service) error {
	s := &service{Service: wanted, port: p, mark: rand.Text()}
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
	switch {
	case request == nil:
	case s.Defer != nil:
		s.Defer(request, transport.Caller{Client: s.mark + " " + hex.EncodeToString(clientOf(&id)), Number: int64(id.sequence_number)})
	default:
		err = s.reply(&id, s.Handle(request))
	}
	report(s.Dropped, err)
}

// clientOf is a view of the client's id, whose element type differs between releases.
func clientOf(id *C.rmw_request_id_t) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&id.writer_guid)), len(id.writer_guid))
}

func (p *port) Reply(name string, to transport.Caller, response transport.Message) error {
	i := slices.IndexFunc(p.services, func(s *service) bool { return s.Name == name })
	if i < 0 {
		return fmt.Errorf("this node does not serve %s", name)
	}
	id := C.rmw_request_id_t{sequence_number: C.int64_t(to.Number)}
	mark, digits, _ := strings.Cut(to.Client, " ")
	client, err := hex.DecodeString(digits)
	if err != nil || len(client) != len(id.writer_guid) {
		return transport.ErrNoClient
	}
	if mark != p.services[i].mark {
		readdress(client)
	}
	copy(clientOf(&id), client)
	return p.services[i].reply(&id, response)
}

// readdress lets a reply through to a client that has asked an earlier server.
//
// rmw_fastrtps names a client by its reader, and drops a reply to a reader that
// it has had no request from. It does not check one to the client's writer, which
// is the entity made next. Were that to change, the reply would only be lost.
func readdress(guid []byte) {
	const prefixSize, reader, writer = 12, 0x04, 0x03 // as RTPS has them
	if !strings.HasPrefix(C.GoString(C.rmw_get_implementation_identifier()), "rmw_fastrtps") || guid[len(guid)-1] != reader {
		return
	}
	key := binary.BigEndian.Uint32(guid[prefixSize:]) >> 8
	binary.BigEndian.PutUint32(guid[prefixSize:], (key+1)<<8|writer)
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
	return transport.ErrNoClient
}
