package semanticmemory

import "github.com/snn-agent/snn-ros/msgs"

func (s *semanticMemory) onListLabels(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse {
	return &msgs.ListLabelsResponse{Labels: s.memory.Vocabulary()}
}
