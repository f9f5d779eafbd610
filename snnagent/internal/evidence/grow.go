package evidence

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Inherit implements [network.Network].
func (l *Learner) Inherit(from network.Network, motors []int) error {
	old := from.(*Learner)
	s, known := old.State().(saved), len(old.shape.Activities)
	for i := range s.Rules.Laws {
		s.Rules.Laws[i].Motor = motors[s.Rules.Laws[i].Motor]
	}
	s.Steadiness = slices.Concat(s.Steadiness, l.changes.Steadiness[known:])
	s.Persistence = slices.Concat(s.Persistence, l.persistence[known:])
	s.Schedule.Stale = slices.Concat(s.Schedule.Stale, l.schedule.Stale[known:])
	if l.shape.Actions > old.shape.Actions && s.Rules.Overflowed > 0 {
		// The next experience brings back the laws that had no room.
		s.Rules.Overflowed, s.Schedule.Due = 0, true
	}
	if l.params.Experiences > old.params.Experiences {
		s.Schedule.Overflowed = 0
	}
	return l.restore(&s)
}

// HasParticularLaws tells whether it holds any that came by [Learner.Give].
func (l *Learner) HasParticularLaws() bool {
	for id, held := range l.laws.All() {
		if l.laws.Neurons[id].Given && held.Kind != law.General {
			return true
		}
	}
	return false
}
