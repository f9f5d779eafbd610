package semanticmemory

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Hosted is this node's memory inside another node. Its parameters and its file
// mean what they do in a run.
type Hosted struct{ s *semanticMemory }

// Host declares the memory's parameters on n. It assumes nothing of the paper's
// world: unless told otherwise, the rule is evidence and no features exclude each other.
func Host(n *node.Node) (Hosted, error) {
	s := &semanticMemory{n: n, seed: params.Seed(n)}
	s.learning = node.Declare(n, node.Param[bool]{Name: "learning", Default: true})
	defaults := snnagent.DefaultConfig()
	defaults.Plasticity, defaults.Exclusive = snnagent.Evidence, nil
	return Hosted{s}, s.setUpMemory(params.Memory(n, defaults))
}

// Memory is for queries. When the node starts, the memory in the file replaces it.
func (h Hosted) Memory() *snnagent.Memory { return h.s.memory }

// Seed is the parameter of that name.
func (h Hosted) Seed() uint64 { return h.s.seed }

// Learn learns an experience, unless the parameter learning is false.
func (h Hosted) Learn(e snnagent.Experience) error {
	if !h.s.learning {
		return nil
	}
	if err := h.s.memory.Learn(e); err != nil {
		return err
	}
	h.s.store.unsaved = true
	return nil
}

// Tell is [snnagent.Memory.Tell], which is refused if the parameter learning is false.
func (h Hosted) Tell(law string) error {
	return h.s.amend(func() error { return h.s.memory.Tell(law) })
}

// Forget is [snnagent.Memory.Forget], which is refused likewise.
func (h Hosted) Forget(activity string) error {
	return h.s.amend(func() error { return h.s.memory.Forget(activity) })
}
