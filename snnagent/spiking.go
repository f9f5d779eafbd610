package snnagent

import (
	"errors"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
	"github.com/snn-agent/snn-ros/snnagent/internal/spiking"
)

// SpikingNetwork is the laws of an [Evidence] memory as a chain of layers of integrate-and-fire neurons. It does not learn.
//
// The inputs are Labels and then Activities. A question is one spike on each label that holds, and on one activity. The last
// layer has a neuron for each label, which fires if that is in the likeliest next situation, and then one for Failure.
type SpikingNetwork struct {
	Labels     []string          `json:"labels"`
	Activities []string          `json:"activities"`
	Layers     [][]SpikingNeuron `json:"layers"`
	// The network has given the answer of [Memory.Predict] to Agreed of so many Questions. They are
	// drawn from the situations of the stored experiences, as the sensors gave them, with any activity.
	Questions int `json:"questions"`
	Agreed    int `json:"agreed"`
	// LeftOut says in words what [Memory.Predict] does and the network does not.
	LeftOut []string `json:"left_out"`
}

// SpikingNeuron fires if the Weights of its Sources that fire add up to at least its Threshold. It fires at most once in a question.
type SpikingNeuron = spiking.Neuron

// ExportSpiking compiles the laws of an [Evidence] memory without objects, and measures how well the result agrees with it.
func (m *Memory) ExportSpiking() (SpikingNetwork, error) {
	learner, ok := m.network.(*evidence.Learner)
	switch {
	case m.objects != nil:
		return SpikingNetwork{}, errors.New("its activities take objects, and a law with variables cannot be wired to fixed neurons")
	case !ok:
		return SpikingNetwork{}, errors.New("only the laws of evidence are compiled, and it has the plasticity paper, which is a spiking network already")
	}
	n := SpikingNetwork{Labels: []string{}, Activities: m.config.ActivityNames(), LeftOut: leftOut(learner)}
	for _, w := range m.vocabulary.words {
		n.Labels = append(n.Labels, w.Label)
	}
	source := learner.SpikingSource(n.Labels)
	source.Names = map[int]string{}
	for _, l := range m.Laws() {
		for _, neuron := range l.Neurons {
			source.Names[neuron] = strings.TrimPrefix(source.Names[neuron]+"; "+l.String(), "; ")
		}
	}
	n.Layers = spiking.Compile(source)
	return n, m.measure(&n)
}

func leftOut(learner *evidence.Learner) []string {
	list := []string{
		"learning, and so any change of the laws",
		"chances: it gives only the likeliest outcome, and may give another where several are close",
		"labels that the memory does not hold, and the completion of a partial situation",
	}
	if learner.CleansReadings() {
		list = append(list, "the cleaning of readings, which this memory does as it has found its sensors faulty")
	}
	for _, l := range learner.Model().All() {
		if l.Kind == law.Exact && l.Place != 0 {
			return append(list, "history, by which this memory tells apart places that look alike")
		}
	}
	return list
}

// measure puts the same questions to the network and to the memory.
func (m *Memory) measure(n *SpikingNetwork) error {
	const most = 1000
	stored, rng := slices.Collect(m.Experiences()), random.New(0, random.Evaluation, 0)
	left := len(stored) * len(n.Activities)
	for _, e := range stored {
		for _, activity := range n.Activities {
			if rng.IntN(left) < most-n.Questions { // selection sampling
				p, err := m.Predict(e.Before, activity)
				if err != nil {
					return err
				}
				n.Questions++
				if features, fails := n.answer(e.Before, activity); fails == p.Fails && label.Key(features) == label.Key(p.Features) {
					n.Agreed++
				}
			}
			left--
		}
	}
	return nil
}

func (n *SpikingNetwork) answer(situation []string, activity string) (features []string, fails bool) {
	var inputs []bool
	for _, name := range n.Labels {
		inputs = append(inputs, slices.Contains(situation, name))
	}
	for _, name := range n.Activities {
		inputs = append(inputs, name == activity)
	}
	outputs := spiking.Run(n.Layers, inputs)
	for i, name := range n.Labels {
		if outputs[i] {
			features = append(features, name)
		}
	}
	return features, outputs[len(n.Labels)]
}
