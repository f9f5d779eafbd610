package spiking

import (
	"fmt"
	"maps"
	"slices"
)

// signal says that a gate fires or, if it is negative, that the gate is silent. It is never 0.
type signal int

// always is a gate that fires in every question, and so stands in for a bias. A true bias would charge a neuron between questions too.
const always, never signal = 1, -1

// sum is a weight for each of some signals.
type sum map[signal]int

func (s sum) plus(weight int, signals ...signal) sum {
	for _, one := range signals {
		s[one] += weight
	}
	return s
}

// gate fires if the weights of the sources that fire add up to its threshold.
type gate struct {
	name      string
	sources   []signal // positive and sorted
	weights   []int
	threshold int
	depth     int // 0 for an input
}

// span is the least and the most that the weights can add up to.
func (g *gate) span() (least, most int) {
	for _, weight := range g.weights {
		least, most = least+min(weight, 0), most+max(weight, 0)
	}
	return least, most
}

// circuit is gates without a cycle.
type circuit struct {
	gates []gate // by signal
	known map[string]signal
}

func newCircuit() *circuit {
	return &circuit{gates: make([]gate, always+1), known: map[string]signal{}}
}

func (c *circuit) add(g gate) signal {
	c.gates = append(c.gates, g)
	return signal(len(c.gates) - 1)
}

// wire makes a gate of positive sources only: "not x" is 1 less x.
func (c *circuit) wire(threshold int, terms sum) gate {
	weights := sum{}
	for s, weight := range terms {
		if s < 0 {
			weights[always] += weight
			s, weight = -s, -weight
		}
		weights[s] += weight
	}
	g := gate{threshold: threshold - weights[always], depth: 1}
	for _, s := range slices.Sorted(maps.Keys(weights)) {
		if s != always && weights[s] != 0 {
			g.sources, g.weights, g.depth = append(g.sources, s), append(g.weights, weights[s]), max(g.depth, c.gates[s].depth+1)
		}
	}
	return g
}

// named always adds a gate, which no other shares.
func (c *circuit) named(name string, threshold int, terms sum) signal {
	g := c.wire(threshold, terms)
	g.name = name
	return c.add(g)
}

// atLeast adds a gate only if no signal says the same already.
func (c *circuit) atLeast(threshold int, terms sum) signal {
	g := c.wire(threshold, terms)
	switch least, most := g.span(); {
	case least >= g.threshold:
		return always
	case most < g.threshold:
		return never
	case len(g.sources) == 1 && most > 0:
		return g.sources[0]
	case len(g.sources) == 1:
		return -g.sources[0]
	}
	key := fmt.Sprint(g.sources, g.weights, g.threshold)
	if c.known[key] == 0 {
		c.known[key] = c.add(g)
	}
	return c.known[key]
}

func (c *circuit) or(signals ...signal) signal { return c.atLeast(1, sum{}.plus(1, signals...)) }

func (c *circuit) and(signals ...signal) signal {
	return c.atLeast(len(signals), sum{}.plus(1, signals...))
}

// unless is a signal that any of some others inhibits.
func (c *circuit) unless(s signal, inhibitors ...signal) signal { return c.latch(nil, s, inhibitors) }

// latch fires if any of on does, or else if held does and none of off.
func (c *circuit) latch(on []signal, held signal, off []signal) signal {
	return c.atLeast(1, sum{}.plus(len(off)+1, on...).plus(1, held).plus(-1, off...))
}
