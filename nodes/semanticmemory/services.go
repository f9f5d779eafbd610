package semanticmemory

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

func (s *semanticMemory) serve() {
	node.Serve(s.n, protocol.Predict, s.onPredict)
	node.Serve(s.n, protocol.PredictAhead, s.onPredictAhead)
	node.Serve(s.n, protocol.Imagine, s.onImagine)
	s.servePlans()
	node.Serve(s.n, protocol.Explain, s.onExplain)
	node.Serve(s.n, protocol.Complete, s.onComplete)
	node.Serve(s.n, protocol.ListConcepts, s.onListConcepts)
	node.Serve(s.n, protocol.ListLaws, s.onListLaws)
	node.Serve(s.n, protocol.ListLabels, s.onListLabels)
	node.Serve(s.n, protocol.ListAges, s.onListAges)
	node.Serve(s.n, protocol.Tell, s.onTell)
	node.Serve(s.n, protocol.Forget, s.onForget)
	node.Serve(s.n, protocol.Diff, s.onDiff)
	node.Serve(s.n, protocol.ResetMemory, s.onReset)
	node.Serve(s.n, protocol.SaveMemory, s.onSave)
}

func (s *semanticMemory) onPredict(request *msgs.PredictRequest) *msgs.PredictResponse {
	if request.Activity != "" {
		prediction, laws, err := s.explain(request.Features, request.Activity)
		if err != nil {
			return &msgs.PredictResponse{Message: err.Error()}
		}
		return &msgs.PredictResponse{Success: true, Predictions: []msgs.Prediction{prediction}, Laws: lawMessages(laws)}
	}
	predictions, err := s.memory.PredictAll(request.Features, s.predictions)
	if err != nil {
		return &msgs.PredictResponse{Message: err.Error()}
	}
	return &msgs.PredictResponse{Success: true, Predictions: s.activities.messages(predictions...)}
}

func (s *semanticMemory) onComplete(request *msgs.CompleteRequest) *msgs.CompleteResponse {
	completion, err := s.memory.Complete(request.Features)
	if err != nil {
		return &msgs.CompleteResponse{Message: err.Error()}
	}
	return &msgs.CompleteResponse{Success: true, Features: completion.Features, Confidences: completion.Confidences}
}

func (s *semanticMemory) onListLabels(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse {
	return &msgs.ListLabelsResponse{Labels: s.memory.Vocabulary()}
}

func (s *semanticMemory) onListConcepts(*msgs.ListConceptsRequest) *msgs.ListConceptsResponse {
	response := &msgs.ListConceptsResponse{}
	for _, c := range s.memory.Concepts() {
		response.Concepts = append(response.Concepts,
			msgs.Concept{Features: c.Features, Weights: c.Weights, Strength: c.Strength, Neurons: unsigned[uint32](c.Neurons)})
	}
	return response
}

func (s *semanticMemory) onListAges(*msgs.ListAgesRequest) *msgs.ListAgesResponse {
	objects, actions := s.memory.Ages()
	return &msgs.ListAgesResponse{Objects: unsigned[uint64](objects), Actions: unsigned[uint64](actions)}
}

func (s *semanticMemory) onReset(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
	fresh, err := snnagent.NewMemory(s.memory.Config(), s.seed)
	if err == nil && s.onSpikes != nil {
		err = fresh.OnSpikes(s.onSpikes)
	}
	if err != nil {
		return &rosmsgs.TriggerResponse{Message: err.Error()}
	}
	message := fmt.Sprintf("forgot %d steps", s.memory.Steps())
	s.use(fresh)
	s.grid.update()
	s.store.unsaved = true
	s.n.Log().Info(message)
	return &rosmsgs.TriggerResponse{Success: true, Message: message}
}

func (s *semanticMemory) onSave(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
	if err := s.saveNow(); err != nil {
		return &rosmsgs.TriggerResponse{Message: err.Error()}
	}
	return &rosmsgs.TriggerResponse{Success: true, Message: fmt.Sprintf("saved %d steps to %s", s.memory.Steps(), s.store.path)}
}

func unsigned[T uint32 | uint64](values []int) []T {
	numbers := make([]T, len(values))
	for i, value := range values {
		numbers[i] = T(value)
	}
	return numbers
}
