package node

import (
	"fmt"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Serve answers a service. A name such as "~/reset" is private to the node.
func Serve[T any, Request pointerTo[T], Response transport.Message](n *Node, service string, handle func(Request) Response) {
	serve[T, Request](n, n.resolve(rosargs.Service, service), transport.Service{
		Handle: func(request transport.Message) transport.Message { return handle(request.(Request)) },
	})
}

// serve completes a service that has only its handler, and offers it.
func serve[T any, Request pointerTo[T]](n *Node, name string, service transport.Service) {
	if name == "" {
		return
	}
	service.Name, service.Type = name, serviceType(Request(nil))
	service.NewRequest = func() transport.Message { return Request(new(T)) }
	service.Dropped = func(err error) { n.LogEvery(troubleInterval).Warn("dropped a call of "+name, "cause", err) }
	if err := n.port.Serve(service); err != nil {
		n.Fail(fmt.Errorf("serve %s: %w", name, err))
	}
}

// Call waits for a service and its reply, by the wall clock, and fills in
// response. No handler of this node runs meanwhile, so it cannot call itself.
func (n *Node) Call(service string, request, response transport.Message, timeout time.Duration) error {
	name, err := n.args.Resolve(rosargs.Service, service)
	if err != nil {
		return err
	}
	key := name + " " + request.ROSType()
	client, ok := n.clients[key]
	if !ok {
		client, err = n.port.Connect(name, serviceType(request))
		if err != nil {
			return fmt.Errorf("connect to %s: %w", name, err)
		}
		n.clients[key] = client
	}
	if err := client.Call(request, response, timeout); err != nil {
		return fmt.Errorf("call %s: %w", name, err)
	}
	return nil
}

func serviceType(request transport.Message) string {
	return strings.TrimSuffix(request.ROSType(), "_Request")
}
