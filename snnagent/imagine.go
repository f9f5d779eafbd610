package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// imagination is the [world] of a memory's laws, in which states come to be as a search meets them.
type imagination struct {
	*plan.Laws
	memory   *Memory
	modeller network.Modeller
	begins   []plan.Branch
	target   target

	// No state has the labels of the reading that are set aside, nor the strangers, which the memory does not hold.
	// They hold in the starts. Later only the lasting ones do, and the strangers while each move keeps them.
	aside, lasting       set.Set
	strangers, travelers []string
	dropsStrangers       func(set.Set, int) bool

	// working space
	neurons         []int
	prediction      Prediction
	reading, labels set.Set
	expected        []network.Belief
	situations      set.List
	listed          []listing // by state
	queue           []int
}

// begin finds where the agent may be. It returns false if the memory knows no chances.
func (w *imagination) begin(m *Memory, query Query) (bool, error) {
	modeller, ok := m.network.(network.Modeller)
	if !ok {
		return false, nil
	}
	if w.modeller != modeller {
		w.Laws, w.modeller = plan.NewLaws(modeller.Model(), modeller), modeller
		w.dropsStrangers = func(_ set.Set, activity int) bool { return !modeller.KeepsTheRest(activity) }
	}
	reading, unknown, err := m.encodeQuestion(query.Reading)
	if err != nil {
		return false, err
	}
	w.memory, w.neurons, w.reading = m, append(w.neurons[:0], reading...), set.FromInts(w.reading, reading)
	w.locate(query.Expected)
	w.reading = w.reading.Without(set.Label(m.config.FeatureNeurons)) // which stands for the strangers
	w.Avoid = w.encode(query.Avoid, w.Avoid)
	w.carry(m.vocabulary.appendUnknown(w.strangers[:0], query.Reading, unknown), query.Avoid)
	w.target.read(query.Goal, query.Reading, m)
	w.aim()
	return true, nil
}

// encode leaves out the strangers.
func (w *imagination) encode(names []string, into set.Set) set.Set {
	into = into[:0]
	for _, name := range names {
		if neuron, known := w.memory.vocabulary.neurons[name]; known {
			into = append(into, set.Label(neuron))
		}
	}
	return into.Sorted()
}

func (w *imagination) locate(expected []Imagined) {
	w.Reset()
	w.situations.Reset()
	w.expected, w.begins = w.expected[:0], w.begins[:0]
	for _, e := range expected {
		if e.Chance > 0 && e.Chance <= 1 {
			w.labels = w.encode(e.Features, w.labels)
			w.expected = append(w.expected, network.Belief{State: law.State{Labels: w.situations.Add(w.labels), Place: e.Variant}, Chance: e.Chance})
		}
	}
	for _, b := range w.modeller.Locate(w.reading, w.expected) {
		w.begins = append(w.begins, plan.Branch{State: w.Number(b.State), Chance: b.Chance})
	}
}

// carry sorts out the labels that no state has. What is avoided is not taken along, as no plan could then be made.
func (w *imagination) carry(strangers, avoid []string) {
	w.aside, w.lasting, w.strangers = w.aside[:0], w.lasting[:0], strangers
	for _, label := range w.reading {
		aside, lasts := w.modeller.IsAside(label)
		if aside {
			w.aside = append(w.aside, label)
		}
		if lasts && !w.Avoid.Has(label) {
			w.lasting = append(w.lasting, label)
		}
	}
	w.travelers = slices.DeleteFunc(append(w.travelers[:0], strangers...), func(name string) bool { return slices.Contains(avoid, name) })
}

// aim leaves no goal if it needs a stranger that the agent does not have. One that it has must be kept all the way.
// Nor is there a goal if it must be rid of a label that no law can take away.
func (w *imagination) aim() {
	goal := &w.Goal
	goal.Present, goal.Absent, w.Forbids = w.encode(w.target.wanted, goal.Present), w.encode(w.target.unwanted, goal.Absent), nil
	goal.Present = goal.Present.Minus(w.lasting, goal.Present)
	possible := !goal.Absent.Meets(w.lasting) && !label.HasAny(w.strangers, w.target.unwanted)
	for _, name := range w.target.wanted {
		if _, known := w.memory.vocabulary.neurons[name]; !known {
			w.Forbids, possible = w.dropsStrangers, possible && slices.Contains(w.strangers, name)
		}
	}
	if !possible {
		goal.Present, goal.Absent = goal.Present[:0], goal.Absent[:0]
	}
}

