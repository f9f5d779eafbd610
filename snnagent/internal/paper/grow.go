package paper

import "github.com/snn-agent/snn-ros/snnagent/internal/network"

// Inherit implements [network.Network]. A further L-neuron or M-neuron has no synapses, and so
// changes nothing until it fires. The other layers must keep their sizes.
func (n *Network) Inherit(from network.Network, motors []int) error {
	old := from.(*Network)
	s := old.State().(state)
	for _, object := range s.Objects {
		if last := &object.Features[len(object.Features)-1]; last[0] == old.retired() {
			last[0] = n.retired()
		}
	}
	for _, action := range s.Actions {
		for i, pair := range action.Motor {
			action.Motor[i][0] = motors[pair[0]]
		}
	}
	return n.restore(s)
}
