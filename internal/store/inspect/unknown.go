package inspect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
)

// HasObjects tells whether a memory reads its labels as atoms.
func HasObjects(memory *snnagent.Memory) bool {
	return label.WithObjects(memory.Config().ActivityNames())
}

// Wanted is a label that a user has given.
type Wanted struct {
	Label string
	// InGoal means that it is an item of a goal, and so may be negated.
	InGoal bool
}

// Lack returns what a vocabulary lacks for the label to mean something, or "". The hint is for a slip that no spelling mends.
func (w Wanted) Lack(objects bool, knows func(string) bool) (entry, hint string) {
	entry, negated := label.Affirmed(w.Label)
	switch {
	case knows(w.Label):
		return "", ""
	case negated && !w.InGoal:
		return w.Label, `; only an item of a goal can begin with "not"`
	case objects:
		entry = label.Signature(entry)
	case label.TakesObjects(entry):
		hint = "; a variable stands for objects only if an activity takes some, as pick(?) does"
	}
	if knows(entry) {
		return "", ""
	}
	return entry, hint
}

// Unknown names the labels, and the items of a goal, that say nothing to the memory, each as a warning.
func Unknown(memory *snnagent.Memory, labels []string, goal ...string) (warnings []error) {
	vocabulary, objects, told := memory.Vocabulary(), HasObjects(memory), map[string]bool{"": true}
	knows := func(entry string) bool { return slices.Contains(vocabulary, entry) }
	for i, name := range slices.Concat(goal, labels) {
		if entry, hint := (Wanted{name, i < len(goal)}).Lack(objects, knows); !told[entry] {
			told[entry] = true
			warnings = append(warnings, fmt.Errorf("the memory does not know %q%s", entry, cmp.Or(hint, suggest.Hint(entry, vocabulary))))
		}
	}
	return warnings
}

// Absent names the objects of some atoms that a situation does not have, each as a warning.
func Absent(items, situation []string) (warnings []error) {
	present := label.Objects(situation)
	for _, object := range label.Objects(items) {
		if _, found := slices.BinarySearch(present, object); !found {
			warnings = append(warnings, fmt.Errorf("the situation has no object %q%s", object, suggest.Hint(object, present)))
		}
	}
	return warnings
}
