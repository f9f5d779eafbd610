// Package nodetest runs nodes on a bus in tests, and talks to them.
//
//	g := nodetest.New(t)
//	out := nodetest.Listen[rosmsgs.String](g, "out")
//	g.Start(echo.Node, "-p", "prefix:=re")
//	g.Publish("in", &rosmsgs.String{Data: "do"})
//	got := out.Next()
//
// It all works inside a testing/synctest bubble, where timers take no time and
// synctest.Wait returns once every node has handled all that it was sent.
package nodetest

import (
	"bytes"
	"context"
	"errors"
	"path"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Patience is how long a test waits for anything before it fails.
const Patience = 20 * time.Second

// Graph is a bus with the test as one of its nodes. Its methods are for the
// test's goroutine. Names are resolved from the root namespace.
type Graph struct {
	// Bus is for a test that needs an endpoint with a QoS of its own.
	Bus *bus.Bus
	// JSON makes the nodes that are started next report as JSON.
	JSON bool

	t             testing.TB
	port          transport.Port
	publishers    map[string]transport.Publisher
	logs, results buffer
}

// New returns an empty graph. Its nodes stop when the test ends, and a test
// that fails shows their log.
func New(t testing.TB) *Graph {
	g := &Graph{Bus: bus.New(), t: t, publishers: map[string]transport.Publisher{}}
	g.port = g.join()
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the nodes' log:\n%s", g.Logs())
		}
	})
	return g
}

func (g *Graph) join() transport.Port {
	port, err := g.Bus.Join("/", "test")
	require.NoError(g.t, err)
	return port
}

// Member returns a node with ROS 2 arguments, such as "-p", "seed:=1".
func Member(t testing.TB, definition node.Definition, rosArgs ...string) node.Member {
	t.Helper()
	args, err := rosargs.Parse(definition.Name, rosArgs)
	require.NoError(t, err)
	return node.Member{Definition: definition, Args: args}
}

// Start runs a node with ROS 2 arguments. It returns once the node has started.
func (g *Graph) Start(definition node.Definition, rosArgs ...string) *Running {
	g.t.Helper()
	running, err := g.Launch(Member(g.t, definition, rosArgs...))
	require.NoError(g.t, err)
	return running
}

// Refusal returns the error that keeps a node from starting, and fails the
// test if there is none.
func (g *Graph) Refusal(definition node.Definition, rosArgs ...string) error {
	g.t.Helper()
	args, err := rosargs.Parse(definition.Name, rosArgs)
	if err == nil {
		_, err = g.Launch(node.Member{Definition: definition, Args: args})
	}
	if err == nil {
		g.t.Fatalf("%s started with %q, and should not have", definition.Name, rosArgs)
	}
	return err
}

// Launch runs nodes together, as a launch file does.
func (g *Graph) Launch(members ...node.Member) (*Running, error) {
	host := node.Host{Transport: g.Bus, Console: node.NewConsole(&g.results, &g.logs, g.JSON)}
	group, err := host.Start(members...)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	r := &Running{t: g.t, cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(r.done)
		r.err = group.Wait(ctx)
	}()
	g.t.Cleanup(func() {
		if seen := r.seen; r.Stop() != nil && !seen {
			g.t.Errorf("a node failed: %v", r.err)
		}
	})
	return r, nil
}

// Running is a node, or several that were launched together.
type Running struct {
	t      testing.TB
	cancel context.CancelFunc
	done   chan struct{}
	err    error
	seen   bool // the test has been handed err
}

// Stop does what Ctrl-C does, and returns the nodes' error.
func (r *Running) Stop() error {
	r.t.Helper()
	r.cancel()
	return r.Wait()
}

// Wait waits for the nodes to end by themselves, and returns their error.
func (r *Running) Wait() error {
	r.t.Helper()
	select {
	case <-r.done:
	case <-time.After(Patience):
		r.t.Fatalf("the nodes still run after %v", Patience)
	}
	r.seen = true
	return r.err
}

// Publish sends a message, reliably and transient-local, which suits any subscriber.
func (g *Graph) Publish(topic string, message transport.Message) {
	g.t.Helper()
	key := topic + " " + message.ROSType()
	if g.publishers[key] == nil {
		publisher, err := g.port.Advertise(path.Join("/", topic), message.ROSType(), transport.QoS{Depth: 1000, TransientLocal: true})
		require.NoError(g.t, err)
		g.publishers[key] = publisher
	}
	require.NoError(g.t, g.publishers[key].Publish(message))
}

// Call calls a service, such as "gridworld/pause", and fills in response.
func (g *Graph) Call(service string, request, response transport.Message) {
	g.t.Helper()
	client, err := g.port.Connect(path.Join("/", service), strings.TrimSuffix(request.ROSType(), "_Request"))
	require.NoError(g.t, err)
	if err := client.Call(request, response, Patience); err != nil {
		g.t.Fatalf("call %s: %v", service, err)
	}
}

// Set changes a running node's parameter, and returns the reason for a refusal.
func Set[T node.Value](g *Graph, nodeName, parameter string, value T) error {
	g.t.Helper()
	var response rosmsgs.SetParametersResponse
	request := &rosmsgs.SetParametersRequest{Parameters: []rosmsgs.Parameter{node.Parameter(parameter, value)}}
	g.Call(nodeName+"/set_parameters", request, &response)
	if result := response.Results[0]; !result.Successful {
		return errors.New(result.Reason)
	}
	return nil
}

// Logs returns all that the nodes have written to standard error.
func (g *Graph) Logs() string { return g.logs.String() }

// Results returns all that the nodes have written to standard output.
func (g *Graph) Results() string { return g.results.String() }

// AwaitLog waits until the log holds some text.
func (g *Graph) AwaitLog(text string) {
	g.t.Helper()
	for deadline := time.Now().Add(Patience); !strings.Contains(g.Logs(), text); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			g.t.Fatalf("the log lacks %q after %v", text, Patience)
		}
	}
}

type buffer struct {
	mu    sync.Mutex
	bytes bytes.Buffer
}

func (b *buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.bytes.Write(p)
}

func (b *buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.bytes.String()
}
