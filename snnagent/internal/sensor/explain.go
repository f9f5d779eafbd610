package sensor

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// explanation is a situation that a reading may stand for: a concept, or else something new.
type explanation struct {
	labels  set.Set
	concept int
	// bits is the logarithm of the situation's prior, less what the faults cost.
	bits, chance float64
	// broken is the next group that a new situation breaks, or none. hope is about the most bits that mending could give it.
	broken int
	hope   float64
}

const (
	// negligible is how many bits below the best an explanation is not worth a thought.
	negligible = 10
	// beamWidth is the most new situations that are weighed for one reading.
	beamWidth = 16
	// farthest is how many more faults than the nearest one a concept may need.
	farthest = 2
)

// explainer is working space.
type explainer struct {
	// explanations are those of the reading with some key, the likeliest first. evidence is the logarithm of the sum of their weights.
	explanations []explanation
	evidence     float64
	reading      set.Key
	valid        bool
	// strangers means that the reading also had labels that have no number.
	strangers bool

	beam             []explanation
	situations       set.List
	situation, loose set.Set
	breaches         int32 // of the groups, in the situation that was last weighed
	counts           []int32
}

// forget follows any change of the model.
func (e *explainer) forget() { e.valid = false }

func (e *explainer) allowForStrangers(strangers bool) {
	e.valid, e.strangers = e.valid && e.strangers == strangers, strangers
}

// explain weighs what a reading may stand for. That has no label which is set aside.
func (e *explainer) explain(m *model, reading set.Set) []explanation {
	if k := reading.Key(); !e.valid || e.reading != k {
		e.reading, e.valid, e.explanations = k, true, slices.Grow(e.explanations[:0], 4*beamWidth)
		e.situations.Reset()
		if !e.weighConcepts(m, reading) {
			e.weighNew(m, reading)
		}
		e.normalise()
	}
	return e.explanations
}

// weighConcepts tells whether one of them settles the matter.
func (e *explainer) weighConcepts(m *model, reading set.Set) (settled bool) {
	o, own := m.concepts, signature(reading)
	nearest, total := 64, 0.0
	for c, other := range o.signatures {
		if o.keys[c] != 0 {
			nearest, total = min(nearest, bits.OnesCount64(own^other)), total+o.list[c].Weight
		}
	}
	// A concept that is met as seldom as can be must still be worth a thought.
	share, least := stats.LogChance((1-m.novelty())/total), -float64(stats.Impossible/2)
	for c, other := range o.signatures {
		if bits.OnesCount64(own^other) > nearest+farthest || o.keys[c] == 0 {
			continue
		}
		concept := &o.list[c]
		cost := m.faultBits(concept.Labels, reading)
		if least = min(least, cost+2*negligible); cost >= least || e.strangers && m.groups.Empties(concept.Labels, reading) {
			continue
		}
		found := explanation{labels: concept.Labels, concept: c, bits: share + o.logWeight(c) - cost}
		if concept.Believed && o.keys[c] == e.reading {
			e.explanations = append(e.explanations[:0], found)
			return true
		}
		e.explanations = append(e.explanations, found)
	}
	return false
}

func (m *model) novelty() float64 { return min(max(m.novel, rarest), 1-rarest) }

// weighNew mends the groups that a reading breaks, one after another, by a beam search.
func (e *explainer) weighNew(m *model, reading set.Set) {
	e.beam = append(e.beam[:0], e.weigh(m, e.situations.Add(reading), reading, none))
	e.loose = m.loose(reading, e.loose)
	if motif, ok := m.nearestMotif(e.loose); ok && !motif.Equal(e.loose) {
		e.situation = reading.Minus(e.loose, set.Emptied(e.situation)).With(motif...)
		e.beam = append(e.beam, e.weigh(m, e.situations.Add(e.situation), reading, none))
	}
	// To mend is dear, and is not worth it if a concept stays far ahead.
	const ahead = 5
	floor := math.Inf(-1)
	for i := range e.explanations {
		floor = max(floor, e.explanations[i].bits-ahead)
	}
	for {
		e.beam = slices.DeleteFunc(e.beam, func(item explanation) bool { return item.broken != none && item.hope < floor })
		g := math.MaxInt
		for _, item := range e.beam {
			if item.broken != none {
				g = min(g, item.broken)
			}
		}
		if g == math.MaxInt {
			e.explanations = append(e.explanations, e.beam...)
			return
		}
		for i, item := range e.beam {
			if item.broken == g {
				e.beam[i] = e.weigh(m, item.labels, reading, g)
				e.mend(m, item.labels, reading, g)
			}
		}
		if len(e.beam) > beamWidth {
			slices.SortStableFunc(e.beam, likelier)
			e.beam = e.beam[:beamWidth]
		}
	}
}

