package evidence

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Concepts implements [network.Network]. A concept's features weigh the same,
// and its strength is k / (k + 1) after it has been met k times.
func (k *knowledge) Concepts() (concepts []network.Concept) {
	for neuron, c := range k.sensor.Concepts() {
		if size := len(c.Labels); c.Weight > 0 {
			concepts = append(concepts, network.Concept{
				Neuron: neuron, Features: c.Labels.Ints(), Weights: slices.Repeat([]float64{1 / float64(size)}, size), Strength: c.Weight / (c.Weight + 1),
			})
		}
	}
	return concepts
}

// Complete implements [network.Network].
func (p *predictor) Complete(features []int) []network.Expected {
	expected := p.outcome.Features[:0]
	p.labels = set.FromInts(p.labels, features)
	p.known.sensor.Complete(p.labels, func(label set.Label, chance float64) {
		expected = append(expected, network.Expected{Feature: int(label), Confidence: chance})
	})
	return expected
}

// Laws implements [network.Network].
func (k *knowledge) Laws() (laws []network.Law) {
	for id, l := range k.laws.All() {
		laws = append(laws, k.readOut(id, l)...)
	}
	return laws
}

// Explain implements [network.Network]: the laws that fire, those that agree with the prediction first.
func (p *predictor) Explain(situation []int, activity int) (laws []network.Law) {
	p.understand(situation)
	f, model := p.forecast(0, activity), p.known.laws
	best := f.Likeliest()
	agrees := func(l network.Law) bool {
		return l.Fails == best.Fails && law.Change{Add: set.FromInts(nil, l.Outcome), Remove: set.FromInts(nil, l.Removes)}.ShownBy(best.Labels)
	}
	for _, id := range f.Fired {
		laws = append(laws, p.known.readOut(id, model.At(id))...)
	}
	if best.Fails && best.Chance == 1 {
		laws = slices.DeleteFunc(laws, func(l network.Law) bool { return !l.Fails })
	}
	for id, l := range model.All() {
		if l.Kind == law.Derived && !f.Exact && !best.Labels.Equal(p.beliefs[0].Labels) && l.Holds(best.Labels) {
			laws = append(laws, slices.DeleteFunc(p.known.readOut(id, l), func(l network.Law) bool { return !agrees(l) })...)
		}
	}
	influence := func(l network.Law) float64 {
		if agrees(l) && !l.Derived {
			return 1 + l.Strength
		}
		return l.Strength
	}
	slices.SortStableFunc(laws, func(a, b network.Law) int { return cmp.Compare(influence(b), influence(a)) })
	return laws
}

// readOut returns a law for each effect of an A-neuron. Its strength is k / (n + 1), where k of n tries agreed.
func (k *knowledge) readOut(neuron int, l *law.Law) (laws []network.Law) {
	for _, e := range l.Effects {
		out := network.Law{
			Neuron: neuron, Premise: l.Present.Ints(), Unless: l.Absent.Ints(), Exact: l.Kind == law.Exact, Derived: l.Kind == law.Derived, Variant: l.Place,
			Told:  k.laws.Neurons[neuron].Told,
			Fails: e.Role.Fails(), Outcome: e.Add.Ints(), Removes: e.Remove.Ints(),
			Held: e.Held, Tried: e.Tried, Strength: float64(e.Held) / float64(e.Tried+1),
		}
		if l.Kind != law.Derived {
			out.Motor = []int{l.Motor}
		}
		laws = append(laws, out)
	}
	return laws
}

// Ages implements [network.Network].
func (k *knowledge) Ages() (objects, actions []int) {
	objects, actions = make([]int, len(k.sensor.Concepts())), make([]int, len(k.laws.Neurons))
	for neuron, c := range k.sensor.Concepts() {
		if c.Weight > 0 {
			objects[neuron] = int(k.now-c.MetAt) + 1
		}
	}
	for id := range k.laws.All() {
		actions[id] = int(k.now-k.laws.Neurons[id].FiredAt) + 1
	}
	return objects, actions
}
