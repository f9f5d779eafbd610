package snnagent

import (
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
)

// Overflow says what the memory has had to forget for want of room since it had learned so many [Memory.Steps].
// It is one sentence, which names the parameters to raise, or else empty.
//
// To give up a repeat of an experience or a counter's old value loses nothing, and does not count. Nor does the
// turnover of the [Paper] rule, which uses all its neurons in any world. A saved memory keeps no record of lost labels.
func (m *Memory) Overflow(since uint64) string {
	if since >= m.steps {
		return ""
	}
	var lost, parameters []string
	note := func(overflowed bool, what, parameter string, size int) {
		if overflowed {
			lost, parameters = append(lost, what), append(parameters, fmt.Sprintf("%s (now %d)", parameter, size))
		}
	}
	note(m.lostLabel > since, "labels", "feature_neurons", m.config.FeatureNeurons)
	var laws, store bool
	if learner, ok := m.network.(*evidence.Learner); ok {
		laws, store = learner.Overflowed(int64(m.steps - since))
	} else if m.objects != nil {
		laws, store = m.objects.LostLaw > int64(since), m.objects.LostCase > int64(since)
	}
	note(laws, "laws", "action_neurons", m.config.ActionNeurons)
	note(store, "experiences that laws rest on", "evidence.experiences", m.config.Evidence.Experiences)
	if lost == nil {
		return ""
	}
	return fmt.Sprintf("the memory is full, so it forgets %s; raise %s, and the memory grows at its next start", strings.Join(lost, " and "), strings.Join(parameters, " and "))
}
