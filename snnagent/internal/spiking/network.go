package spiking

import "slices"

// Neuron fires if the weights of its sources that fire add up to at least its threshold, which is positive.
// They stay under twice that, so it fires only once even if a spike merely takes the threshold off its potential.
type Neuron struct {
	// Name is a law in words, or an output. The other neurons have none.
	Name      string `json:"name,omitempty"`
	Threshold int    `json:"threshold"`
	// Sources are neurons of the layer before, or inputs. Each has its weight.
	Sources []int `json:"sources"`
	Weights []int `json:"weights"`
}

// Run passes one volley through some layers. It is given which inputs spike, and returns which neurons of the last layer do.
func Run(layers [][]Neuron, spikes []bool) []bool {
	for _, layer := range layers {
		next := make([]bool, len(layer))
		for i, n := range layer {
			potential := 0
			for j, source := range n.Sources {
				if spikes[source] {
					potential += n.Weights[j]
				}
			}
			next[i] = potential >= n.Threshold
		}
		spikes = next
	}
	return spikes
}

// layout lays a circuit out as a chain of layers. The first of those is the inputs.
type layout struct {
	*circuit
	layers [][]Neuron
	places []map[signal]int // by layer
	// activities are the inputs of which just one spikes. Together they are the signal always.
	activities []signal
}

// layOut puts each gate as early as it can be, and the outputs last. Gates that neither those nor kept need are left out.
func (c *circuit) layOut(labels, activities, kept, outputs []signal) [][]Neuron {
	depth := 0
	for _, s := range kept {
		depth = max(depth, c.gates[s].depth+1)
	}
	for _, s := range outputs {
		depth = max(depth, c.gates[s].depth)
	}
	l := layout{circuit: c, layers: make([][]Neuron, depth+1), activities: activities}
	for range l.layers {
		l.places = append(l.places, map[signal]int{})
	}
	for i, s := range slices.Concat(labels, activities) {
		l.places[0][s] = i
	}
	for _, s := range kept {
		l.place(s, c.gates[s].depth)
	}
	for _, s := range outputs {
		l.layers[depth] = append(l.layers[depth], l.neuron(c.gates[s], depth))
	}
	return l.layers[1:]
}

// place finds or adds the neuron of a layer that carries a positive signal.
func (l *layout) place(s signal, layer int) int {
	if at, found := l.places[layer][s]; found {
		return at
	}
	g := l.gates[s]
	if s != always && g.depth < layer {
		g = gate{sources: []signal{s}, weights: []int{1}, threshold: 1}
	}
	l.places[layer][s] = len(l.layers[layer])
	l.layers[layer] = append(l.layers[layer], l.neuron(g, layer))
	return l.places[layer][s]
}

// neuron raises a gate's threshold as far as [Neuron] promises, and makes up for that with a bias.
func (l *layout) neuron(g gate, layer int) Neuron {
	_, most := g.span()
	n := Neuron{Name: g.name, Threshold: max(g.threshold, most-g.threshold+1, 1), Sources: []int{}, Weights: []int{}}
	connect := func(s signal, weight int) {
		source := l.place(s, layer-1)
		if at := slices.Index(n.Sources, source); at >= 0 {
			n.Weights[at] += weight
		} else {
			n.Sources, n.Weights = append(n.Sources, source), append(n.Weights, weight)
		}
	}
	for i, s := range g.sources {
		connect(s, g.weights[i])
	}
	switch bias := n.Threshold - g.threshold; {
	case bias > 0 && layer > 1:
		connect(always, bias)
	case bias > 0:
		for _, s := range l.activities {
			connect(s, bias)
		}
	}
	return n
}
