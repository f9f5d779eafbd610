package snnagent

import (
	"fmt"

	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
)

// Overflows says what the memory has had to forget for want of room since it had learned so many [Memory.Steps].
// There is one sentence for each limit, which names the parameter to raise, and is the same each time.
//
// To give up a repeat of an experience or a counter's old value loses nothing, and does not count. Nor does the
// turnover of the [Paper] rule, which uses all its neurons in any world. A saved memory keeps no record of lost labels.
func (m *Memory) Overflows(since uint64) (warnings []string) {
	if since >= m.steps {
		return nil
	}
	warn := func(overflowed bool, lost, parameter string, size int) {
		if overflowed {
			warnings = append(warnings, fmt.Sprintf("the memory is full, so it forgets %s; raise %s (now %d), and the memory grows at its next start", lost, parameter, size))
		}
	}
	warn(m.lostLabel > since, "labels", "feature_neurons", m.config.FeatureNeurons)
	var laws, store bool
	if learner, ok := m.network.(*evidence.Learner); ok {
		laws, store = learner.Overflowed(int64(m.steps - since))
	} else if m.objects != nil {
		laws, store = m.objects.LostLaw > int64(since), m.objects.LostCase > int64(since)
	}
	warn(laws, "laws", "action_neurons", m.config.ActionNeurons)
	warn(store, "experiences that laws rest on", "evidence.experiences", m.config.Evidence.Experiences)
	return warnings
}
