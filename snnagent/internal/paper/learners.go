package paper

import (
	"cmp"
	"slices"
)

// learners are the neurons of one layer that learn in this step (learningO, learningA).
type learners struct {
	neurons []int
	member  []bool
	rates   []int // by place in neurons (LR)
	boosted ranking
	chosen  []int // working space
}

func newLearners(size int) learners {
	return learners{
		neurons: make([]int, 0, size),
		member:  make([]bool, size),
		rates:   make([]int, 0, size),
		boosted: newRanking(size),
		chosen:  make([]int, 0, size),
	}
}

func (l *learners) reset() {
	for _, neuron := range l.neurons {
		l.member[neuron] = false
	}
	l.neurons = l.neurons[:0]
}

func (l *learners) add(neuron int) {
	l.member[neuron] = true
	l.neurons = append(l.neurons, neuron)
}

func (l *learners) excludes(neuron int) bool { return !l.member[neuron] }

// offer proposes a neuron whose input is boosted by its age. The common divisor
// of the paper's formula is left out, as it changes no rank.
func (l *learners) offer(neuron int, input int64, from *layer, boost int) {
	if score := input * (from.age(neuron) + int64(boost)); score >= l.boosted.floor && !l.member[neuron] {
		l.boosted.insert(neuron, score)
	}
}

// admitBoosted adds the best offers. The paper admits a tie whole, which can be
// the entire layer; here it goes to the oldest, and only as far as needed.
func (l *learners) admitBoosted(from *layer) {
	offers := l.boosted.best
	if len(offers) > l.boosted.target {
		slices.SortStableFunc(offers, func(a, b ranked) int {
			return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(from.age(b.neuron), from.age(a.neuron)))
		})
		offers = offers[:l.boosted.target]
	}
	for _, offer := range offers {
		l.add(offer.neuron)
	}
}

// ages returns the least and the greatest age among the learners.
func (l *learners) ages(from *layer) (youngest, oldest int64) {
	youngest = from.age(l.neurons[0])
	for _, neuron := range l.neurons {
		age := from.age(neuron)
		youngest, oldest = min(youngest, age), max(oldest, age)
	}
	return youngest, oldest
}
