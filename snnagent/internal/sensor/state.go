package sensor

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
)

// State is all that a sensor has learned. It is part of the memory file's format.
type State struct {
	// Labels are by feature neuron, as far as those are in use.
	Labels   []Label     `json:"labels"`
	Groups   []law.Group `json:"groups"`
	Concepts []Neuron    `json:"concepts"`
	Motifs   []Motif     `json:"motifs,omitempty"`
	Runs     []Run       `json:"runs,omitempty"`
	Least    float64     `json:"least"`
	Novel    float64     `json:"novel"`
	Lifetime int64       `json:"lifetime"`
}

// Neuron is an O-neuron that is in use.
type Neuron struct {
	Neuron int `json:"neuron"`
	Concept
}

// State shares the sensor's buffers.
func (s *Sensor) State() State {
	state := State{Labels: s.labels, Groups: s.groups.AllGroups(), Motifs: s.motifs.list, Runs: s.runs.list, Least: s.least, Novel: s.novel, Lifetime: s.lifetime}
	for len(state.Labels) > 0 && state.Labels[len(state.Labels)-1] == (Label{}) {
		state.Labels = state.Labels[:len(state.Labels)-1]
	}
	for c, concept := range s.concepts.list {
		if concept.Weight > 0 {
			state.Concepts = append(state.Concepts, Neuron{c, concept})
		}
	}
	return state
}

// Restore gives a new sensor the state of some step. It trusts nothing in that.
func (s *Sensor) Restore(state State, now int64) error {
	if len(state.Labels) > len(s.labels) || len(state.Groups) > len(s.labels) || state.Novel < 0 || state.Novel > 1 || state.Least > mostLeast || state.Lifetime < 0 {
		return errors.New("what is known of the sensors is out of range")
	}
	for label, l := range state.Labels {
		if min(l.Missed, l.Spurious, l.Frequency) < 0 || max(l.Missed, l.Spurious) > mostRate || l.Frequency > 1 || min(l.First, l.Last, l.Seen) < 0 || max(l.First, l.Last) > now ||
			l.Replaces < 0 || int(l.Replaces) > len(s.labels) {
			return fmt.Errorf("what is known of the feature %d is out of range", label)
		}
		s.labels[label] = l
	}
	for _, group := range state.Groups {
		if !group.Labels.Valid(len(s.labels)) {
			return errors.New("a group of features is out of range")
		}
		s.groups.AddGroup(group)
	}
	for _, c := range state.Concepts {
		free := c.Neuron >= 0 && c.Neuron < len(s.concepts.list) && s.concepts.keys[c.Neuron] == 0
		sound := len(c.Labels) > 0 && c.Labels.Valid(len(s.labels)) && c.Weight > 0 && c.Weight <= MostWeight
		if !free || !sound || c.MetAt < 1 || c.MetAt > now || s.concepts.find(c.Labels.Key()) != none {
			return fmt.Errorf("the O-neuron %d is out of range, repeated or from the future", c.Neuron)
		}
		s.concepts.put(c.Neuron, c.Concept)
	}
	for _, motif := range state.Motifs {
		if len(state.Motifs) > mostMotifs || !motif.Labels.Valid(len(s.labels)) || motif.Bits > 0 {
			return errors.New("a motif is out of range")
		}
		s.motifs.add(motif)
	}
	isWild := func(r Run) bool {
		return r.Label < 0 || int(r.Label) >= len(s.labels) || r.Bits <= 0 || r.Bits > surerBits
	}
	if len(state.Runs) > cap(s.runs.list) || slices.ContainsFunc(state.Runs, isWild) {
		return errors.New("a run of faults is out of range")
	}
	s.runs.list = append(s.runs.list, state.Runs...)
	s.least, s.novel, s.lifetime = max(state.Least, rarest), state.Novel, state.Lifetime
	s.prepare()
	return nil
}
