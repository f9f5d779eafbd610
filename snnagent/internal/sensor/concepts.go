package sensor

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Concept is a situation as it truly is. It is part of the memory file's format.
type Concept struct {
	Labels set.Set `json:"labels"`
	// Weight is how often it has been met. It is 0 if the neuron is unused.
	Weight float64 `json:"weight"`
	MetAt  int64   `json:"met_at"`
	// Believed means that it was taken for a misreading until it kept coming. A reading just like it is not questioned.
	Believed bool `json:"believed,omitempty"`
}

// MostWeight keeps old habits from outweighing all that is new.
const MostWeight = 1 << 15

// concepts is the O-neurons.
type concepts struct {
	room set.Spare
	list []Concept
	keys []set.Key
	// signatures have a bit for each label, modulo 64, which tells at a glance that two sets are far apart.
	signatures []uint64
	// hints is a cache of where each key was last found.
	hints []int32
}

func newConcepts(count int) *concepts {
	const usual = 8 // labels
	o := &concepts{list: make([]Concept, count), keys: make([]set.Key, count), signatures: make([]uint64, count), hints: make([]int32, 4*count), room: make(set.Spare, usual*count)}
	labels := make(set.Set, usual*count)
	for c := range o.list {
		o.list[c].Labels = labels[c*usual:][:0:usual]
	}
	return o
}

func signature(labels set.Set) (bits uint64) {
	for _, label := range labels {
		bits ^= 1 << (label & 63)
	}
	return bits
}

func (o *concepts) put(c int, concept Concept) {
	concept.Labels = o.room.Copy(concept.Labels, o.list[c].Labels)
	o.list[c], o.keys[c], o.signatures[c] = concept, concept.Labels.Key(), signature(concept.Labels)
}

// logWeight is near enough for a prior, and needs only a table.
func (o *concepts) logWeight(c int) float64 {
	const fraction = 4
	return stats.Log(int(fraction*o.list[c].Weight)+1) - 2
}

// find returns the concept with a key, or none. The empty situation is no concept.
func (o *concepts) find(k set.Key) int {
	if k == 0 {
		return none
	}
	hint := &o.hints[k%set.Key(len(o.hints))]
	if o.keys[*hint] == k {
		return int(*hint)
	}
	c := slices.Index(o.keys, k)
	*hint = int32(max(c, 0))
	return c
}

func (o *concepts) deleteFunc(unwanted func(*Concept) bool) {
	for c := range o.list {
		if o.list[c].Weight > 0 && unwanted(&o.list[c]) {
			o.put(c, Concept{})
		}
	}
}

// rewrite changes the labels of each concept in place, and joins those that are then alike.
func (o *concepts) rewrite(change func(set.Set) set.Set) {
	for c, concept := range o.list {
		if concept.Labels = change(concept.Labels); concept.Labels.Key() != o.keys[c] {
			o.replace(c, concept)
		}
	}
}

// replace is put, unless another neuron has such a concept, which then gains the weight.
func (o *concepts) replace(c int, concept Concept) {
	if same := o.find(concept.Labels.Key()); same != none && same != c {
		o.list[same].Weight = min(o.list[same].Weight+concept.Weight, MostWeight)
		concept = Concept{}
	}
	if len(concept.Labels) == 0 {
		concept = Concept{}
	}
	o.put(c, concept)
}

// spare returns an unused neuron, or else the one that has been met least, for the time since it last was.
func (o *concepts) spare(now int64) int {
	if c := slices.Index(o.keys, 0); c != none {
		return c
	}
	spare := 0
	for c := range o.list {
		if a, b := &o.list[c], &o.list[spare]; a.Weight*float64(now-b.MetAt) < b.Weight*float64(now-a.MetAt) {
			spare = c
		}
	}
	return spare
}

func (o *concepts) meet(situation set.Set, now int64) *Concept {
	c := o.find(situation.Key())
	if c == none {
		c = o.spare(now)
		o.put(c, Concept{Labels: situation})
	}
	concept := &o.list[c]
	concept.Weight, concept.MetAt = min(concept.Weight+1, MostWeight), max(concept.MetAt, now)
	return concept
}

// Concepts returns the O-neurons, for reading.
func (s *Sensor) Concepts() []Concept { return s.concepts.list }

// Meet learns that a reading was taken for some situation, which has no label that is set aside. If a move has led there, approach is
// its [Sensor.Approach], and else 0. It returns what the reading must be taken for after all, if the same
// fault has now come too often there, or on that approach, to be chance. That is valid until the next call.
func (s *Sensor) Meet(reading, situation set.Set, approach set.Key, now int64) set.Set {
	s.explainer.forget()
	if len(situation) == 0 {
		return situation
	}
	concept := s.concepts.meet(situation, now)
	s.checkGroups(situation)
	for _, context := range [...]set.Key{situation.Key(), approach} {
		if s.faulty && context != 0 && s.isBorneOut(context, situation, reading) {
			s.believe(s.meant, concept.Weight, now)
			return s.meant
		}
	}
	return situation
}

// Stay keeps a concept young that still holds, though nothing new was read.
func (s *Sensor) Stay(situation set.Set, now int64) {
	if c := s.concepts.find(situation.Key()); c != none {
		s.concepts.list[c].MetAt = max(s.concepts.list[c].MetAt, now)
	}
}

// Believe takes a reading for true, whatever faults it seems to have.
func (s *Sensor) Believe(reading set.Set, now int64) {
	s.meant = s.Meant(reading, s.meant)
	s.believe(s.meant, 1, now)
	s.explainer.forget()
}

func (s *Sensor) believe(situation set.Set, weight float64, now int64) {
	if len(situation) > 0 {
		concept := s.concepts.meet(situation, now)
		concept.Believed, concept.Weight = true, max(concept.Weight, weight)
	}
}

// checkGroups gives up what a situation disproves of the groups, unless faults of the sensors could be to blame.
func (s *Sensor) checkGroups(situation set.Set) {
	for g, count := range s.explainer.countGroups(&s.model, situation) {
		if group := s.groups.AllGroups()[g]; count != 1 && !s.excuse(group, int(count)) {
			s.regroup(func(group law.Group) law.Group {
				switch count := group.Labels.Shared(situation); {
				case count == 1 || s.excuse(group, count):
				case count == 0:
					group.Complete = false
				default:
					group.Labels = nil
				}
				return group
			})
			return
		}
	}
}

// excuse tells whether a group can be read with so many labels, though not with one.
func (m *model) excuse(group law.Group, count int) bool {
	return count == 0 && !group.Complete || slices.ContainsFunc(group.Labels, func(label set.Label) bool {
		return count == 0 && m.labels[label].Missed > 0 || count > 1 && m.labels[label].Spurious > 0
	})
}
