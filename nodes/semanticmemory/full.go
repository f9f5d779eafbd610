package semanticmemory

import "github.com/snn-agent/snn-ros/internal/protocol"

// describeOverflow warns for as many steps as the memory keeps experiences, since a full store makes room only now and then.
func (s *semanticMemory) describeOverflow(status *protocol.Status) {
	steps, lately := s.memory.Steps(), uint64(s.memory.Config().Evidence.Experiences)
	if overflow := s.memory.Overflow(steps - min(steps, lately)); overflow != "" {
		s.overflow = overflow
		status.Warn(overflow)
	}
}

// warnIfFull is for the end: of a short run, or of a command that has no diagnostics.
func (s *semanticMemory) warnIfFull() error {
	if overflow := s.memory.Overflow(0); overflow != "" && overflow != s.overflow {
		s.n.Log().Warn(overflow)
	}
	return nil
}
