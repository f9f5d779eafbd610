package semanticmemory

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Offline is [Node] with teach in place of the loop, so that its parameters and
// its file mean what they do in a run. It saves only if learning is on and teach succeeds.
func Offline(teach func(memory *snnagent.Memory, learning bool) error) node.Definition {
	return node.Definition{Name: Node.Name, Setup: func(n *node.Node) error {
		s, err := declare(n)
		n.OnStart(func() error {
			s.store.unsaved = s.learning
			n.Finish()
			return teach(s.memory, s.learning)
		})
		return err
	}}
}
