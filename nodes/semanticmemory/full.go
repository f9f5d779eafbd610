package semanticmemory

import (
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/snnagent"
)

// stillFull is the share in use above which a layer that was full counts as such, as laws come and go.
const stillFull = 0.9

// fullness tells when a memory forgets for want of room.
type fullness struct {
	// warning is the latest, and empty while there is room.
	warning string
}

// check passes over the layers of the paper's rule, which uses all its neurons in any
// world, and over the concepts alone, as laws carry over to situations that have none.
func (f *fullness) check(memory *snnagent.Memory) string {
	isFull := func(used, size int) bool {
		return used == size || f.warning != "" && float64(used) > stillFull*float64(size)
	}
	config := memory.Config()
	objects, actions := memory.Ages()
	var sizes []string
	if config.Plasticity == snnagent.Evidence && isFull(inspect.InUse(actions), len(actions)) {
		sizes = append(sizes, fmt.Sprintf("action_neurons (now %d)", len(actions)))
		if isFull(inspect.InUse(objects), len(objects)) {
			sizes = append(sizes, fmt.Sprintf("object_neurons (now %d)", len(objects)))
		}
	}
	if len(memory.Vocabulary()) == config.FeatureNeurons {
		sizes = append(sizes, fmt.Sprintf("feature_neurons (now %d)", config.FeatureNeurons))
	}
	f.warning = ""
	if len(sizes) > 0 {
		f.warning = "the memory is full, so it forgets in order to learn; raise " + strings.Join(sizes, " and ") + ", with a new memory file"
	}
	return f.warning
}

// warnIfFull is for the end: of a short run, or of a command that has no diagnostics.
func (s *semanticMemory) warnIfFull() error {
	if before := s.fullness.warning; s.fullness.check(s.memory) != before && s.fullness.warning != "" {
		s.n.Log().Warn(s.fullness.warning)
	}
	return nil
}
