package node

import (
	"path"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// GivenTo returns what this node's parameter files give to another node of its
// namespace, in order. With it, what two nodes must agree on is written once.
func (n *Node) GivenTo(sibling string) []rosargs.Override {
	var given []rosargs.Override
	for _, override := range n.args.Overrides {
		if override.Key != "" && override.Addresses(path.Join("/", n.args.Namespace, sibling)) && !override.Value.IsUnset() {
			given = append(given, override)
		}
	}
	return given
}
