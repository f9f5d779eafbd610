package semanticmemory

import (
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// onChoose searches beside the memory, so that only a move and its plan cross to the decision node.
func (s *semanticMemory) onChoose(request *msgs.ChooseRequest) *msgs.ChooseResponse {
	chooser := &s.chooser
	if request.Run == 0 {
		chooser = &protocol.Chooser{}
	}
	chosen, err := chooser.Choose(request, s.memory, s.activities.motorFeatures)
	if err != nil {
		return &msgs.ChooseResponse{Message: err.Error()}
	}
	response := *chosen
	if chooser.HasCosts() && s.memory.Config().Plasticity == snnagent.Paper {
		response.Warnings = []string{protocol.CostsIgnored}
	}
	return &response
}
