package semanticmemory

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// recent holds the latest steps. They are scored only when somebody asks.
type recent struct {
	steps [100]*msgs.Experience
	next  int
}

func (r *recent) add(e *msgs.Experience) {
	r.steps[r.next], r.next = e, (r.next+1)%len(r.steps)
}

func (r *recent) tally() (tally score.Tally) {
	for _, e := range r.steps {
		if e != nil {
			tally.Add(snnagent.Prediction{Fails: e.Prediction.Fails, Features: e.Prediction.Features}, e.Failed, e.After)
		}
	}
	return tally
}

func (s *semanticMemory) describe(status *protocol.Status) {
	tally := s.recent.tally()
	objects, actions := s.memory.Ages()
	s.describeOverflow(status)
	status.Value("learning", s.learning)
	status.Value("steps learned", s.memory.Steps())
	status.Value("steps scored", tally.Steps)
	status.Value("exact predictions (%)", tally.ExactShare())
	status.Value("hit rate (%)", tally.HitRate())
	status.Value("correctness (%)", tally.Correctness())
	status.Value("object neurons in use", inUse(objects))
	status.Value("action neurons in use", inUse(actions))
}

func inUse(ages []int) string { return fmt.Sprintf("%d of %d", inspect.InUse(ages), len(ages)) }
