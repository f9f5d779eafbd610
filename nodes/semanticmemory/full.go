package semanticmemory

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/protocol"
)

// describeOverflows warns for as many steps as the memory keeps experiences, since a full store makes room only now and then.
func (s *semanticMemory) describeOverflows(status *protocol.Status) {
	steps, lately := s.memory.Steps(), uint64(s.memory.Config().Evidence.Experiences)
	if overflows := s.memory.Overflows(steps - min(steps, lately)); len(overflows) > 0 {
		s.overflows = overflows
		status.Warn(strings.Join(overflows, "; also, "))
	}
}

// warnIfFull is for the end: of a short run, or of a command that has no diagnostics.
func (s *semanticMemory) warnIfFull() error {
	for _, overflow := range s.memory.Overflows(0) {
		if !slices.Contains(s.overflows, overflow) {
			s.n.Log().Warn(overflow)
		}
	}
	return nil
}
