package evidence

import (
	"cmp"
	"slices"
)

// These steps of a fit choose its concepts.

// seed gives a concept a free place, unless it has one.
func (f *noiseFit) seed(features set, weight float64) {
	free := none
	for c, held := range slices.Backward(f.weight) {
		if held == 0 {
			free = c
		} else if f.features[c].equal(features) {
			return
		}
	}
	if free != none {
		f.features[free].copy(features)
		f.weight[free] = weight
	}
}

// seedConcepts fills the free places with readings: at first the most frequent, and later
// those that are more frequent than the concepts explain.
func (n *Network) seedConcepts(first bool) {
	f := &n.fit
	f.order = f.order[:0]
	for i := range f.readings {
		r := &f.readings[i]
		if first {
			r.surplus = float32(r.count)
		}
		if first || float64(r.surplus) > f.cost(n.meantIn(r.record)) {
			f.order = append(f.order, i)
		}
	}
	slices.SortFunc(f.order, func(a, b int) int { return cmp.Or(cmp.Compare(f.readings[b].surplus, f.readings[a].surplus), a-b) })
	n.spend(100*len(f.order) + 4*len(f.weight)*len(f.weight))
	for _, i := range f.order[:min(len(f.order), 2*len(f.weight))] {
		f.seed(n.meantIn(f.readings[i].record), float64(f.readings[i].count))
	}
}

// cost is the bits that it takes to describe a concept: its labels, each by how rare it is, and its weight.
func (f *noiseFit) cost(features set) float64 {
	// Labels go together, so a concept tells less than the sum of their rarities.
	const weightBits, labelShare = 4.0, 0.5
	bits := weightBits
	for label := range features.members {
		bits -= float64(labelShare * logChance(max(f.frequency[label], 1/f.total)))
	}
	return bits
}

// reshapeConcepts gives each concept the labels that most of its readings have.
func (n *Network) reshapeConcepts() {
	f, w := &n.fit, &n.work
	first, next := w.perNumber[:len(f.weight)], w.perRecord[:len(f.readings)]
	for c := range first {
		first[c] = none
	}
	for i, r := range f.readings {
		if r.concept != none {
			next[i], first[r.concept] = first[r.concept], int32(i)
		}
	}
	votes, seen := w.signatures[:len(f.frequency)], w.labels
	n.spend(50*len(f.readings) + len(first)*len(first))
	for c, head := range first {
		if head == none {
			continue
		}
		clear(votes)
		seen.copy(f.features[c])
		total := key(0)
		for i := head; i != none; i = next[i] {
			reading := n.meantIn(f.readings[i].record)
			seen.or(seen, reading)
			total += key(f.readings[i].count)
			for label := range reading.members {
				votes[label] += key(f.readings[i].count)
			}
		}
		for label := range seen.members {
			if 2*votes[label] != total {
				f.features[c].put(label, 2*votes[label] > total)
			}
		}
		for other := range c {
			if f.weight[other] > 0 && f.features[other].equal(f.features[c]) {
				f.weight[other], f.weight[c] = f.weight[other]+f.weight[c], 0
				f.loss[other] = -impossible // each of the two made the other seem needless
			}
		}
	}
}

// dropConcepts gives up those that explain less than they cost, but not two that stand in for each other.
func (f *noiseFit) dropConcepts() {
	f.order = f.order[:0]
	for c, weight := range f.weight {
		if weight == 0 {
			continue
		}
		// The others would share out its weight.
		f.loss[c] += float64(f.total*logChance(max(1-weight/f.total, 1/f.total))) - f.cost(f.features[c])
		if f.loss[c] < 0 {
			f.order = append(f.order, c)
		}
	}
	slices.SortFunc(f.order, func(a, b int) int { return cmp.Or(cmp.Compare(f.mass[a], f.mass[b]), a-b) })
	clear(f.locked)
	for _, c := range f.order {
		if f.locked.has(c) {
			continue
		}
		if rival := f.rival[c]; rival != none && f.weight[rival] > 0 {
			f.locked.add(rival)
			f.weight[rival] += f.weight[c]
		}
		f.weight[c] = 0
	}
}
