package node

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Serialize encodes a message whose type is known only at run time.
func Serialize(definition *rosidl.Message, fields cdr.Fields) (*transport.Serialized, error) {
	data, err := cdr.EncodeFields(definition, fields)
	return &transport.Serialized{Type: definition.Name, Data: data}, err
}

// Client calls a service of any installed type, while the node's handlers go on.
// It follows one request at a time.
type Client struct {
	node              *Node
	name              string
	request, response *rosidl.Message
	out               transport.Client

	first   int64 // the number of the request that is followed
	onReply func(cdr.Fields)
}

// Connect makes a client, given a type such as "std_srvs/srv/Trigger".
func Connect(n *Node, service, serviceType string) (*Client, error) {
	name, err := n.args.Resolve(rosargs.Service, service)
	if err != nil {
		return nil, err
	}
	return connect(n, name, serviceType)
}

func connect(n *Node, name, serviceType string) (c *Client, err error) {
	c = &Client{node: n, name: name}
	c.request, err = rosmsgs.Find(serviceType + "_Request")
	if err != nil {
		return nil, err
	}
	c.response, err = rosmsgs.Find(serviceType + "_Response")
	if err != nil {
		return nil, err
	}
	c.out, err = n.port.Connect(name, serviceType)
	if err != nil {
		return nil, fmt.Errorf("connect to %s: %w", name, err)
	}
	c.out.Listen(transport.Replies{
		New:     func() transport.Message { return &transport.Serialized{Type: c.response.Name} },
		Handle:  c.receive,
		Dropped: c.drop,
	})
	return c, nil
}

// Name returns the service's full name.
func (c *Client) Name() string { return c.name }

// Ready tells whether a server is there.
func (c *Client) Ready() bool { return c.out.Ready() }

// Send makes a request, and calls onReply if it is answered before the next
// Send or [Client.Forget].
func (c *Client) Send(request cdr.Fields, onReply func(cdr.Fields)) (err error) {
	c.Forget()
	c.first, err = c.send(request)
	if err == nil {
		c.onReply = onReply
	}
	return err
}

// send alone repeats the request that is followed: a reply to either will do.
func (c *Client) send(request cdr.Fields) (int64, error) {
	message, err := Serialize(c.request, request)
	if err != nil {
		return 0, err
	}
	return c.out.Send(message)
}

// Forget ignores the reply that is awaited.
func (c *Client) Forget() { c.onReply = nil }

func (c *Client) receive(number int64, message transport.Message) {
	onReply := c.onReply
	if onReply == nil || number < c.first || c.node.finished {
		return
	}
	response, err := cdr.DecodeFields(message.(*transport.Serialized).Data, c.response)
	if err != nil {
		c.drop(err)
		return
	}
	c.Forget()
	onReply(response)
}

func (c *Client) drop(err error) {
	c.node.LogEvery(troubleInterval).Warn("dropped a reply from "+c.name, "cause", err)
}
