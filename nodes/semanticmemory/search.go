package semanticmemory

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

// These services are for a planner outside this node. Each answers a whole search in one call.

// longestBatch keeps a large network's answer within its caller's patience. The caller asks for the rest.
const longestBatch = 250 * time.Millisecond

func (s *semanticMemory) onImagine(request *msgs.ImagineRequest) *msgs.ImagineResponse {
	query, err := protocol.Query(request)
	if err == nil {
		s.outlook, err = s.memory.Imagine(query, s.outlook)
	}
	if err != nil {
		return &msgs.ImagineResponse{Message: err.Error()}
	}
	return protocol.ImagineResponse(s.outlook)
}

// onPredictAhead goes breadth first, as a decider does, and so predicts what that will ask about.
func (s *semanticMemory) onPredictAhead(request *msgs.PredictAheadRequest) *msgs.PredictAheadResponse {
	if s.activities.takeObjects {
		return &msgs.PredictAheadResponse{Message: "with objects there are too many activities to list; ask " + protocol.Choose + " for a plan"}
	}
	starts, badStarts := protocol.Unpack(&request.Starts)
	known, badKnown := protocol.Unpack(&request.Known)
	if err := errors.Join(badStarts, badKnown, protocol.CheckLimit(request.Limit)); err != nil {
		return &msgs.PredictAheadResponse{Message: err.Error()}
	}
	met := map[string]bool{}
	for _, situation := range known {
		met[label.Key(situation)] = true
	}
	var queue [][]string
	takeUp := func(situation []string) {
		if len(queue) == int(request.Limit) {
			return
		}
		if key := label.Key(situation); !met[key] {
			met[key], queue = true, append(queue, label.Set(situation))
		}
	}
	for _, situation := range starts {
		takeUp(situation)
	}

	var batch protocol.Batch
	for i, end := 0, time.Now().Add(longestBatch); i < len(queue) && (i == 0 || time.Now().Before(end)); i++ {
		if label.HasAny(queue[i], request.Avoid) {
			continue
		}
		predictions, err := s.memory.PredictAll(queue[i], s.predictions)
		if err != nil { // it has too many features
			continue
		}
		s.predictions = predictions
		batch.Add(queue[i], predictions)
		if len(request.Goal) > 0 && label.Meets(queue[i], request.Goal) {
			break
		}
		for j := range predictions {
			if outcome := predictions[j].Features; len(outcome) > 0 {
				takeUp(outcome)
			}
		}
	}
	return batch.Response()
}
