package paper

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// A feature is part of a law if it is behind more than this share of a compartment's synapses.
const (
	// A-neurons compete closely, so a small part of the input decides which fire.
	premiseShare = 0.2
	// An activity's own feature shares its compartment with general ones.
	motorShare   = 0.2
	outcomeShare = 0.5
)

// Concepts implements [network.Network]. A concept is the features that a neuron
// can recall, and its strength the share of its synapses that they hold.
func (n *Network) Concepts() []network.Concept {
	var concepts []network.Concept
	for o := range n.shape.Objects {
		if concept := n.concept(o); n.objects.used(o) && len(concept.Features) > 0 {
			concepts = append(concepts, concept)
		}
	}
	return concepts
}

func (n *Network) concept(o int) network.Concept {
	concept, total := network.Concept{Neuron: o}, 0
	for _, l := range n.features.strong.of(o) {
		if int(l.source) != n.retired() {
			concept.Features = append(concept.Features, int(l.source))
			concept.Weights = append(concept.Weights, float64(l.weight)/float64(n.params.ObjectSynapses))
			total += int(l.weight)
		}
	}
	concept.Strength = float64(total) / float64(n.params.ObjectSynapses)
	return concept
}

// Laws implements [network.Network].
func (n *Network) Laws() []network.Law {
	var laws []network.Law
	for a := range n.shape.Actions {
		laws = n.appendLaw(laws, a)
	}
	return laws
}

// Explain implements [network.Network].
func (n *Network) Explain(situation []int, activity int) []network.Law {
	n.consider(situation)
	var laws []network.Law
	for _, a := range n.query(activity, &network.Outcome{}) {
		laws = n.appendLaw(laws, a.neuron)
	}
	return laws
}

// appendLaw reads out an A-neuron, unless its synapses agree on nothing. The
// strength is the mean share of the third compartment behind the outcome's features.
func (n *Network) appendLaw(laws []network.Law, a int) []network.Law {
	if !n.actions.used(a) {
		return laws
	}
	law, all := network.Law{Neuron: a}, float64(n.params.ActionSynapses)
	law.Premise, _ = n.featuresBehind(n.departs.incoming.of(a), premiseShare)
	for _, l := range n.motors.incoming.of(a) {
		if float64(l.weight) > motorShare*all {
			law.Motor = append(law.Motor, int(l.source))
		}
	}
	if failure := float64(n.outcomes.weight(n.failure(), a)); failure > outcomeShare*all {
		law.Fails, law.Strength = true, failure/all
	} else {
		law.Outcome, law.Strength = n.featuresBehind(n.outcomes.incoming.of(a), outcomeShare)
	}
	if len(law.Premise) == 0 || len(law.Motor) == 0 || law.Strength == 0 {
		return laws
	}
	return append(laws, law)
}

// featuresBehind returns the features of the concepts that hold more than the
// least share of a compartment's synapses, and their mean share.
func (n *Network) featuresBehind(compartment []link, least float64) (features []int, share float64) {
	support := map[int]int{}
	for _, l := range compartment {
		if o := int(l.source); o != n.failure() && n.objects.used(o) {
			for _, feature := range n.concept(o).Features {
				support[feature] += int(l.weight)
			}
		}
	}
	total := 0
	for _, feature := range slices.Sorted(maps.Keys(support)) {
		if float64(support[feature]) > least*float64(n.params.ActionSynapses) {
			features = append(features, feature)
			total += support[feature]
		}
	}
	return features, float64(total) / float64(max(1, len(features))*n.params.ActionSynapses)
}

// Ages implements [network.Network].
func (n *Network) Ages() (objects, actions []int) { return n.objects.ages(), n.actions.ages() }

func (l *layer) ages() []int {
	ages := make([]int, len(l.spikedAt))
	for neuron := range ages {
		if l.used(neuron) {
			ages[neuron] = int(l.age(neuron))
		}
	}
	return ages
}
