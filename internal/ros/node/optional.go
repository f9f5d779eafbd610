package node

// Try runs declarations that the node can do without, such as a subscription to
// a type that may not be installed. It returns their error, and the node lives on.
func (n *Node) Try(declare func()) error {
	before, finished := n.err, n.finished
	n.err = nil
	declare()
	err := n.err
	n.err, n.finished = before, finished
	return err
}
