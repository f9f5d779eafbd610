// Package testworld has small worlds of the kinds that public benchmarks use, and an exam for an
// agent in them, so that the tests need only Go. docs/measurements.md has the protocol.
package testworld

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// World is a table of all states and moves.
type World struct {
	Activities []string
	States     []State
	// Starts are the states in which a walk to a goal may begin.
	Starts []int
	Goal   func(start int, rng *rand.Rand) []string
	Avoid  []string
	// MoveLimit ends a walk.
	MoveLimit int
	// FavourLegal makes half of the random moves ones that change something.
	FavourLegal bool
	Sensors
}

// State is a true situation. Several may have the same labels.
type State struct {
	Labels []string // sorted
	// Moves gives the outcomes of each activity. A state that ends an episode has none.
	Moves [][]Outcome
}

// Outcome is a state and its chance.
type Outcome struct {
	State  int
	Chance float64
}

// Sensors have a chance of missing each label and of seeing each other one, and add labels that are there half the time.
type Sensors struct {
	Missed, False float64
	Blinking      int

	vocabulary []string
}

const blinking = "blink-"

// With returns the world with other sensors.
func (w World) With(sensors Sensors) World {
	all := map[string]bool{}
	for _, s := range w.States {
		for _, name := range s.Labels {
			all[name] = true
		}
	}
	w.Sensors = sensors
	w.vocabulary = slices.Sorted(maps.Keys(all))
	return w
}

// Without returns the world less the labels that have some prefix.
func (w World) Without(prefix string) World {
	w.States = slices.Clone(w.States)
	for i, s := range w.States {
		w.States[i].Labels = slices.DeleteFunc(slices.Clone(s.Labels), func(name string) bool { return strings.HasPrefix(name, prefix) })
	}
	return w
}

// Read returns what the sensors make of a state.
func (w *World) Read(state int, rng *rand.Rand) (reading []string) {
	truth := w.States[state].Labels
	if w.vocabulary == nil {
		return truth
	}
	for _, name := range w.vocabulary {
		if holds := slices.Contains(truth, name); holds && rng.Float64() >= w.Missed || !holds && rng.Float64() < w.False {
			reading = append(reading, name)
		}
	}
	for i := range w.Blinking {
		if rng.IntN(2) == 0 {
			reading = append(reading, blinking+strconv.Itoa(i))
		}
	}
	return reading
}

func meaningful(labels []string) []string {
	return slices.DeleteFunc(label.Set(labels), func(name string) bool { return strings.HasPrefix(name, blinking) })
}

// Step draws the outcome of a move.
func (w *World) Step(state, activity int, rng *rand.Rand) int {
	draw, outcomes := rng.Float64(), w.States[state].Moves[activity]
	for _, o := range outcomes {
		draw -= o.Chance
		if draw < 0 {
			return o.State
		}
	}
	return outcomes[0].State
}

func (w *World) anyState(rng *rand.Rand) int {
	for {
		if state := rng.IntN(len(w.States)); w.States[state].Moves != nil {
			return state
		}
	}
}

func (w *World) anyActivity(state int, rng *rand.Rand) int {
	wantLegal := rng.IntN(2) == 0
	for {
		activity := rng.IntN(len(w.Activities))
		if legal := w.States[state].Moves[activity][0].State != state; !w.FavourLegal || legal == wantLegal {
			return activity
		}
	}
}

// laws are a world as its own kind of state has it.
type laws[S comparable] struct {
	labels func(S) []string
	// next returns the equally likely outcomes of an activity, or none if the state is an end.
	next func(s S, activity int) []S
}

// tabulate follows all moves from the starts.
func (l laws[S]) tabulate(w World, starts []S) World {
	var states []S
	numbers := map[S]int{}
	number := func(s S) int {
		if _, known := numbers[s]; !known {
			numbers[s], states = len(states), append(states, s)
		}
		return numbers[s]
	}
	for _, s := range starts {
		w.Starts = append(w.Starts, number(s))
	}
	for i := 0; i < len(states); i++ { //nolint:intrange // the states grow meanwhile
		state := State{Labels: label.Set(l.labels(states[i]))}
		for activity := range w.Activities {
			var outcomes []Outcome
			draws := l.next(states[i], activity)
			for _, s := range draws {
				to := number(s)
				if !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.State == to }) {
					outcomes = append(outcomes, Outcome{State: to})
				}
				outcomes[slices.IndexFunc(outcomes, func(o Outcome) bool { return o.State == to })].Chance += 1 / float64(len(draws))
			}
			if outcomes != nil {
				state.Moves = append(state.Moves, outcomes)
			}
		}
		w.States = append(w.States, state)
	}
	return w
}

func always(goal ...string) func(int, *rand.Rand) []string {
	return func(int, *rand.Rand) []string { return goal }
}
