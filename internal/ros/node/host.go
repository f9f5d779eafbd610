package node

import (
	"context"
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Host is what runs nodes in this process.
type Host struct {
	Transport transport.Transport
	Console   *Console
	// Partial says that the graph has other nodes, elsewhere, which may read
	// the same parameter files.
	Partial bool
	// Elsewhere holds further kinds of node. A value for every node that one of
	// them would take is no slip.
	Elsewhere []Definition
}

// Check sets the nodes up and closes them again, to find what is wrong with
// their parameters.
func (h Host) Check(members ...Member) error {
	nodes, err := h.setUp(members)
	return errors.Join(err, closeAll(nodes))
}

// Run is [Host.Start] and [Group.Wait].
func (h Host) Run(ctx context.Context, members ...Member) error {
	group, err := h.Start(members...)
	if err != nil {
		return err
	}
	return group.Wait(ctx)
}

// Start sets all the nodes up, starts them all, and only then lets their
// handlers run. If one fails on the way, none runs.
func (h Host) Start(members ...Member) (*Group, error) {
	nodes, err := h.setUp(members)
	if err != nil {
		return nil, errors.Join(err, closeAll(nodes))
	}
	for _, observers := range []bool{true, false} {
		for i, n := range nodes {
			if members[i].Observer == observers && n.start() != nil {
				return nil, closeAll(nodes)
			}
		}
	}
	g := &Group{host: h, supervisor: NewSupervisor(h.Console), nodes: nodes}
	for i, member := range members {
		g.supervisor.Go(member, func(stop context.Context) error { return g.live(stop, i, member) })
	}
	return g, nil
}

// setUp returns the nodes that it has set up, even with an error.
func (h Host) setUp(members []Member) ([]*Node, error) {
	var nodes []*Node
	for _, member := range members {
		n, err := setUp(h.Transport, h.Console, member)
		if err != nil {
			return nodes, named(member.Args, err)
		}
		nodes = append(nodes, n)
	}
	return nodes, h.checkGiven(nodes)
}

func closeAll(nodes []*Node) error {
	var errs []error
	for _, n := range nodes {
		errs = append(errs, named(n.args, n.close()))
	}
	return errors.Join(errs...)
}

// Group is a set of running nodes.
type Group struct {
	host       Host
	supervisor *Supervisor
	nodes      []*Node // each member's goroutine owns its element until it ends
}

// Wait is [Supervisor.Wait], after which it writes the nodes' last results.
func (g *Group) Wait(ctx context.Context) error {
	err := g.supervisor.Wait(ctx)
	var results []byte
	for _, n := range g.nodes {
		results = append(results, n.lastWords...)
	}
	return errors.Join(err, g.host.Console.print(results))
}

// lateArrivals is how long an observer listens on for nodes in other
// processes, which are told to stop at the same time as it is.
const lateArrivals = 300 * time.Millisecond

func (g *Group) live(stop context.Context, i int, member Member) error {
	if g.nodes[i].stopping {
		if err := g.respawn(i, member); err != nil {
			return err
		}
	}
	n := g.nodes[i]
	defer context.AfterFunc(stop, n.interrupt)()
	n.run()
	if member.Observer && g.host.Partial {
		n.drain(lateArrivals)
	} else if member.Observer {
		n.drain(0)
	}
	return n.stop()
}

func (g *Group) respawn(i int, member Member) error {
	n, err := setUp(g.host.Transport, g.host.Console, member)
	if err != nil {
		return err
	}
	if n.start() != nil {
		return n.close()
	}
	n.Fail(g.host.Console.print(g.nodes[i].lastWords))
	g.nodes[i] = n
	return nil
}
