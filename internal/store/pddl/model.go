package pddl

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// maxSituations bounds a domain, as blurred laws can lead to very many.
const maxSituations = 4096

// model is the situations that a memory has concepts of, all that its laws
// lead to from them, and the moves in between.
type model struct {
	situations []*situation
	known      map[string]*situation
	incomplete bool
}

type situation struct {
	features []string
	// absent tells it from each situation that has its features and more.
	absent []string
	moves  []move
}

type move struct {
	activity string
	to       *situation
}

// newModel takes the start first, so that the bound spares what lies near it.
func newModel(memory *snnagent.Memory, start []string) *model {
	seeds := [][]string{start}
	for _, concept := range slices.Backward(memory.Concepts()) {
		seeds = append(seeds, concept.Features)
	}
	m, done := &model{known: map[string]*situation{}}, 0
	for _, seed := range seeds {
		for m.find(seed); done < len(m.situations); done++ {
			m.addMoves(m.situations[done], memory)
		}
	}
	// In this order, equal models give equal text whatever the start.
	slices.SortFunc(m.situations, func(a, b *situation) int { return slices.Compare(a.features, b.features) })
	for _, s := range m.situations {
		m.distinguish(s)
	}
	return m
}

// find returns the situation with these features, which it adds if need be. It
// is nil if there are no features, or there is no room.
func (m *model) find(features []string) *situation {
	features = label.Set(features)
	key := strings.Join(features, "\n")
	switch {
	case m.known[key] != nil, len(features) == 0:
	case len(m.situations) == maxSituations:
		m.incomplete = true
	default:
		m.known[key] = &situation{features: features}
		m.situations = append(m.situations, m.known[key])
	}
	return m.known[key]
}

func (m *model) addMoves(from *situation, memory *snnagent.Memory) {
	predictions, err := memory.PredictAll(from.features, nil)
	if err != nil {
		return // it has more features than a real situation can, so it is a dead end
	}
	for _, p := range predictions {
		// A move that is predicted to fail has no features.
		if to := m.find(p.Features); to != nil && to != from {
			from.moves = append(from.moves, move{p.Activity, to})
		}
	}
}

func (m *model) distinguish(s *situation) {
	for _, other := range m.situations {
		if len(s.moves) == 0 || len(other.features) <= len(s.features) || !label.HasAll(other.features, s.features) {
			continue
		}
		if !label.HasAny(other.features, s.absent) {
			s.absent = append(s.absent, without(other.features, s.features)[0])
		}
	}
	slices.Sort(s.absent)
}
