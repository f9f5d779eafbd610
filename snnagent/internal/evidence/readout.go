package evidence

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Concepts implements [network.Network]. A concept's features weigh the same,
// and its strength is k / (k + 1) after it has been met k times.
func (n *Network) Concepts() (concepts []network.Concept) {
	o := &n.objects
	for c, neuron := range o.concepts {
		size, met := o.features[c].size(), o.weight[c]+float64(neuron.visits)
		if neuron.firedAt > 0 && size > 0 {
			concepts = append(concepts, network.Concept{
				Neuron: c, Features: o.features[c].list(), Weights: slices.Repeat([]float64{1 / float64(size)}, size), Strength: met / (met + 1),
			})
		}
	}
	return concepts
}

// Laws implements [network.Network].
func (n *Network) Laws() (laws []network.Law) {
	for id := range n.actions.laws {
		laws = append(laws, n.readOut(id)...)
	}
	return laws
}

// Explain implements [network.Network]: the laws that fire, those that agree with the prediction first.
func (n *Network) Explain(situation []int, activity int) (laws []network.Law) {
	believed := n.understand(situation).likeliest()
	f := n.pass(state{believed.after, believed.key, none}, activity)
	best := f.likeliest()
	for _, id := range f.fired {
		laws = append(laws, n.readOut(id)...)
	}
	if f.chanceOf(failed) == 1 {
		laws = slices.DeleteFunc(laws, func(law network.Law) bool { return !law.Fails })
	}
	for id := range n.actions.derivations.members {
		if best.key != failed && best.key != believed.key && !f.exact && n.actions.laws[id].holds(best.after) {
			laws = append(laws, slices.DeleteFunc(n.readOut(id), func(law network.Law) bool { return !agrees(law, best) })...)
		}
	}
	influence := func(law network.Law) float64 {
		if agrees(law, best) && !law.Derived {
			return 1 + law.Strength
		}
		return law.Strength
	}
	slices.SortStableFunc(laws, func(a, b network.Law) int { return cmp.Compare(influence(b), influence(a)) })
	return laws
}

func agrees(law network.Law, o *outcome) bool {
	lacks := func(label int) bool { return !o.after.has(label) }
	return law.Fails == (o.key == failed) && !slices.ContainsFunc(law.Outcome, lacks) && !slices.ContainsFunc(law.Removes, o.after.has)
}

// readOut returns a law for each effect of an A-neuron. Its strength is k / (n + 1), where k of n tries agreed.
func (n *Network) readOut(id int) (laws []network.Law) {
	l := &n.actions.laws[id]
	if l.kind == unused {
		return nil
	}
	for i := range l.effects {
		e := &l.effects[i]
		law := network.Law{
			Neuron: id, Premise: l.present.list(), Unless: l.absent.list(), Exact: l.kind == exact, Derived: l.kind == derivation,
			Fails: e.role.fails(), Outcome: e.add.list(), Removes: e.remove.list(),
			Held: e.hits, Tried: e.tries, Strength: float64(e.hits) / float64(e.tries+1),
		}
		if l.kind != derivation {
			law.Motor = []int{l.motor}
		}
		for c := range n.objects.variants.members {
			if c <= l.variant && n.objects.concepts[c].key == n.objects.concepts[l.variant].key {
				law.Variant++
			}
		}
		laws = append(laws, law)
	}
	return laws
}

// Ages implements [network.Network].
func (n *Network) Ages() (objects, actions []int) {
	objects, actions = make([]int, len(n.objects.concepts)), make([]int, len(n.actions.laws))
	for c, neuron := range n.objects.concepts {
		if neuron.firedAt > 0 {
			objects[c] = int(n.now-neuron.firedAt) + 1
		}
	}
	for id := range n.actions.laws {
		if l := &n.actions.laws[id]; l.kind != unused {
			actions[id] = int(n.now-l.firedAt) + 1
		}
	}
	return objects, actions
}
