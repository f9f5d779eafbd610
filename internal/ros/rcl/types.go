//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"fmt"
	"runtime"
	"strings"
	"unsafe"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// The middleware must be given this support: not all accept the other.
	middlewareSupport = "rosidl_typesupport_c"
	layoutSupport     = "rosidl_typesupport_introspection_c"
)

// loadSupport finds a message's or a service's type support in its package's
// library. Libraries stay loaded, as the middleware keeps pointers into them.
func loadSupport(support, kind, name string) (unsafe.Pointer, error) {
	if err := rosidl.CheckName(name); err != nil {
		return nil, err
	}
	runtime.LockOSThread() // for dlerror
	defer runtime.UnlockOSThread()
	pkg, _, _ := strings.Cut(name, "/")
	library := C.dlopen(cString("lib"+pkg+"__"+support+".so"), C.RTLD_LAZY)
	if library == nil {
		return nil, fmt.Errorf("%s needs the ROS 2 package %s: install it, or source its workspace (%s)",
			name, pkg, C.GoString(C.dlerror()))
	}
	getter := C.dlsym(library, cString(support+"__get_"+kind+"_type_support_handle__"+strings.ReplaceAll(name, "/", "__")))
	if getter == nil {
		return nil, fmt.Errorf("the installed ROS 2 package %s has no %s %s", pkg, kind, name)
	}
	return C.get_type_support(getter), nil
}

func loadMessageSupport(support, name string) (*C.rosidl_message_type_support_t, error) {
	handle, err := loadSupport(support, "message", name)
	return (*C.rosidl_message_type_support_t)(handle), err
}

// serviceType has what it takes to pass a service's messages as C structs: rcl
// has no serialized form of them.
type serviceType struct {
	support           *C.rosidl_service_type_support_t
	request, response structType
}

func loadServiceType(name string) (t serviceType, err error) {
	handle, err := loadSupport(middlewareSupport, "service", name)
	if err != nil {
		return t, err
	}
	t.support = (*C.rosidl_service_type_support_t)(handle)
	t.request, err = loadStructType(name + "_Request")
	if err != nil {
		return t, err
	}
	t.response, err = loadStructType(name + "_Response")
	return t, err
}

// structType converts between a Go message and its C struct, by way of CDR.
type structType struct {
	name    string
	support *C.rosidl_message_type_support_t
	members *C.members_t
}

func loadStructType(name string) (structType, error) {
	support, err := loadMessageSupport(middlewareSupport, name)
	if err != nil {
		return structType{}, err
	}
	layout, err := loadMessageSupport(layoutSupport, name)
	if err != nil {
		return structType{}, err
	}
	return structType{name, support, (*C.members_t)(layout.data)}, nil
}

func (t structType) new() unsafe.Pointer   { return C.new_message(t.members) }
func (t structType) free(c unsafe.Pointer) { C.free_message(t.members, c) }

// rcl has no serialized form of a service's messages, so toC and toGo pass them through the middleware's serializer.
func (t structType) toC(p *port, c unsafe.Pointer, message transport.Message) error {
	data, err := p.encode(message, t.name)
	if err != nil {
		return err
	}
	start, size := cBytes(data)
	return call(func() C.rcl_ret_t { return C.deserialize(start, size, t.support, c) })
}

func (t structType) toGo(p *port, message transport.Message, c unsafe.Pointer) error {
	if err := call(func() C.rcl_ret_t { return C.rmw_serialize(c, t.support, p.incoming.c) }); err != nil {
		return err
	}
	return cdr.Unmarshal(p.incoming.bytes(), message)
}

// encode returns CDR that is valid until the next call. It checks the type,
// which the middleware does not.
func (p *port) encode(message transport.Message, want string) ([]byte, error) {
	if message.ROSType() != want {
		return nil, fmt.Errorf("a %s was given where the type is %s", message.ROSType(), want)
	}
	const headerSize = 4 // which a middleware reads without looking
	if serialized, ok := message.(*transport.Serialized); ok && len(serialized.Data) < headerSize {
		return nil, fmt.Errorf("%d bytes are too few for a message", len(serialized.Data))
	}
	var err error
	p.outgoing, err = cdr.Append(p.outgoing[:0], message)
	return p.outgoing, err
}
