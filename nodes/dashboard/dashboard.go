// Package dashboard is the node that shows the agent on a web page.
//
// The node folds its topics into a view of bounded size, of which it makes at
// most twenty frames a second. A browser asks for the latest frame when it has
// drawn the last, so nothing is ever queued for it.
package dashboard

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strconv"
	"syscall"
	"time"

	"golang.org/x/net/netutil"

	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// Node is the dashboard node.
var Node = node.Definition{Name: "dashboard", Summary: "Shows the agent on a web page.", Setup: setup}

const (
	defaultAddress = "127.0.0.1:8642"
	// Further connections wait in the kernel's backlog until one ends or times out.
	maxConnections = 128
	maxHeaderBytes = 64 << 10
	readTimeout    = 10 * time.Second
	writeTimeout   = callTimeout + 10*time.Second
)

func setup(n *node.Node) error {
	address := node.Declare(n, node.Param[string]{
		Name: "address", Default: defaultAddress, Check: checkAddress,
		Description: "HOST:PORT to listen on; port 0 takes a free one. Off loopback the page needs a token",
	})
	api := newAPI(n)
	n.OnStart(func() error {
		listener, err := listen(n, address)
		if err != nil {
			return n.Blame("address", err)
		}
		guard := newGuard(address, listener.Addr().(*net.TCPAddr))
		serve(n, listener, site(api, guard))
		// Not by the log: /rosout would carry the token to the network and into bags.
		n.Report(announcement{guard.link()})
		return nil
	})
	return nil
}

func checkAddress(address string) error {
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%.60q is not a host and a port, such as %s", address, defaultAddress)
	}
	return nil
}

// listen lets a second agent's dashboard take another port, unless the user chose one.
func listen(n *node.Node, address string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) && !n.Given("address") {
		n.Log().Info(address + " is in use, so the dashboard takes a free port")
		host, _, _ := net.SplitHostPort(address)
		return net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	return listener, err
}

func serve(n *node.Node, listener net.Listener, handler http.Handler) {
	server := &http.Server{
		Handler: handler, MaxHeaderBytes: maxHeaderBytes, ReadTimeout: readTimeout, WriteTimeout: writeTimeout,
		ErrorLog: slog.NewLogLogger(n.LogEvery(time.Minute).Handler(), slog.LevelWarn),
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		// A page that is lost is no reason to stop the agent.
		if err := server.Serve(netutil.LimitListener(listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
			n.Log().Error("the page is no longer served", "cause", err)
		}
	}()
	n.OnClose(func() error {
		err := server.Close()
		<-done
		return err
	})
}

// announcement is the node's result.
type announcement struct {
	URL string `json:"url"`
}

func (a announcement) String() string { return "The dashboard is at " + a.URL }
