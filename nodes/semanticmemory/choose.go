package semanticmemory

import (
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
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

// servePlans answers by the decision node's policy, or by the default one while none has been heard of.
func (s *semanticMemory) servePlans() {
	var policyText string
	node.Subscribe(s.n, protocol.StandingPolicy, protocol.Latched, func(m *rosmsgs.String) { policyText = m.Data })
	node.Serve(s.n, protocol.FindPlan, func(request *msgs.FindPlanRequest) *msgs.FindPlanResponse {
		situation := request.Situation
		if len(situation) == 0 {
			if s.situation == nil {
				return &msgs.FindPlanResponse{Message: "the agent has perceived nothing yet, so give a situation"}
			}
			situation = s.situation.Features
		}
		var response *msgs.FindPlanResponse
		policy, err := protocol.ReadPolicy(policyText)
		if err == nil {
			response, err = protocol.Preview(s.memory, situation, request.Goal, policy)
		}
		if err != nil {
			return &msgs.FindPlanResponse{Message: err.Error()}
		}
		if policyText == "" {
			response.Warnings = append(response.Warnings, "no decision node has been heard of, so the plan heeds no guards")
		}
		return response
	})
}
