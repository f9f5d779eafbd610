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

// A source's mask selects or hides its weights without a branch.
const inactiveMask, activeMask uint8 = 0, 0xff

// growth is the firing sources of one learning episode, with their chances to
// grow a synapse (probaNewSynapses).
type growth struct {
	rates      []int
	sources    []int
	cumulative []int   // the running sum of the sources' rates
	masks      []uint8 // by source

	picks                []int   // of the new synapses, each below the last of cumulative
	gained               []int   // 0, then the running sum of the sources' new synapses
	weights              []uint8 // by source; all 0 between merges
	kept, merged, strong []link
}

func newGrowth(sources, perTarget int, rates []int) growth {
	return growth{
		rates:      rates,
		sources:    make([]int, 0, sources),
		cumulative: make([]int, 0, sources+countSlack),
		masks:      make([]uint8, sources),
		weights:    make([]uint8, sources),
		gained:     make([]int, 1+sources+countSlack),
		picks:      make([]int, perTarget),
		kept:       make([]link, 0, perTarget),
		merged:     make([]link, perTarget+1),
		strong:     make([]link, perTarget+1),
	}
}

// activate starts a learning episode with these sorted sources firing.
func (s *synapses) activate(sources []int) {
	g := &s.growth
	for _, source := range g.sources {
		g.masks[source] = inactiveMask
	}
	g.sources, g.cumulative = append(g.sources[:0], sources...), g.cumulative[:0]
	total := 0
	for _, source := range sources {
		g.masks[source] = activeMask
		total += g.rates[min(int(s.outgoing[source]), len(g.rates)-1)]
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
	for _, l := range s.incoming.of(target) {
		inactive += int(l.weight &^ g.masks[l.source])
	}
	fromInactive := min(inactive, mostInactive)
	fromActive := max(0, leastInAll-fromInactive)
	if fromInactive+fromActive == 0 {
		return
	}
	g.kept = append(g.kept[:0], s.incoming.of(target)...)
	g.prune(inactiveMask, fromInactive, inactive, rng)
	g.prune(activeMask, fromActive, s.perTarget-inactive, rng)
	g.grow(fromInactive+fromActive, rng)
	s.replace(target, g.merge())
}

// prune deletes count synapses at random from the pool of inactive or of active ones.
func (g *growth) prune(kind uint8, count, pool int, rng *random.Source) {
	kept, masks := g.kept, g.masks
	if count == 0 {
		return
	}
	if count == pool {
		for i, l := range kept {
			kept[i].weight &= masks[l.source] ^ kind
		}
		return
	}
	for deleted := range count {
		// The synapse is on the first link at which the running sum passes the pick.
		pick, place := rng.IntN(pool-deleted), 0
		for _, l := range kept {
			pick -= int(l.weight &^ (masks[l.source] ^ kind))
			place += positive(pick + 1)
		}
		kept[place].weight--
	}
}

// grow draws the sources of count new synapses.
func (g *growth) grow(count int, rng *random.Source) {
	picks, total := g.picks[:count], g.cumulative[len(g.cumulative)-1]
	local := *rng // can stay in a register
	for i := range picks {
		picks[i] = local.IntN(total)
	}
	*rng = local
	countBelow(g.gained[1:], g.cumulative, picks)
}

// merge joins the kept and the gained synapses. Mostly all are on active sources by now.
func (g *growth) merge() []link {
	weights, merged, count := g.weights, g.merged, 0
	inactiveLeft := uint8(0)
	for _, l := range g.kept {
		weights[l.source] = l.weight
		inactiveLeft |= l.weight &^ g.masks[l.source]
	}
	gained := g.gained[:len(g.sources)+1]
	for place, source := range g.sources {
		weight := int(weights[source]) + gained[place+1] - gained[place]
		merged[count] = link{uint16(source), uint8(weight)}
		count += positive(weight)
		weights[source] = 0
	}
	merged = merged[:count]
	if inactiveLeft != 0 {
		for _, l := range g.kept {
			if l.weight&^g.masks[l.source] != 0 {
				merged = addSynapses(merged, int(l.source), l.weight)
				weights[l.source] = 0
			}
		}
	}
	return merged
}
