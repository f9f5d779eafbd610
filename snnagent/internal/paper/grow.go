package paper

import (
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Inherit implements [network.Network]. A further L-neuron or M-neuron has no synapses, and so
// changes nothing until it fires. A further O-neuron or A-neuron would need its full count of them.
func (n *Network) Inherit(from network.Network, motors []int) error {
	const cause = "the plasticity paper cannot gain such neurons, as their random synapses would change its predictions; it has %d"
	old := from.(*Network)
	if n.shape.Objects != old.shape.Objects {
		return setting.Errorf("object_neurons", cause, old.shape.Objects)
	}
	if n.shape.Actions != old.shape.Actions {
		return setting.Errorf("action_neurons", cause, old.shape.Actions)
	}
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
