package node

// Try runs declarations that the node can do without, such as a subscription to
// a type that may not be installed. It returns their error, and the node lives on.
func (n *Node) Try(declare func()) error {
	if n.err != nil {
		declare()
		return nil
	}
	finished := n.finished
	declare()
	err := n.err
	n.err, n.finished = nil, finished
	return err
}
