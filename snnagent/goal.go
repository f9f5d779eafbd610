package snnagent

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// target is a goal in a memory without objects: the labels that must hold, and those that must not.
type target struct{ wanted, unwanted []string }

// read takes an item such as "not wet" for a label if the memory holds one of that very name, or the reading has it.
func (t *target) read(goal, reading []string, memory Predictor) {
	t.wanted, t.unwanted = t.wanted[:0], t.unwanted[:0]
	for _, item := range goal {
		name, negated := strings.CutPrefix(item, label.Negation)
		if own, ok := memory.(*Memory); negated && ok {
			_, isLabel := own.vocabulary.neurons[item]
			negated = !isLabel
		}
		if negated && !slices.Contains(reading, item) {
			t.unwanted = append(t.unwanted, strings.TrimSpace(name))
		} else {
			t.wanted = append(t.wanted, item)
		}
	}
}

// holds is false if there is no goal.
func (t *target) holds(situation []string) bool {
	return len(t.wanted)+len(t.unwanted) > 0 && label.HasAll(situation, t.wanted) && !label.HasAny(situation, t.unwanted)
}

// chance is that of its holding, over some situations.
func (t *target) chance(situations []Imagined) (chance float64) {
	for _, s := range situations {
		if t.holds(s.Features) {
			chance += s.Chance
		}
	}
	return chance
}
