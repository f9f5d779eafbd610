package paper

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// growthUnit is a growth rate of 1. Rates are rounded to integers so that a
// draw does not depend on the last bit of a processor's tanh.
const growthUnit = 1 << 16

// growthRates tabulates the synapse growth rate (SGR) by weight sum, up to
// where tanh has become constant.
func growthRates(offset, slope int, base float64) []int {
	rates := make([]int, offset+20*slope)
	for sum := range rates {
		rates[sum] = int(math.Round(growthUnit * (math.Tanh(float64(offset-sum)/float64(slope)) + base)))
	}
	return rates
}

// growth is the firing sources of one learning episode, with their chances to
// grow a synapse (probaNewSynapses).
type growth struct {
	rates      []int
	sources    []int
	cumulative []int  // the running sum of the sources' rates
	active     []bool // by source

	gained       []uint8 // by place in sources
	kept, merged []link
}

func newGrowth(sources, perTarget int, rates []int) growth {
	return growth{
		rates:      rates,
		sources:    make([]int, 0, sources),
		cumulative: make([]int, 0, sources),
		active:     make([]bool, sources),
		gained:     make([]uint8, sources),
		kept:       make([]link, 0, perTarget),
		merged:     make([]link, 0, perTarget),
	}
}

// activate starts a learning episode with these sorted sources firing.
func (s *synapses) activate(sources []int) {
	g := &s.growth
	for _, source := range g.sources {
		g.active[source] = false
	}
	g.sources, g.cumulative = append(g.sources[:0], sources...), g.cumulative[:0]
	total := 0
	for _, source := range sources {
		g.active[source] = true
		total += g.rates[min(s.outgoing[source], len(g.rates)-1)]
		g.cumulative = append(g.cumulative, total)
	}
}

// replaceInactive moves up to limit inactive synapses to the active sources
// (replace_SomeInactive_Synapses).
func (s *synapses) replaceInactive(target, limit int, rng *random.Source) {
	s.rewire(target, limit, 0, rng)
}

// replaceAtLeast moves all inactive synapses, and enough active ones to make
// count (replace_AllInactive+SomeActive_Synapses). With a count of 0 it is
// replace_AllInactive_Synapses, and with the weight sum replace_All_Synapses.
func (s *synapses) replaceAtLeast(target, count int, rng *random.Source) {
	s.rewire(target, s.perTarget, count, rng)
}

func (s *synapses) rewire(target, mostInactive, leastInAll int, rng *random.Source) {
	g := &s.growth
	inactive := 0
	for _, l := range s.incoming[target] {
		if !g.active[l.source] {
			inactive += int(l.weight)
		}
	}
	fromInactive := min(inactive, mostInactive)
	fromActive := max(0, leastInAll-fromInactive)
	if fromInactive+fromActive == 0 {
		return
	}
	g.kept = append(g.kept[:0], s.incoming[target]...)
	g.prune(false, fromInactive, inactive, rng)
	g.prune(true, fromActive, s.perTarget-inactive, rng)
	g.grow(fromInactive+fromActive, rng)
	s.replace(target, g.merge())
}

// prune deletes count synapses at random from the pool of active or inactive ones.
func (g *growth) prune(active bool, count, pool int, rng *random.Source) {
	if count == pool {
		for i, l := range g.kept {
			if g.active[l.source] == active {
				g.kept[i].weight = 0
			}
		}
		return
	}
	for deleted := range count {
		pick := rng.IntN(pool - deleted)
		for i, l := range g.kept {
			if g.active[l.source] != active {
				continue
			}
			pick -= int(l.weight)
			if pick < 0 {
				g.kept[i].weight--
				break
			}
		}
	}
}

// grow draws the sources of count new synapses.
func (g *growth) grow(count int, rng *random.Source) {
	clear(g.gained[:len(g.sources)])
	total := g.cumulative[len(g.cumulative)-1]
	for range count {
		pick, place := rng.IntN(total), 0
		// Counting has no branch to mispredict, unlike stopping at the first greater sum.
		for _, sum := range g.cumulative {
			if sum <= pick {
				place++
			}
		}
		g.gained[place]++
	}
}

// merge joins the kept and the gained synapses.
func (g *growth) merge() []link {
	merged, kept := g.merged[:0], g.kept
	add := func(l link) {
		if l.weight > 0 {
			merged = append(merged, l)
		}
	}
	for place, source := range g.sources {
		grown := link{uint16(source), g.gained[place]}
		for ; len(kept) > 0 && kept[0].source <= grown.source; kept = kept[1:] {
			if kept[0].source == grown.source {
				grown.weight += kept[0].weight
			} else {
				add(kept[0])
			}
		}
		add(grown)
	}
	for _, l := range kept {
		add(l)
	}
	return merged
}
