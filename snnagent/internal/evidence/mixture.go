package evidence

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// mixture explains a reading as one of a few concepts, seen through sensors that miss some
// labels and see others falsely, or else as something new.
type mixture struct {
	features []set
	// weight is how often each concept has been met. A concept with none takes no part.
	weight []float64
	// By label: the chance that it is missed, that it is seen falsely, and that it is seen at all.
	missed, spurious, frequency []float64
	// novel is the share of the readings that no concept explains.
	novel float64

	// The rest is what prepare makes of that, in bits. What a reading would
	// cost if all its labels were false is common to all explanations, and left out.
	holders       []set // by label: the concepts that have it
	bias          []float64
	absent, found []float64 // by label of a concept: if it is not read, and what reading it adds
	novelBias     float64
	novelFound    []float64

	scores  []float64
	guesses []guess
}

// guess is an explanation of a reading.
type guess struct {
	concept int // or none, if the reading is new
	chance  float64
}

// impossible is the logarithm of no chance. It is finite so that it can be taken away again.
const impossible = -1 << 14

func newMixture(concepts, labels int) mixture {
	byLabel := func() []float64 { return make([]float64, labels) }
	return mixture{
		features: newSets(concepts, labels), weight: make([]float64, concepts),
		missed: byLabel(), spurious: byLabel(), frequency: byLabel(),
		holders: newSets(labels, concepts), bias: make([]float64, concepts),
		absent: byLabel(), found: byLabel(), novelFound: byLabel(),
		scores: make([]float64, concepts), guesses: make([]guess, 0, concepts+1),
	}
}

func logChance(chance float64) float64 {
	if chance <= 0 {
		return impossible
	}
	return portable.Log2(chance)
}

func logOdds(chance float64) float64 { return logChance(chance) - logChance(1-chance) }

func (m *mixture) prepare() {
	// Something new is never ruled out, nor a label that has not been seen.
	const leastNovel, leastFrequency = 1.0 / 1024, 1.0 / 4096
	novel := min(max(m.novel, leastNovel), 1-leastNovel)
	m.novelBias = logChance(novel)
	for label, frequency := range m.frequency {
		clear(m.holders[label])
		if frequency == 0 {
			m.absent[label], m.found[label], m.novelFound[label] = impossible, -2*impossible, -impossible
			continue
		}
		frequency = min(max(frequency, leastFrequency), 1-leastFrequency)
		spurious, unseen := logOdds(m.spurious[label]), logChance(1-m.spurious[label])
		m.absent[label] = logChance(m.missed[label]) - unseen
		m.found[label] = -logOdds(m.missed[label]) - spurious
		m.novelBias += logChance(1-frequency) - unseen
		m.novelFound[label] = logOdds(frequency) - spurious
	}
	total := 0.0
	for _, weight := range m.weight {
		total += weight
	}
	for c, weight := range m.weight {
		m.bias[c] = math.Inf(-1)
		if weight == 0 {
			continue
		}
		m.bias[c] = logChance((1 - novel) * weight / total)
		for label := range m.features[c].members {
			m.bias[c] += m.absent[label]
			m.holders[label].add(c)
		}
	}
}

// likelihood is that of a reading, if some features truly hold.
func (m *mixture) likelihood(features, reading set) (bits float64) {
	for label := range features.members {
		bits += m.absent[label]
		if reading.has(label) {
			bits += m.found[label]
		}
	}
	return bits
}

// explain returns the explanations of a reading that are worth a thought, the likeliest first,
// and the reading's own likelihood. They are valid until the next call.
func (m *mixture) explain(reading set) (guesses []guess, likelihood float64) {
	const negligible = -12 // bits below the best
	copy(m.scores, m.bias)
	novel := m.novelBias
	for label := range reading.members {
		novel += m.novelFound[label]
		for c := range m.holders[label].members {
			m.scores[c] += m.found[label]
		}
	}
	best := novel
	for _, score := range m.scores {
		if score > best {
			best = score
		}
	}
	guesses = m.guesses[:0]
	total := 0.0
	consider := func(concept int, score float64) {
		g := guess{concept, portable.Exp2(score - best)}
		total += g.chance
		guesses = append(guesses, g)
		for i := len(guesses) - 1; i > 0 && guesses[i-1].chance < g.chance; i-- {
			guesses[i], guesses[i-1] = guesses[i-1], g
		}
	}
	for c, score := range m.scores {
		if score-best > negligible {
			consider(c, score)
		}
	}
	if novel-best > negligible {
		consider(none, novel)
	}
	for i := range guesses {
		guesses[i].chance /= total
	}
	return guesses, best + portable.Log2(total)
}
