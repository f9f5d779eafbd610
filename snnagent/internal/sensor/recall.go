package sensor

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Recall returns the concept that a part of a situation calls to mind, or nil: the only one that has one of
// its labels, if it has them all. That means nothing with faulty sensors, or once concepts have been given up.
func (s *Sensor) Recall(part set.Set) set.Set {
	o := s.concepts
	s.meant = s.Meant(part, s.meant)
	if s.faulty || o.find(s.meant.Key()) != none || !slices.Contains(o.keys, 0) {
		return nil
	}
	recalled := slices.IndexFunc(o.list, func(c Concept) bool { return c.Weight > 0 && s.meant.Within(c.Labels) })
	for c := 0; recalled != none && c < len(o.list) && len(s.meant) > 0; c++ {
		if c != recalled {
			s.meant = s.meant.Minus(o.list[c].Labels, s.meant)
		}
	}
	if recalled == none || len(s.meant) == 0 {
		return nil
	}
	return o.list[recalled].Labels
}

// Complete yields the labels of the likeliest among the concepts that have the most of some labels, each with its chance among those concepts.
func (s *Sensor) Complete(part set.Set, yield func(label set.Label, chance float64)) {
	most := 1
	for _, c := range s.concepts.list {
		most = max(most, c.Labels.Shared(part))
	}
	weightWith := func(labels ...set.Label) (weight float64) {
		for _, c := range s.concepts.list {
			if c.Labels.Shared(part) == most && set.Set(labels).Within(c.Labels) {
				weight += c.Weight
			}
		}
		return weight
	}
	var best Concept
	for _, c := range s.concepts.list {
		if c.Weight > best.Weight && c.Labels.Shared(part) == most {
			best = c
		}
	}
	for _, label := range best.Labels {
		yield(label, weightWith(label)/weightWith())
	}
}
