package node

import (
	"fmt"
	"io"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// checkGiven refuses a value that no node takes, which is most often a slip.
//
// A value under a wildcard needs only one taker. If the nodes are part of a
// larger graph, that may be elsewhere, so a likely slip only gets a warning.
func (h Host) checkGiven(nodes []*Node) error {
	type source struct {
		origin yamlfile.Position
		name   string
	}
	taken := map[source]bool{}
	for _, n := range nodes {
		for _, given := range n.params.given {
			if n.params.declared[given.Name] != nil {
				taken[source{given.Origin, given.Name}] = true
			}
		}
	}
	for _, n := range nodes {
		for _, given := range n.params.given {
			switch {
			case n.params.declared[given.Name] != nil:
			case !given.IsShared():
				return given.Errorf("%s has no parameter %.60q%s", n.args.Name, given.Name, hint(given, []*Node{n}, nodes))
			case taken[source{given.Origin, given.Name}]:
			case !h.Partial:
				return given.Errorf("no node under %s has a parameter %.60q%s", given.Key, given.Name, hint(given, nodes, nil))
			default:
				if near, ok := suggest.Nearest(given.Name, n.params.names()); ok && !h.declaredElsewhere(given.Name) {
					n.log.Warn(fmt.Sprintf("%s: this node has no parameter %q; did you mean %q?", given.Origin, given.Name, near))
				}
			}
		}
	}
	return nil
}

// declaredElsewhere sets each other kind of node up with its defaults, to see what it declares.
func (h Host) declaredElsewhere(parameter string) bool {
	return slices.ContainsFunc(h.Elsewhere, func(kind Definition) bool {
		member := Member{Definition: kind, Args: rosargs.Args{Namespace: "/", Name: kind.Name}}
		n, err := setUp(bus.New(), NewConsole(io.Discard, io.Discard, false), member)
		return err == nil && n.close() == nil && n.params.declared[parameter] != nil
	})
}

// hint suggests another node that has the parameter, or else a like name among
// the parameters of those addressed.
func hint(given rosargs.Override, addressed, others []*Node) string {
	for _, other := range others {
		if other.params.declared[given.Name] != nil {
			return fmt.Sprintf("; %s has", other.args.Name)
		}
	}
	var names []string
	for _, n := range addressed {
		names = append(names, n.params.names()...)
	}
	slices.Sort(names)
	return suggest.Hint(given.Name, slices.Compact(names))
}
