package semanticmemory

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// amend makes a change that the operator asks for, which is saved like any learning.
func (s *semanticMemory) amend(change func() error) error {
	if !s.learning {
		return errors.New("the memory stays as it is, as the parameter learning is false")
	}
	err := change()
	s.store.unsaved = s.store.unsaved || err == nil
	return err
}

// announceAmendment lets the other nodes know, so that an agent which waits for a plan searches again.
func (s *semanticMemory) announceAmendment() {
	if s.situation != nil {
		renewed := *s.situation
		renewed.Predictions = s.announce(renewed.Features)
		s.situation = &renewed
		s.situations.Publish(s.situation)
	}
	s.grid.update()
}

func (s *semanticMemory) onTell(request *msgs.TellRequest) *msgs.TellResponse {
	if len(request.Laws) == 0 {
		return &msgs.TellResponse{Message: "the request has no laws"}
	}
	err := s.amend(func() error { return s.memory.Tell(request.Laws...) })
	if bad, ok := errors.AsType[*snnagent.LawError](err); ok {
		err = fmt.Errorf("law %d: %w", bad.Index+1, err)
	}
	if err != nil {
		return &msgs.TellResponse{Message: err.Error()}
	}
	s.n.Log().Info("the memory was told laws", "count", len(request.Laws))
	s.announceAmendment()
	return &msgs.TellResponse{Success: true}
}

func (s *semanticMemory) onForget(request *msgs.ForgetRequest) *msgs.ForgetResponse {
	if err := s.amend(func() error { return s.memory.Forget(request.Activity) }); err != nil {
		return &msgs.ForgetResponse{Message: err.Error()}
	}
	s.n.Log().Info("forgot what was known of " + request.Activity)
	s.announceAmendment()
	return &msgs.ForgetResponse{Success: true}
}

func (s *semanticMemory) onDiff(*msgs.DiffRequest) *msgs.DiffResponse {
	response := &msgs.DiffResponse{}
	for _, d := range s.memory.Diff() {
		response.Departures = append(response.Departures, msgs.Departure{
			Told: d.Told, Activity: d.Activity, Kind: string(d.Kind), Item: d.Item, Count: uint32(d.Count), Of: uint32(d.Of), Text: d.String(),
		})
	}
	return response
}
