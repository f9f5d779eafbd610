package snnagent

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
)

// Memory is the agent's semantic memory. Its size is fixed, but for [Memory.Grow].
//
// A situation is a set of labels, in any order. No query or read-out
// affects what a memory learns or predicts later.
type Memory struct {
	config Config
	// It has objects if some activity takes them, and else a network.
	objects *objects.Learner
	network network.Network
	// told mends the laws that a memory without objects was told, if it was told any.
	told       *objects.Learner
	vocabulary vocabulary
	motorNames []string // by M-neuron
	steps      uint64
	notes      map[string]string
	// lostLabel is the last step at which a label that was not fleeting had to give way.
	lostLabel uint64
	onSpikes  func([]Spike)

	// working space
	recycler      recycler
	before, after []int
	imagination   imagination
}

// Experience is one step of the agent.
type Experience struct {
	Before   []string
	Activity string
	// Failed means that the activity was tried and the agent is where it was.
	Failed bool
	// After is not learned if Failed. With objects it then shows the faults of the sensors, unless it is empty.
	After []string
}

// NewMemory returns a memory that knows nothing.
func NewMemory(config Config, seed uint64) (*Memory, error) {
	return newMemory(config, seed, slices.ContainsFunc(config.ActivityNames(), label.TakesObjects))
}

func newMemory(config Config, seed uint64, hasObjects bool) (*Memory, error) {
	config = config.clone()
	if err := config.check(); err != nil {
		return nil, err
	}
	if hasObjects {
		return newObjectMemory(config)
	}
	motorNames, activities := config.motorLayer()
	shape := network.Shape{
		Features:      config.FeatureNeurons,
		MotorFeatures: len(motorNames),
		Objects:       config.ObjectNeurons,
		Actions:       config.ActionNeurons,
		Activities:    activities,
	}
	return &Memory{
		config:     config,
		network:    rules[config.Plasticity](config, shape, seed),
		vocabulary: newVocabulary(config.FeatureNeurons),
		motorNames: motorNames,
		notes:      map[string]string{},
		before:     make([]int, 0, config.FeatureNeurons),
		after:      make([]int, 0, config.FeatureNeurons),
	}, nil
}

// Config returns a copy of the memory's configuration.
func (m *Memory) Config() Config { return m.config.clone() }

// Steps counts the experiences learned.
func (m *Memory) Steps() uint64 { return m.steps }

// Vocabulary returns the labels that the memory holds, sorted. With objects it has their signatures, such as lies(?,?).
func (m *Memory) Vocabulary() []string {
	if m.objects != nil {
		return m.signatures()
	}
	return slices.Sorted(maps.Keys(m.vocabulary.neurons))
}

// Learn learns one experience. After an error the memory is as it was.
// Without objects, it allocates only for a label that is new.
func (m *Memory) Learn(e Experience) error {
	if m.objects != nil {
		err := m.objects.Learn(e.Before, e.Activity, e.Failed, e.After)
		m.steps = uint64(m.objects.Steps)
		return err
	}
	activity, err := m.activity(e.Activity)
	if err != nil {
		return err
	}
	if e.Failed {
		e.After = nil
	}
	before, newBefore, err := m.vocabulary.encode(m.before, e.Before)
	if err != nil {
		return fmt.Errorf("before the move: %w", err)
	}
	after, newAfter, err := m.vocabulary.encode(m.after, e.After)
	if err != nil {
		return fmt.Errorf("after the move: %w", err)
	}

	if m.told != nil && newBefore+newAfter > 0 {
		m.spareTold()
	}
	m.steps++
	m.vocabulary.touch(before, m.steps)
	m.vocabulary.touch(after, m.steps)
	if newBefore+newAfter > 0 {
		before, after = m.admit(before[:0], e.Before), m.admit(after[:0], e.After)
	}
	if encoded := (network.Experience{Before: before, Activity: activity, Failed: e.Failed, After: after}); m.onSpikes == nil {
		m.network.Learn(encoded)
	} else {
		m.learnAloud(encoded)
	}
	if m.told != nil {
		version := m.told.Version()
		if m.mend(e, func(int) bool { return true }); m.told.Version() != version || newBefore+newAfter > 0 {
			m.giveTold()
		}
	}
	return nil
}

// BeginEpisode says that the next experience does not follow on the last one.
// Without it, the memory assumes that it does if it starts where that one ended.
func (m *Memory) BeginEpisode() {
	if modeller, ok := m.network.(network.Modeller); ok {
		modeller.BeginEpisode()
	}
}

// admit encodes a situation, giving its new labels neurons. It takes them in
// sorted order, so that the order in which they were listed has no effect.
func (m *Memory) admit(neurons []int, situation []string) []int {
	for _, name := range label.Set(situation) {
		neuron, known := m.vocabulary.neurons[name]
		if !known {
			var free bool
			if neuron, free = m.vocabulary.add(name, m.steps); !free {
				neuron = m.recycle()
				m.vocabulary.put(neuron, name, m.steps)
			}
			m.network.SetGroups(neuron, m.config.groupsOf(name))
		}
		neurons = append(neurons, neuron)
	}
	slices.Sort(neurons)
	return neurons
}

func (m *Memory) activity(name string) (int, error) {
	names := m.motorNames[:len(m.config.Activities)]
	index := slices.Index(names, name)
	if index < 0 {
		return 0, fmt.Errorf("there is no activity %.40q%s", name, suggest.Hint(name, names))
	}
	return index, nil
}

// Check returns the error that a situation would get, if any: a label is one
// line of at most 256 bytes, and there are at most half of FeatureNeurons.
// With objects each must be a sound atom, and there are at most 20,000, about 2,000 objects.
func (m *Memory) Check(situation []string) error {
	if m.objects != nil {
		_, err := m.objects.Read(situation)
		return err
	}
	_, _, err := m.vocabulary.encode(m.before, situation)
	return err
}
