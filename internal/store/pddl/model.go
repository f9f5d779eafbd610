package pddl

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// maxSituations bounds what predictions add to a model, as laws can lead to very many.
const maxSituations = 4096

// model is the situations that a memory has concepts of, and all that its laws
// lead to from them. The actions are checked against it.
type model struct {
	situations []*situation
	known      map[string]bool
	incomplete bool
	// with lists the situations that have a feature.
	with map[string][]*situation
}

type situation struct {
	features []string // sorted
	// after has what each activity is predicted to lead to. That is the
	// situation itself if the move fails, or if the memory has no idea.
	after [][]string
}

// newModel takes the start first, so that the bound spares what lies near it.
func newModel(memory *snnagent.Memory, start []string) *model {
	seeds := [][]string{start}
	for _, concept := range slices.Backward(memory.Concepts()) {
		seeds = append(seeds, label.Set(concept.Features))
	}
	m, done := &model{known: map[string]bool{}, with: map[string][]*situation{}}, 0
	for _, seed := range seeds {
		for m.add(memory, seed, len(m.situations)+1); done < len(m.situations); done++ {
			for _, after := range m.situations[done].after {
				m.add(memory, after, maxSituations)
			}
		}
	}
	// In this order, equal models give equal text whatever the start.
	slices.SortFunc(m.situations, func(a, b *situation) int { return slices.Compare(a.features, b.features) })
	for _, s := range m.situations {
		for _, feature := range s.features {
			m.with[feature] = append(m.with[feature], s)
		}
	}
	return m
}

func (m *model) add(memory *snnagent.Memory, features []string, limit int) {
	switch key := label.Key(features); {
	case m.known[key], len(features) == 0:
	case len(m.situations) >= limit:
		m.incomplete = true
	default:
		m.known[key], m.situations = true, append(m.situations, predictFrom(memory, features))
	}
}

func predictFrom(memory *snnagent.Memory, features []string) *situation {
	predictions, err := memory.PredictAll(features, nil)
	if err != nil { // it has more features than a real situation can, so it is a dead end
		predictions = make([]snnagent.Prediction, len(memory.Config().Activities))
	}
	s := &situation{features: features}
	for _, p := range predictions {
		after := label.Set(p.Features)
		if len(after) == 0 || slices.Equal(after, features) {
			after = features
		}
		s.after = append(s.after, after)
	}
	return s
}

func (s *situation) changes(activity int) bool { return !slices.Equal(s.after[activity], s.features) }

// where returns the situations in which some conditions hold.
func (m *model) where(c conditions) (found []*situation) {
	among := m.situations
	for _, feature := range c.present {
		if len(m.with[feature]) < len(among) {
			among = m.with[feature]
		}
	}
	for _, s := range among {
		if c.holdIn(s.features) {
			found = append(found, s)
		}
	}
	return found
}
