package snnagent

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Concept is an object concept: features that occur together.
type Concept struct {
	Features []string `json:"features"`
	// Weights gives each feature's share of the concept's synapses.
	Weights []float64 `json:"weights"`
	// Strength is from 0 to 1. It and the weights are those of the strongest neuron.
	Strength float64 `json:"strength"`
	// Neurons are the O-neurons that hold the concept.
	Neurons []int `json:"neurons"`
}

func (c Concept) String() string { return label.Bracket(c.Features) }

// Law is an action concept: where the premise holds, a motor activity has an outcome.
type Law struct {
	Premise []string `json:"premise"`
	// Unless are features that must be absent.
	Unless []string `json:"unless"`
	// Exact means that the premise must be the whole situation. Such a law overrules the others.
	Exact bool `json:"exact"`
	// Motor is an activity's name, or features that several activities share.
	Motor   []string `json:"motor"`
	Fails   bool     `json:"fails"`
	Outcome []string `json:"outcome"`
	// Removes are the features that the move takes away. Under [Evidence] all others stay.
	Removes []string `json:"removes,omitempty"`
	// Derived means that the outcome follows wherever the premise holds after a move. Motor then has every activity.
	Derived bool `json:"derived,omitempty"`
	// Variant counts from 1 the look-alike places that an exact law is confined to, or is 0.
	Variant int `json:"variant,omitempty"`
	// Held of Tried is how often the law has come true. The [Paper] rule does not count that.
	Held  int `json:"held,omitempty"`
	Tried int `json:"tried,omitempty"`
	// Told means that it comes of a law that was told, and Mended that experience has changed that.
	Told   bool `json:"told,omitempty"`
	Mended bool `json:"mended,omitempty"`
	// Strength is from 0 to 1, and is that of the strongest neuron.
	Strength float64 `json:"strength"`
	// Neurons are the A-neurons that hold the law.
	Neurons []int `json:"neurons"`
}

// String reads like "[NorthWall] + N -> Failure", "[Key, not Dark] + E -> [Open, not Shut]" or
// "exactly [#7, KO] + N -> [#8, OK]". A derived one reads like "[col=1, row=1] => [tile=hole]".
func (l Law) String() string {
	return lawtext.Law{
		Premise: l.Premise, Unless: l.Unless, Exact: l.Exact, Place: l.Variant, Derived: l.Derived,
		Activity: strings.Join(l.Motor, " "), Fails: l.Fails, Outcome: l.Outcome, Removes: l.Removes,
	}.String()
}

// conditions orders laws by generality. An exact one also asks that all else be absent.
func (l Law) conditions() int {
	if l.Exact {
		return math.MaxInt32/2 + len(l.Premise)
	}
	return len(l.Premise) + len(l.Unless)
}

// rarity is 1 for a law that has held at most half the time, and else 0.
func (l Law) rarity() int {
	if l.Tried > 0 && 2*l.Held <= l.Tried {
		return 1
	}
	return 0
}

// Concepts reads the object concepts out of the synapses, the most general first.
func (m *Memory) Concepts() []Concept {
	concepts, places := []Concept{}, map[string]int{}
	if m.objects != nil {
		return concepts
	}
	for _, held := range m.network.Concepts() {
		concept := Concept{Features: m.vocabulary.labels(held.Features), Strength: held.Strength, Neurons: []int{held.Neuron}}
		if len(concept.Features) == 0 {
			continue
		}
		for _, name := range concept.Features {
			concept.Weights = append(concept.Weights, held.Weights[slices.Index(held.Features, m.vocabulary.neurons[name])])
		}
		key := fmt.Sprintf("%q", concept.Features)
		place, seen := places[key]
		if !seen {
			places[key], concepts = len(concepts), append(concepts, concept)
			continue
		}
		same := &concepts[place]
		same.Neurons = append(same.Neurons, held.Neuron)
		if concept.Strength > same.Strength {
			same.Strength, same.Weights = concept.Strength, concept.Weights
		}
	}
	slices.SortFunc(concepts, func(a, b Concept) int {
		return cmp.Or(len(a.Features)-len(b.Features), len(b.Neurons)-len(a.Neurons), slices.Compare(a.Features, b.Features))
	})
	return concepts
}

// Laws reads the action laws out of the synapses, the most general first.
// Those that have held at most half the time come after the others.
func (m *Memory) Laws() []Law {
	laws := []Law{}
	if m.objects != nil {
		laws = append(laws, slices.Concat(m.lawsWithVariables()...)...)
	} else {
		laws = m.nameLaws(m.network.Laws())
	}
	slices.SortStableFunc(laws, func(a, b Law) int {
		return cmp.Or(a.rarity()-b.rarity(), a.conditions()-b.conditions(), len(b.Neurons)-len(a.Neurons), cmp.Compare(b.Strength, a.Strength))
	})
	return laws
}

// Explain returns the laws behind a prediction, the most influential first.
func (m *Memory) Explain(situation []string, activity string) ([]Law, error) {
	if m.objects != nil {
		return m.explainMove(situation, activity)
	}
	neurons, _, index, err := m.encodeMove(situation, activity)
	if err != nil {
		return nil, err
	}
	return m.nameLaws(m.network.Explain(neurons, index)), nil
}

// nameLaws puts laws into words, and joins those that then say the same.
func (m *Memory) nameLaws(held []network.Law) []Law {
	laws, places := []Law{}, map[string]int{}
	for _, h := range held {
		law := Law{
			Premise: m.vocabulary.labels(h.Premise), Unless: m.vocabulary.labels(h.Unless), Exact: h.Exact,
			Motor: m.nameMotor(h.Motor), Fails: h.Fails, Outcome: m.vocabulary.labels(h.Outcome),
			Derived: h.Derived, Variant: h.Variant, Held: h.Held, Tried: h.Tried,
		}
		if len(h.Removes) > 0 {
			law.Removes = m.vocabulary.labels(h.Removes)
		}
		if law.Derived {
			law.Motor = slices.Clone(m.motorNames[:len(m.config.Activities)])
		}
		if !law.Fails && len(law.Outcome)+len(law.Removes) == 0 {
			continue
		}
		key := fmt.Sprintf("%q%q%t%d%q%q%q", law.Premise, law.Unless, law.Exact, law.Variant, law.Motor, law.Outcome, law.Removes)
		if _, seen := places[key]; !seen {
			places[key], laws = len(laws), append(laws, law)
		}
		same := &laws[places[key]]
		if h.Told > 0 && m.told != nil {
			m.markTold(same, h.Told)
		}
		same.Strength, same.Neurons = max(same.Strength, h.Strength), append(same.Neurons, h.Neuron)
	}
	return laws
}

// nameMotor leaves out shared features if there is an activity, which implies them.
func (m *Memory) nameMotor(neurons []int) []string {
	isActivity := func(neuron int) bool { return neuron < len(m.config.Activities) }
	particular, names := slices.ContainsFunc(neurons, isActivity), []string{}
	for _, neuron := range neurons {
		if isActivity(neuron) || !particular {
			names = append(names, m.motorNames[neuron])
		}
	}
	return names
}

// Ages gives the steps since each O-neuron and each A-neuron last fired: 1 for
// the last step, and 0 for a neuron that is still unused.
func (m *Memory) Ages() (objects, actions []int) {
	if m.objects != nil {
		return make([]int, m.config.ObjectNeurons), m.agesOfLaws()
	}
	return m.network.Ages()
}