// predict is [Memory.Predict] for the reading. It overwrites its last result.
func (w *imagination) predict(activity int) Prediction {
	w.memory.predict(w.neurons, w.strangers, activity, &w.prediction)
	return w.prediction
}

func (w *imagination) starts() []plan.Branch { return w.begins }

func (w *imagination) isCutShort() bool { return false }

func (w *imagination) keepsStrangers(activity int) bool { return w.modeller.KeepsTheRest(activity) }

func (w *imagination) describe(state int, withStrangers bool, into *Imagined) {
	s, shown, strangers := w.State(state), w.lasting, w.travelers
	if state < len(w.begins) {
		shown, strangers = w.aside, w.strangers
	}
	*into = Imagined{ID: w.ID(state), Features: into.Features[:0], Variant: s.Place}
	w.labels = s.Labels.Copy(w.labels).With(shown...)
	for _, neuron := range w.labels {
		if name, ok := w.memory.vocabulary.label(int(neuron)); ok {
			into.Features = append(into.Features, name)
		}
	}
	if withStrangers {
		into.Features = append(into.Features, strangers...)
	}
}

func (w *imagination) find(s *Imagined) int {
	w.labels = slices.DeleteFunc(w.encode(s.Features, w.labels), func(label set.Label) bool {
		aside, _ := w.modeller.IsAside(label)
		return aside
	})
	if state := (law.State{Labels: w.labels, Place: s.Variant}); uint64(state.Key()) == s.ID {
		return w.Number(state)
	}
	return -1
}

// Move takes a start with a stranger for a new situation, whatever it resembles.
func (w *imagination) Move(state, activity int) *plan.Move {
	const mostTries = 16 // as [Prospect] says
	m := w.Laws.Move(state, activity)
	if m.Tries = min(m.Tries, mostTries); state < len(w.begins) && len(w.strangers) > 0 {
		m.Tries, m.Idle = 0, 0
	}
	return m
}

// Imagine implements [Imaginer]. Under the [Paper] rule, and with objects, it returns nothing.
func (m *Memory) Imagine(query Query, reuse []Imagined) ([]Imagined, error) {
	if knowsChances, err := m.imagination.begin(m, query); !knowsChances {
		return nil, err
	}
	return m.imagination.list(query, reuse[:0]), nil
}

// listing is what has become of a state in a list of all that lies ahead.
type listing struct {
	index                         int
	listed, queued, withStrangers bool
}

// list goes breadth first.
func (w *imagination) list(query Query, all []Imagined) []Imagined {
	w.listed, w.queue = w.listed[:0], w.queue[:0]
	limit := max(query.Limit, 0) + len(w.begins)
	// add returns a state's index, or -1 if there is no room.
	add := func(state int, follow, withStrangers bool) int {
		for len(w.listed) <= state {
			w.listed = append(w.listed, listing{index: -1})
		}
		l := &w.listed[state]
		if !l.listed && len(all) < limit {
			*l = listing{index: len(all), listed: true, withStrangers: withStrangers}
			all = extend(all)
			moves := all[l.index].Moves[:0]
			w.describe(state, withStrangers, &all[l.index])
			all[l.index].Moves = moves
		}
		if l.listed && !l.queued && follow {
			l.queued, w.queue = true, append(w.queue, state)
		}
		return l.index
	}
	for _, start := range w.begins {
		index := add(start.State, true, true)
		all[index].Chance = start.Chance
	}
	for next := 0; next < len(w.queue); next++ { //nolint:intrange // the queue grows meanwhile
		state := w.queue[next]
		from := w.listed[state]
		if _, harmful := w.Judge(state); next >= len(w.begins) && (harmful || w.target.holds(all[from.index].Features)) {
			continue
		}
		moves := all[from.index].Moves
		for activity := range w.memory.config.Activities {
			moves = extend(moves)
			move, p := w.Move(state, activity), &moves[activity]
			*p = Prospect{move.Failure, p.Branches[:0], move.Cases, move.Tries, move.Idle}
			for _, o := range move.Outcomes {
				if to := add(o.State, plan.IsWorthFollowing(w, state, move, o), from.withStrangers && w.keepsStrangers(activity)); to >= 0 {
					p.Branches = append(p.Branches, Branch{to, o.Chance})
				}
			}
		}
		all[from.index].Moves = moves
	}
	return all
}
