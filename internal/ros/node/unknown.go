package node

import (
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strings"
	"sync"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// checkGiven looks at the values that no node takes, which ROS 2 passes over in
// silence. Only a likely slip that is addressed to a node by name stops it: a
// robot must not drive off with a misspelt limit. All else is logged.
func (h Host) checkGiven(nodes []*Node) error {
	here := map[string]string{}
	for _, n := range nodes {
		for name := range n.params.declared {
			here[name] = n.args.Name
		}
	}
	elsewhere := sync.OnceValue(h.declaredElsewhere)
	// owner names a node that has a parameter, or is empty.
	owner := func(parameter string) string {
		if name, ok := here[parameter]; ok {
			return name
		}
		return elsewhere()[parameter]
	}
	for _, n := range nodes {
		if err := n.checkAddressed(owner); err != nil {
			return err
		}
	}
	h.reportShared(nodes, owner)
	return nil
}

// undeclared returns the values that address the node, and that it has no parameter for.
func (p *parameters) undeclared() []rosargs.Override {
	return slices.DeleteFunc(slices.Clone(p.given), func(given rosargs.Override) bool { return p.declared[given.Name] != nil })
}

// checkAddressed looks at what is addressed to the node by its name.
func (n *Node) checkAddressed(owner func(parameter string) string) error {
	var unused []rosargs.Override
	names := n.params.names()
	for _, given := range n.params.undeclared() {
		switch {
		case given.IsShared():
		case owner(given.Name) != "" && owner(given.Name) != n.args.Name:
			return given.Errorf("%s has no parameter %.60q; %s has", n.args.Name, given.Name, owner(given.Name))
		case isSlip(given.Name, names):
			return given.Errorf("%s has no parameter %.60q%s", n.args.Name, given.Name, suggest.Hint(given.Name, names))
		default:
			unused = append(unused, given)
		}
	}
	if len(unused) > 0 {
		n.log.Warn(fmt.Sprintf("%s: not used, as %s has no such parameter: %s", unused[0].Origin, n.args.Name, listNames(unused)))
	}
	return nil
}

// reportShared logs what is addressed to every node, and taken by none of ours.
func (h Host) reportShared(nodes []*Node, owner func(parameter string) string) {
	var names []string
	for _, n := range nodes {
		names = append(names, n.params.names()...)
	}
	var unused []rosargs.Override
	seen := map[string]bool{}
	for _, n := range nodes {
		for _, given := range n.params.undeclared() {
			if !given.IsShared() || seen[given.Name] || owner(given.Name) != "" {
				continue
			}
			seen[given.Name] = true
			if near, ok := suggest.Nearest(given.Name, names); ok {
				text := fmt.Sprintf("%s: no node here has a parameter %.60q; did you mean %q?", given.Origin, given.Name, near)
				h.Console.Log(slog.LevelWarn, "snnagent", text)
			} else {
				unused = append(unused, given)
			}
		}
	}
	if len(unused) == 0 {
		return
	}
	text := fmt.Sprintf("%s: not used, as no node here has such a parameter: %s", unused[0].Origin, listNames(unused))
	if h.Partial { // where a node in another process may well take it
		nodes[0].log.Info(text)
	} else {
		h.Console.Log(slog.LevelWarn, "snnagent", text)
	}
}

// isSlip tells whether a name is near a known one, or in the group of one: it
// starts like "laser.topic" up to the dot, or is that start alone.
func isSlip(name string, known []string) bool {
	if _, near := suggest.Nearest(name, known); near {
		return true
	}
	group, _, _ := strings.Cut(name, ".")
	return slices.ContainsFunc(known, func(other string) bool { return strings.HasPrefix(other+".", group+".") })
}

func listNames(overrides []rosargs.Override) string {
	var names []string
	for _, override := range overrides {
		names = append(names, override.Name)
	}
	return suggest.List(names)
}

// declaredElsewhere sets each other kind of node up with its defaults, and
// returns the kind that declares each parameter.
func (h Host) declaredElsewhere() map[string]string {
	owners := map[string]string{}
	for _, kind := range h.Elsewhere {
		member := Member{Definition: kind, Args: rosargs.Args{Namespace: "/", Name: kind.Name}}
		member.Setup = func(n *Node) error {
			err := kind.Setup(n)
			for name := range n.params.declared {
				owners[name] = kind.Name
			}
			return err
		}
		// A kind that cannot run on its defaults has declared its parameters all the same.
		if n, err := setUp(bus.New(), NewConsole(io.Discard, io.Discard, false), member); err == nil {
			_ = n.close()
		}
	}
	return owners
}
