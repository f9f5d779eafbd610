package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Imaginer is a [Predictor] that also knows every outcome of a move, with its
// chance. With one, a [Decider] weighs chances and costs. A [*Memory] is one.
type Imaginer interface {
	Predictor
	// Imagine returns the situations that lie ahead, the nearest first, or none if it knows
	// no chances after all. It may overwrite reuse, which is nil or one of its earlier results.
	Imagine(query Query, reuse []Imagined) ([]Imagined, error)
}

// Query says where an [Imaginer] starts, and where it stops.
type Query struct {
	// Reading is what the agent perceives now.
	Reading []string
	// Expected is where its last move should have led, if that is known.
	// Only the features, variants and chances count.
	Expected []Imagined
	// No move is followed from a later situation that has all of Goal, or any of Avoid.
	Goal, Avoid []string
	// Limit is the most situations to imagine, beyond those that the agent may be in.
	Limit int
}

// Imagined is a situation that the agent may be in, or may reach.
type Imagined struct {
	// ID is the same whenever the same situation and variant are meant.
	ID       uint64
	Features []string
	// Variant tells apart places that look alike. It is 0 if nothing does.
	Variant int
	// Chance is the chance that the agent is there now.
	Chance float64
	// Moves has a prospect for each activity, or none if the situation was not followed.
	Moves []Prospect
}

// Prospect is all that is expected of one activity in one situation.
type Prospect struct {
	// Failure is its chance, and Branches are the other outcomes that there was room for.
	Failure  float64
	Branches []Branch
	// Cases counts the situations that bear out the least proven of its laws. Where no law applies,
	// it counts the first few in which the activity was tried with the least tried of the features.
	Cases int
	// Tries counts the first 16 in this very situation, and Idle the steps since the last.
	Tries, Idle int
}

// Branch is an outcome, as the index of an imagined situation.
type Branch struct {
	To     int
	Chance float64
}

// Imagine implements [Imaginer]. Under the [Paper] rule it returns nothing.
func (m *Memory) Imagine(query Query, reuse []Imagined) ([]Imagined, error) {
	imaginer, ok := m.network.(network.Imaginer)
	if !ok {
		return nil, nil
	}
	if m.imagination == nil {
		m.imagination = imaginer.NewImagination()
	}
	reading, unknown, err := m.vocabulary.encode(m.before, query.Reading)
	if err != nil {
		return nil, err
	}
	starts := m.imagination.Begin(reading, m.encodeExpected(query.Expected))
	outlook := reuse[:0]
	for {
		for state := len(outlook); state < m.imagination.Count(); state++ {
			outlook = extend(outlook)
			m.describeState(state, &outlook[state])
		}
		state := m.imagination.Next()
		if state < 0 {
			return outlook, nil
		}
		here, isStart := &outlook[state], state < len(starts)
		if isStart {
			here.Chance = starts[state].Chance
			here.Features = m.vocabulary.appendUnknown(here.Features, query.Reading, unknown)
		}
		if isStart || !label.HasAny(here.Features, query.Avoid) && !isGoal(here.Features, query.Goal) {
			m.followState(state, here, max(query.Limit, 0)+len(starts), isStart && unknown > 0)
		}
	}
}

// countStarts counts the situations that the agent may be in, which come first.
func countStarts(outlook []Imagined) (count int) {
	for count < len(outlook) && outlook[count].Chance > 0 {
		count++
	}
	return count
}

func isGoal(situation, goal []string) bool { return len(goal) > 0 && label.HasAll(situation, goal) }

// extend adds an element, which keeps the buffers that it had in an earlier use.
func extend[T any](list []T) []T { return slices.Grow(list, 1)[:len(list)+1] }

func (m *Memory) encodeExpected(expected []Imagined) []network.Expectation {
	m.expected = m.expected[:0]
	for _, e := range expected {
		if !(e.Chance > 0 && e.Chance <= 1) {
			continue
		}
		m.expected = extend(m.expected)
		encoded := &m.expected[len(m.expected)-1]
		*encoded = network.Expectation{Features: encoded.Features[:0], Variant: e.Variant, Chance: e.Chance}
		for _, name := range e.Features {
			if neuron, known := m.vocabulary.neurons[name]; known {
				encoded.Features = append(encoded.Features, neuron)
			}
		}
	}
	return m.expected
}

func (m *Memory) describeState(state int, here *Imagined) {
	id, neurons, variant := m.imagination.State(state)
	*here = Imagined{ID: id, Features: here.Features[:0], Variant: variant, Moves: here.Moves[:0]}
	for _, neuron := range neurons {
		if name, ok := m.vocabulary.label(neuron); ok {
			here.Features = append(here.Features, name)
		}
	}
}

// followState fills in the moves. A situation with a label that the memory lacks is new, whatever it resembles.
func (m *Memory) followState(state int, here *Imagined, limit int, isNew bool) {
	count := len(m.config.Activities)
	here.Moves = slices.Grow(here.Moves, count)[:count]
	for activity := range here.Moves {
		move, p := m.imagination.Move(state, activity, limit), &here.Moves[activity]
		*p = Prospect{move.Failure, p.Branches[:0], move.Cases, move.Tries, move.Idle}
		if isNew {
			p.Tries, p.Idle = 0, 0
		}
		for _, b := range move.Branches {
			p.Branches = append(p.Branches, Branch{b.State, b.Chance})
		}
	}
}
