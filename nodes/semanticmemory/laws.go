package semanticmemory

import (
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

func (s *semanticMemory) onListLaws(*msgs.ListLawsRequest) *msgs.ListLawsResponse {
	return &msgs.ListLawsResponse{Laws: lawMessages(s.memory.Laws())}
}

func (s *semanticMemory) onExplain(request *msgs.ExplainRequest) *msgs.ExplainResponse {
	if request.Activity == "" && len(request.Features) == 0 {
		return &msgs.ExplainResponse{Success: true, Laws: detailedLaws(s.memory.Laws())}
	}
	if request.Activity == "" {
		return &msgs.ExplainResponse{Message: "name an activity, or give no features to list all laws"}
	}
	prediction, laws, err := s.explain(request.Features, request.Activity)
	if err != nil {
		return &msgs.ExplainResponse{Message: err.Error()}
	}
	return &msgs.ExplainResponse{Success: true, Prediction: prediction, Laws: detailedLaws(laws)}
}

func (s *semanticMemory) explain(features []string, activity string) (msgs.Prediction, []snnagent.Law, error) {
	prediction, err := s.memory.Predict(features, activity)
	if err != nil {
		return msgs.Prediction{}, nil, err
	}
	laws, err := s.memory.Explain(features, activity)
	return s.activities.messages(prediction)[0], laws, err
}

// lawMessages leaves out the laws whose fields would say what is false: a derived law's
// premise holds after the move, and that of a variant does not tell its place.
func lawMessages(laws []snnagent.Law) (messages []msgs.Law) {
	for _, law := range laws {
		if law.Derived || law.Variant > 0 {
			continue
		}
		messages = append(messages, msgs.Law{
			Premise: law.Premise, Unless: law.Unless, Exact: law.Exact, Motor: law.Motor, Fails: law.Fails, Outcome: law.Outcome,
			Strength: law.Strength, Neurons: unsigned[uint32](law.Neurons), Text: law.String(),
		})
	}
	return messages
}

func detailedLaws(laws []snnagent.Law) (messages []msgs.DetailedLaw) {
	for _, law := range laws {
		messages = append(messages, msgs.DetailedLaw{
			Premise: law.Premise, Unless: law.Unless, Exact: law.Exact, Variant: uint32(law.Variant), Derived: law.Derived,
			Motor: law.Motor, Fails: law.Fails, Outcome: law.Outcome, Removes: law.Removes, Held: uint32(law.Held), Tried: uint32(law.Tried),
			Strength: law.Strength, Neurons: unsigned[uint32](law.Neurons), Text: law.String(),
		})
	}
	return messages
}
