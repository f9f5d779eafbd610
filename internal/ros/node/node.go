// Package node is what a node is written against, whatever its transport.
//
// A node is a [Definition]. Its Setup declares parameters, topics, services,
// actions and timers; their handlers then run one at a time on one goroutine,
// so the node's state needs no lock:
//
//	var Node = node.Definition{Name: "echo", Setup: func(n *node.Node) error {
//		prefix := node.Declare(n, node.Param[string]{Name: "prefix", Description: "Goes before each line."})
//		out := node.Advertise[*rosmsgs.String](n, "out", node.QoS{Depth: 10})
//		node.Subscribe(n, "in", node.QoS{Depth: 10}, func(m *rosmsgs.String) {
//			out.Publish(&rosmsgs.String{Data: prefix + m.Data})
//		})
//		return nil
//	}}
//
// Declarations return no error: the first that goes wrong fails the node, as
// [Node.Fail] does. Only [Node.Post], [Node.Do] and the loggers may be used
// from other goroutines.
package node

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Definition is a kind of node.
type Definition struct {
	// Name is the executable's name, and the node's unless it is renamed.
	Name string
	// Summary is a line for --help.
	Summary string
	// Setup may read files, but changes nothing outside the node: it also runs
	// merely to check a launch. Effects belong in [Node.OnStart].
	Setup func(*Node) error
	// Observer marks a node that must miss nothing, such as a recorder. It
	// starts before the others, stops after them, and first empties its queues.
	Observer bool
}

// maxPosted bounds the functions that wait to run on a node's goroutine.
const maxPosted = 256

// Node is one running node.
type Node struct {
	args    rosargs.Args
	port    transport.Port
	console *Console
	logs    *logSink
	log     *slog.Logger
	params  parameters
	clients map[string]transport.Client
	actions map[string]*ActionClient
	wall    clock
	ros     clock

	onStart, onStop, onClose []func() error

	posted      chan func()
	interrupted atomic.Bool
	stopped     chan struct{} // closed when no handler will run again
	received    uint64        // messages handled
	started     bool
	finished    bool
	stopping    bool
	err         error
	lastWords   []byte // results reported while stopping
}

// Name returns the node's name with its namespace, such as "/left/motor".
func (n *Node) Name() string { return n.args.FullName() }

// OnStart adds a function to run once every node of the process is set up, and
// before any handler. It must not wait for another node. An error ends the launch.
func (n *Node) OnStart(hook func() error) { n.onStart = append(n.onStart, hook) }

// OnStop adds a function to run after the last handler of a node that has run,
// for whatever reason it ends. It can still publish and report. Hooks run in
// the order added.
func (n *Node) OnStop(hook func() error) { n.onStop = append(n.onStop, hook) }

// OnClose adds a function that releases something. It runs last, like a
// deferred call, even if the node never started.
func (n *Node) OnClose(hook func() error) { n.onClose = append(n.onClose, hook) }

// Finish ends the node once the current handler returns.
func (n *Node) Finish() { n.finished = true }

// Fail ends the node with an error. Only the first counts, and nil does nothing.
func (n *Node) Fail(err error) {
	if err != nil && n.err == nil {
		n.err, n.finished = err, true
	}
}

// Err returns what has failed the node so far. A Setup asks before it does
// anything costly with parameters that may have been refused.
func (n *Node) Err() error { return n.err }

// ErrStopped means that a node no longer runs handlers.
var ErrStopped = errors.New("the node has stopped")

// Post asks for f to run on the node's goroutine. It never waits, and returns
// false if the node has stopped or too many functions wait already.
func (n *Node) Post(f func()) bool {
	select {
	case <-n.stopped:
		return false
	default:
	}
	select {
	case n.posted <- f:
		n.port.Wake()
		return true
	default:
		return false
	}
}

// Do runs f on the node's goroutine and waits for it, so it is for other
// goroutines only. On an error f has not run and never will.
func (n *Node) Do(ctx context.Context, f func()) error {
	var claimed atomic.Bool
	done := make(chan struct{})
	queue := n.posted
	for {
		var err error
		select {
		case queue <- func() {
			if !claimed.Swap(true) {
				f()
				close(done)
			}
		}:
			queue = nil
			n.port.Wake()
			continue
		case <-done:
			return nil
		case <-n.stopped:
			err = ErrStopped
		case <-ctx.Done():
			err = ctx.Err()
		}
		if !claimed.Swap(true) {
			return err
		}
		<-done
		return nil
	}
}

// setUp joins the graph and runs the definition's Setup.
func setUp(t transport.Transport, console *Console, member Member) (*Node, error) {
	port, err := t.Join(member.Args.Namespace, member.Args.Name)
	if err != nil {
		return nil, err
	}
	n := &Node{
		args:    member.Args,
		port:    port,
		console: console,
		clients: map[string]transport.Client{},
		actions: map[string]*ActionClient{},
		posted:  make(chan func(), maxPosted),
		stopped: make(chan struct{}),
	}
	n.setUpLog()
	n.setUpParameters()
	n.setUpClock()
	n.Fail(member.Setup(n))
	if n.err != nil {
		return nil, n.close()
	}
	return n, nil
}

func (n *Node) start() error {
	n.started = true
	n.params.announce()
	for _, hook := range n.onStart {
		if n.err == nil {
			n.Fail(hook())
		}
	}
	return n.err
}

// interrupt ends run from any goroutine.
func (n *Node) interrupt() {
	n.interrupted.Store(true)
	n.port.Wake()
}

// run handles what arrives until the node ends.
func (n *Node) run() {
	n.log.Debug("started")
	for sleep := n.runTimers(); !n.finished && !n.interrupted.Load(); sleep = n.runTimers() {
		n.logs.flush()
		n.Fail(n.port.Spin(sleep))
		for due := len(n.posted); due > 0 && !n.finished; due-- {
			(<-n.posted)()
		}
	}
}

// maxDrain ends a drain while others still publish.
const maxDrain = 2 * time.Second

// drain handles messages until none has come for a while.
func (n *Node) drain(quiet time.Duration) {
	start := time.Now()
	for last := start; !n.finished && time.Since(start) < maxDrain; {
		before := n.received
		n.Fail(n.port.Spin(max(quiet-time.Since(last), 0)))
		if n.received != before {
			last = time.Now()
		} else if time.Since(last) >= quiet {
			return
		}
	}
}

func (n *Node) stop() error {
	n.stopping = true
	close(n.stopped)
	for _, hook := range n.onStop {
		n.err = errors.Join(n.err, hook())
	}
	return n.close()
}

func (n *Node) close() error {
	if !n.stopping {
		close(n.stopped)
	}
	for _, hook := range slices.Backward(n.onClose) {
		n.err = errors.Join(n.err, hook())
	}
	if n.err != nil {
		n.logs.lastError(n.err)
	}
	n.logs.flush()
	return errors.Join(n.err, n.port.Close())
}
