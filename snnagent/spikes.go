package snnagent

import (
	"errors"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/paper"
)

// Neuron is one of the [Paper] rule's.
type Neuron struct {
	// Layer is L for features, M for motor features, O for concepts, A for laws, or Failure.
	Layer string `json:"layer"`
	// Number counts from 0 in the layer.
	Number int `json:"number"`
	// Label is what an L-neuron or an M-neuron stands for, if it has a meaning.
	Label string `json:"label,omitempty"`
}

// Spike is one firing of a neuron.
type Spike struct {
	Neuron `json:"neuron"`
	// Tick orders the spikes of one prediction or step, from 0. The rule has no finer time.
	Tick int `json:"tick"`
	// Learning means that the spike follows the move, and is no part of its prediction.
	Learning bool `json:"learning"`
}

// Connection is all the synapses from one neuron on one compartment of another. Each weighs 1.
type Connection struct {
	From Neuron `json:"from"`
	To   Neuron `json:"to"`
	// Compartment is 0 on an O-neuron. On an A-neuron it is 1 for the situation, 2 for the activity and 3 for the outcome.
	Compartment int `json:"compartment"`
	Weight      int `json:"weight"`
}

// Spikes gives those by which the [Paper] rule makes a prediction.
func (m *Memory) Spikes(situation []string, activity string) ([]Spike, error) {
	n, err := m.paperNetwork()
	if err != nil {
		return nil, err
	}
	neurons, _, index, err := m.encodeMove(situation, activity)
	if err != nil {
		return nil, err
	}
	return m.appendSpikes(nil, n.QuerySpikes(neurons, index), false), nil
}

// OnSpikes has [Memory.Learn] give a listener the spikes of each step under the [Paper] rule: those of
// predicting the move that was made, and then those of learning it. That changes no result. Nil ends it.
func (m *Memory) OnSpikes(listener func([]Spike)) error {
	_, err := m.paperNetwork()
	if err == nil {
		m.onSpikes = listener
	}
	return err
}

// Connections reads out the weights of the [Paper] rule that are not 0.
func (m *Memory) Connections() ([]Connection, error) {
	n, err := m.paperNetwork()
	if err != nil {
		return nil, err
	}
	var all []Connection
	for _, c := range n.Connections() {
		all = append(all, Connection{m.neuron(c.From, c.Source), m.neuron(c.To, c.Target), c.Compartment, c.Weight})
	}
	return all, nil
}

func (m *Memory) paperNetwork() (*paper.Network, error) {
	n, ok := m.network.(*paper.Network)
	if !ok {
		return nil, errors.New("only the plasticity paper has spikes and synapses; evidence counts")
	}
	return n, nil
}

// learnAloud is the network's Learn, for a listener.
func (m *Memory) learnAloud(e network.Experience) {
	n, _ := m.paperNetwork() // or there would be no listener
	spikes := m.appendSpikes(nil, n.QuerySpikes(e.Before, e.Activity), false)
	n.Learn(e)
	m.onSpikes(m.appendSpikes(spikes, n.LessonSpikes(e.Failed, e.After), true))
}

// appendSpikes lets the further ones begin after the last.
func (m *Memory) appendSpikes(spikes []Spike, further []paper.Spike, learning bool) []Spike {
	start := 0
	if len(spikes) > 0 {
		start = spikes[len(spikes)-1].Tick + 1
	}
	for _, s := range further {
		spikes = append(spikes, Spike{m.neuron(s.Layer, s.Neuron), start + s.Tick, learning})
	}
	return spikes
}

func (m *Memory) neuron(layer paper.Layer, number int) Neuron {
	n := Neuron{Layer: string(layer), Number: number}
	switch layer {
	case paper.Features:
		n.Label, _ = m.vocabulary.label(number)
	case paper.Motors:
		n.Label = m.motorNames[number]
	}
	return n
}
