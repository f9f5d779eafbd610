//go:build ros2

package rcl

/*
#cgo LDFLAGS: -lrcl -lrcutils -lrmw -lrmw_implementation -ldl
#include "binding.h"
*/
import "C"

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"unsafe"
)

// call runs one rcl function. The thread is held because rcl keeps the text of
// an error in thread-local storage.
func call(function func() C.rcl_ret_t) error {
	_, err := try(function, C.RCL_RET_OK)
	return err
}

// try is like call for a function with one more result that is no error, such
// as having nothing to take. It reports whether the function succeeded.
func try(function func() C.rcl_ret_t, harmless C.rcl_ret_t) (bool, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	code := function()
	if code == C.RCL_RET_OK {
		return true, nil
	}
	defer C.rcutils_reset_error()
	if code == harmless {
		return false, nil
	}
	return false, lastError()
}

func lastError() error {
	message := C.rcutils_get_error_string()
	// The rest is a place in ROS 2's source.
	text, _, _ := strings.Cut(C.GoString(&message.str[0]), ", at ")
	return errors.New(text)
}

// resources releases what was acquired, the newest first.
type resources []func() error

// onRelease adds the rcl function that undoes a successful one.
func (r *resources) onRelease(fini func() C.rcl_ret_t) {
	*r = append(*r, func() error { return call(fini) })
}

func (r *resources) release() error {
	var errs []error
	for _, release := range slices.Backward(*r) {
		errs = append(errs, release())
	}
	*r = nil
	return errors.Join(errs...)
}

// allocate copies a struct into C's memory, because rcl keeps pointers to it.
func allocate[T any](r *resources, value T) *T {
	memory := C.calloc(1, C.size_t(unsafe.Sizeof(value)))
	*r = append(*r, func() error {
		C.free(memory)
		return nil
	})
	*(*T)(memory) = value
	return (*T)(memory)
}

// cString returns a terminated copy for a C function that does not keep it.
func cString(text string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(text + "\x00")))
}

func cBytes(data []byte) (*C.uint8_t, C.size_t) {
	return (*C.uint8_t)(unsafe.SliceData(data)), C.size_t(len(data))
}

// buffer receives CDR from the middleware, which grows it as needed.
type buffer struct{ c *C.rcl_serialized_message_t }

func newBuffer(r *resources) (buffer, error) {
	const initialSize = 1024
	b := buffer{allocate(r, C.rcutils_get_zero_initialized_uint8_array())}
	allocator := C.rcutils_get_default_allocator()
	if err := call(func() C.rcl_ret_t { return C.rcutils_uint8_array_init(b.c, initialSize, &allocator) }); err != nil {
		return buffer{}, err
	}
	r.onRelease(func() C.rcl_ret_t { return C.rcutils_uint8_array_fini(b.c) })
	return b, nil
}

// bytes is valid until the buffer is filled again.
func (b buffer) bytes() []byte {
	return unsafe.Slice((*byte)(b.c.buffer), b.c.buffer_length)
}
