package sensor

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

const (
	// runBits is the evidence at which faults that keep coming are the truth. It is high, as every reading is tested.
	runBits = 2*stats.Significant - 2
	// namingBits is taken off for each label that is seen falsely, and at least once, as some of many will have a run by chance.
	namingBits = 5
	// surerBits is the evidence that changes a group. With more for one label, a belief would long outlast its cause.
	surerBits = runBits + stats.Significant
)

// Run is the evidence that a label is not misread, from the latest readings in some context: a situation
// that they were taken for, or an approach. It is Page's cumulative sum, and part of the memory file's format.
type Run struct {
	Context set.Key   `json:"context"`
	Label   set.Label `json:"label"`
	Bits    float32   `json:"bits"`
}

// runs are those under way, the oldest first. They are kept apart from the concepts, as a rare situation has lost its neuron by the next visit.
type runs struct {
	list            []Run
	wrong, repeated set.Set // working space
}

func newRuns(capacity int) runs {
	return runs{make([]Run, 0, capacity), set.Room[set.Label](), set.Room[set.Label]()}
}

// Approach names a move by its activity and by the rarest label where it began. So the ways to
// a rare event add up, though each may end in another situation.
func (s *Sensor) Approach(from set.Set, activity int) set.Key {
	if len(from) == 0 || !s.faulty {
		return 0
	}
	rarest := slices.MinFunc(from, func(a, b set.Label) int { return cmp.Compare(s.labels[a].Frequency, s.labels[b].Frequency) })
	return set.KeyOf(rarest).With(set.Key(activity))
}

// isBorneOut tells whether some faults of a reading have come so often that they are none. The situation with them is then in s.meant.
func (s *Sensor) isBorneOut(context set.Key, situation, reading set.Set) bool {
	s.meant = s.Meant(reading, s.meant)
	faults, bits := s.runs.extend(&s.model, context, situation, s.meant)
	if bits < runBits {
		return false
	}
	// The reading is then also right about what these give way to, or put out.
	faults = slices.DeleteFunc(s.runs.wrong, func(label set.Label) bool {
		return !faults.Has(label) && !slices.ContainsFunc(faults, func(other set.Label) bool {
			return s.groups.Excludes(label, other) && situation.Has(label) != situation.Has(other)
		})
	})
	s.meant = situation.Xor(faults, s.meant)
	// A label that keeps coming in place of another is of its group, though too rare for the readings alone to show that.
	if len(faults) == 2 && bits >= surerBits {
		gone, come := faults[0], faults[1]
		if s.meant.Has(gone) {
			gone, come = come, gone
		}
		if s.meant.Has(come) && !s.meant.Has(gone) && len(s.groups.GroupsOf(come)) == 0 {
			s.labels[come].Replaces = gone + 1
		}
	}
	return true
}

// extend notes a reading of a situation. It returns those of its faults that have come before, which
// are valid until the next call, and the evidence that they are none.
func (r *runs) extend(m *model, context set.Key, situation, reading set.Set) (repeated set.Set, bits float64) {
	evidence := func(label set.Label) float32 {
		cost := m.costs[label].missed
		if reading.Has(label) {
			cost = m.costs[label].spurious
		}
		if !r.wrong.Has(label) {
			cost = -cost
		}
		return float32(min(cost, surerBits))
	}
	r.wrong, r.repeated = situation.Xor(reading, r.wrong), r.repeated[:0]
	for i := range r.list {
		if run := &r.list[i]; run.Context == context {
			if run.Bits = min(run.Bits+evidence(run.Label), surerBits); r.wrong.Has(run.Label) {
				r.repeated, bits = r.repeated.With(run.Label), bits+float64(run.Bits)
			}
		}
	}
	r.list = slices.DeleteFunc(r.list, func(run Run) bool { return run.Bits <= 0 })
	for _, label := range r.wrong {
		if !r.repeated.Has(label) && evidence(label) > 0 {
			if len(r.list) == cap(r.list) {
				r.list = slices.Delete(r.list, 0, 1)
			}
			r.list = append(r.list, Run{context, label, evidence(label)})
		}
	}
	return r.repeated, bits - float64(namingBits*max(r.repeated.Shared(reading), 1))
}

func (r *runs) forget(label set.Label) {
	r.list = slices.DeleteFunc(r.list, func(run Run) bool { return run.Label == label })
}
