package sensor

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// mostMotifs bounds the work for each reading.
const mostMotifs = 32

// Motif is all that some situations have outside the complete groups: labels that imply each other, like the furniture
// of one room. It is part of the memory file's format.
type Motif struct {
	Labels set.Set `json:"labels"`
	// Bits is the logarithm of its share of the situations.
	Bits float64 `json:"bits"`
}

// motifs are the most frequent ones. Were those labels taken to be independent, anything new would
// be so unlikely that it seemed a misreading of some concept with the same motif.
type motifs struct {
	list []Motif
	keys []set.Key
	sets set.List
	// share is that of them all, and restBits the logarithm of what they leave.
	share, restBits float64
}

func newMotifs() motifs {
	const usual = 8 // labels
	return motifs{list: make([]Motif, 0, mostMotifs), keys: make([]set.Key, 0, mostMotifs), sets: set.NewList(mostMotifs, usual*mostMotifs)}
}

func (m *motifs) reset() {
	m.list, m.keys, m.share, m.restBits = m.list[:0], m.keys[:0], 0, 0
	m.sets.Reset()
}

func (m *motifs) add(motif Motif) {
	m.list, m.keys = append(m.list, Motif{m.sets.Add(motif.Labels), motif.Bits}), append(m.keys, motif.Labels.Key())
	m.share += portable.Exp2(motif.Bits)
	m.restBits = stats.LogChance(max(1-m.share, rarest))
}

func (m *motifs) forget(label set.Label) {
	for i, motif := range m.list {
		m.list[i].Labels = motif.Labels.Without(label)
		m.keys[i] = m.list[i].Labels.Key()
	}
}

// bitsOf is [stats.Impossible] for labels that are no motif.
func (m *motifs) bitsOf(k set.Key) float64 {
	if i := slices.Index(m.keys, k); i != none {
		return m.list[i].Bits
	}
	return stats.Impossible
}

// loose overwrites a buffer with the labels of a situation that are in no complete group.
func (m *model) loose(situation, into set.Set) set.Set {
	return slices.DeleteFunc(situation.Copy(set.Emptied(into)), m.inCompleteGroup)
}

// nearestMotif returns the likeliest to be behind some labels, if any is worth a thought.
func (m *model) nearestMotif(labels set.Set) (nearest set.Set, ok bool) {
	best := -2.0 * negligible
	for _, motif := range m.motifs.list {
		if bits := motif.Bits - m.faultBits(motif.Labels, labels); bits > best {
			nearest, best, ok = motif.Labels, bits, true
		}
	}
	return nearest, ok
}

// findMotifs takes the most frequent in the sample, but none that faults of another could account for.
func (f *fitter) findMotifs() {
	const least = 8 // readings
	f.motifs.reset()
	f.index.Reset()
	f.order, f.left = f.order[:0], set.Zeroed(f.left, len(f.counts))
	for row, count := range f.counts {
		f.labels = f.loose(f.readings.At(row), f.labels)
		number, fresh := f.index.Number(f.labels.Key())
		if fresh {
			f.order = append(f.order, row)
		}
		f.left[f.order[number]] += float64(count)
	}
	f.order = slices.DeleteFunc(f.order, func(row int) bool { return f.left[row] < least })
	slices.SortStableFunc(f.order, func(a, b int) int { return int(f.left[b] - f.left[a]) })
	for _, row := range f.order {
		f.labels = f.loose(f.readings.At(row), f.labels)
		bits := stats.LogChance(f.left[row] / float64(f.total))
		isFault := func(other Motif) bool { return other.Bits-f.faultBits(other.Labels, f.labels)+2 > bits }
		if len(f.motifs.list) < mostMotifs && !slices.ContainsFunc(f.motifs.list, isFault) {
			f.motifs.add(Motif{f.labels, bits})
		}
	}
}