func likelier(a, b explanation) int { return cmp.Compare(b.bits, a.bits) }

// mend adds each way to leave a situation with one label of a group.
func (e *explainer) mend(m *model, situation, reading set.Set, g int) {
	group := m.groups.AllGroups()[g].Labels
	crowded := group.Meets(situation)
	for _, label := range group {
		if crowded != situation.Has(label) || !crowded && m.labels[label].Missed == 0 {
			continue
		}
		e.situation = situation.Minus(group, set.Emptied(e.situation)).With(label)
		if !slices.ContainsFunc(e.beam[:min(len(e.beam), 2*beamWidth)], func(item explanation) bool { return item.labels.Equal(e.situation) }) {
			e.beam = append(e.beam, e.weigh(m, e.situations.Add(e.situation), reading, g))
		}
	}
}

// weigh takes a situation for a new one, and finds the first group after some that it breaks.
func (e *explainer) weigh(m *model, situation, reading set.Set, after int) explanation {
	const leastFault = 2 // bits
	prior, broken := e.priorOfNew(m, situation, after)
	x := explanation{labels: situation, concept: none, broken: broken, hope: m.novelBits + prior - m.faultBits(situation, reading)}
	x.bits, x.hope = x.hope+float64(float64(e.breaches)*max(2*m.leastBits, rarestBits)), x.hope-leastFault
	return x
}

// priorOfNew takes the groups to be independent of each other, and of the labels outside them. Those are a motif, or else
// independent too. It leaves out what breaches of the groups cost.
func (e *explainer) priorOfNew(m *model, situation set.Set, after int) (bits float64, broken int) {
	looseBits, looseKey, broken := m.motifs.restBits+m.emptyBits, set.Key(0), none
	e.breaches = 0
	hasUnknown := e.strangers // which may be a new member of a group
	for _, label := range situation {
		if hasUnknown = hasUnknown || m.labels[label].Frequency == 0; m.inCompleteGroup(label) {
			bits -= m.costs[label].holds
		} else {
			looseBits, looseKey = looseBits-m.costs[label].holds, looseKey^set.KeyOf(label)
		}
	}
	bits += max(looseBits, m.motifs.bitsOf(looseKey))
	for g, count := range e.countGroups(m, situation) {
		if count > 1 || count == 0 && m.groups.AllGroups()[g].Complete && !hasUnknown {
			e.breaches += max(count-1, 1)
			if g > after && broken == none {
				broken = g
			}
		}
	}
	return bits, broken
}

// countGroups returns how many labels of each group a situation has.
func (e *explainer) countGroups(m *model, situation set.Set) []int32 {
	e.counts = set.Zeroed(e.counts, len(m.groups.AllGroups()))
	for _, label := range situation {
		for _, g := range m.groups.GroupsOf(label) {
			e.counts[g]++
		}
	}
	return e.counts
}

func (e *explainer) normalise() {
	all := e.explanations
	for i := range all {
		if all[i].bits > all[0].bits {
			all[0], all[i] = all[i], all[0]
		}
	}
	best, total := all[0].bits, 0.0
	e.explanations = all[:0]
	for i := range all {
		if x := &all[i]; x.bits >= best-negligible {
			x.chance = portable.Exp2(x.bits - best)
			e.explanations, total = append(e.explanations, *x), total+x.chance
		}
	}
	for i := range e.explanations {
		e.explanations[i].chance /= total
	}
	e.evidence = best + portable.Log2(total)
}
