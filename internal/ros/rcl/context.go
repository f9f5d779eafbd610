//go:build ros2

package rcl

// #include "binding.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"
)

var errClosed = errors.New("the connection to ROS 2 is closed")

// lifecycle is held while anything is made or finalised. rcl promises no thread
// safety there, and a type support loads its middleware's library without a lock.
var lifecycle sync.Mutex

var divertStdout = sync.OnceFunc(func() { C.divert_stdout() })

// Context is a process's place in a ROS 2 domain.
type Context struct {
	c         *C.rcl_context_t
	resources resources
	ports     []*port
	// stuck means that the middleware did not return from releasing something.
	stuck bool
}

// Open starts ROS 2. The environment chooses the domain and the middleware, as
// for any node.
func Open() (*Context, error) { return OpenDomain(C.RCL_DEFAULT_DOMAIN_ID) }

// OpenDomain is like [Open] but overrules ROS_DOMAIN_ID.
func OpenDomain(id uint) (*Context, error) {
	lifecycle.Lock()
	defer lifecycle.Unlock()
	divertStdout()
	context := &Context{}
	if err := context.init(id); err != nil {
		return nil, errors.Join(fmt.Errorf("starting ROS 2: %w", err), context.resources.release())
	}
	return context, nil
}

func (c *Context) init(domain uint) error {
	options := allocate(&c.resources, C.rcl_get_zero_initialized_init_options())
	if err := call(func() C.rcl_ret_t { return C.rcl_init_options_init(options, C.rcutils_get_default_allocator()) }); err != nil {
		return err
	}
	c.resources.onRelease(func() C.rcl_ret_t { return C.rcl_init_options_fini(options) })
	if err := call(func() C.rcl_ret_t { return C.rcl_init_options_set_domain_id(options, C.size_t(domain)) }); err != nil {
		return err
	}

	context := allocate(&c.resources, C.rcl_get_zero_initialized_context())
	if err := call(func() C.rcl_ret_t { return C.rcl_init(0, nil, options, context) }); err != nil {
		return err
	}
	c.resources.onRelease(func() C.rcl_ret_t { return C.rcl_context_fini(context) })
	c.resources.onRelease(func() C.rcl_ret_t { return C.rcl_shutdown(context) })
	c.c = context
	return nil
}

// Close leaves the domain, and closes the ports that are still open. No
// goroutine may be using them.
func (c *Context) Close() error {
	var errs []error
	for _, port := range c.ports {
		errs = append(errs, port.Close())
	}
	c.ports, c.c = nil, nil
	return errors.Join(append(errs, c.release(&c.resources))...)
}

// patience bounds a release, so that a node ends before its launcher kills it.
const patience = 2 * time.Second

// release leaves to the end of the process what the middleware does not let go
// of. Fast DDS can hang if a peer leaves at the same moment.
func (c *Context) release(r *resources) error {
	lifecycle.Lock()
	defer lifecycle.Unlock()
	if c.stuck {
		return nil
	}
	done := make(chan error, 1)
	go func() { done <- r.release() }()
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		c.stuck = true
		C.skip_destructors()
		fmt.Fprintf(os.Stderr, "snnagent: warning: the middleware did not shut down in %v; its peers will miss this node only when its lease ends\n", patience)
		return nil
	}
}
