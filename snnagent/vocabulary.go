package snnagent

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// vocabulary says which label each L-neuron stands for.
type vocabulary struct {
	words    []word // by neuron; those beyond it are free
	neurons  map[string]int
	capacity int
}

// word is part of the memory file's format.
type word struct {
	Label  string `json:"label"`
	UsedAt uint64 `json:"used_at"` // the last step that had it
}

func newVocabulary(capacity int) vocabulary {
	return vocabulary{make([]word, 0, capacity), make(map[string]int, capacity), capacity}
}

var errTooManyFeatures = errors.New("features at once are too many")

// encode appends the neurons of the known labels in order, without repeats,
// and counts the unknown labels.
func (v *vocabulary) encode(neurons []int, labels []string) (_ []int, unknown int, err error) {
	// Half, so that the two situations of one experience always fit together.
	if limit := v.capacity / 2; len(labels) > limit {
		return neurons, 0, fmt.Errorf("%d %w: the limit is %d, half of feature_neurons", len(labels), errTooManyFeatures, limit)
	}
	for _, name := range labels {
		if neuron, known := v.neurons[name]; known {
			neurons = append(neurons, neuron)
			continue
		}
		if err := label.Check(name); err != nil {
			return neurons, 0, err
		}
		unknown++
	}
	slices.Sort(neurons)
	return slices.Compact(neurons), unknown, nil
}

func (v *vocabulary) touch(neurons []int, step uint64) {
	for _, neuron := range neurons {
		v.words[neuron].UsedAt = step
	}
}

// add gives a label a free neuron, if there is one.
func (v *vocabulary) add(label string, step uint64) (neuron int, ok bool) {
	if len(v.words) == v.capacity {
		return 0, false
	}
	neuron, v.words = len(v.words), append(v.words, word{})
	v.put(neuron, label, step)
	return neuron, true
}

// put gives a neuron to a label, in place of any other.
func (v *vocabulary) put(neuron int, label string, step uint64) {
	delete(v.neurons, v.words[neuron].Label)
	label = strings.Clone(label) // it may be part of a large buffer
	v.words[neuron], v.neurons[label] = word{label, step}, neuron
}

// label is false for a neuron that is wired at random but has no meaning yet.
func (v *vocabulary) label(neuron int) (string, bool) {
	if neuron >= len(v.words) {
		return "", false
	}
	return v.words[neuron].Label, true
}

// labels returns the sorted labels of those neurons that have one.
func (v *vocabulary) labels(neurons []int) []string {
	labels := []string{}
	for _, neuron := range neurons {
		if label, ok := v.label(neuron); ok {
			labels = append(labels, label)
		}
	}
	slices.Sort(labels)
	return labels
}

// appendUnknown appends the labels that have no neuron, of which there are so many, sorted and without repeats.
func (v *vocabulary) appendUnknown(list, labels []string, unknown int) []string {
	if unknown == 0 {
		return list
	}
	for _, name := range label.Set(labels) {
		if _, known := v.neurons[name]; !known {
			list = append(list, name)
		}
	}
	return list
}
