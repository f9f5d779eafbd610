package dashboard

import (
	"net"

	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// WithToken listens on loopback, but asks for a token as the node does elsewhere.
var WithToken = node.Definition{Name: Node.Name, Setup: func(n *node.Node) error {
	const address = "127.0.0.1:0"
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	guard := newGuard(address, listener.Addr().(*net.TCPAddr))
	guard.token = "secret"
	serve(n, listener, site(newAPI(n), guard))
	n.Report(announcement{guard.link()})
	return nil
}}
