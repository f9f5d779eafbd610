package lawfile

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Slips warns of each name that the memory lacks, if it has one that is nearly the same. Such a law is sound, and may be meant.
func (f *File) Slips(known Known) (warnings []error) {
	seen, withObjects := map[string]bool{}, label.WithObjects(known.Activities)
	activities := slices.Clone(known.Shared)
	for _, declared := range known.Activities {
		activities = append(activities, Activity(declared).Name)
	}
	for _, l := range f.Laws {
		check := func(what, name string, known []string) {
			if seen[name] || slices.Contains(known, name) {
				return
			}
			seen[name] = true
			if near, ok := suggest.Nearest(name, known); ok {
				warnings = append(warnings, l.At.Errorf("the %s %q is new to the memory; did you mean %q?", what, name, near))
			}
		}
		if atom, _ := label.ParseAtom(l.Activity, nil); !slices.Contains(activities, l.Activity) {
			check("activity", atom.Name, activities)
		}
		for _, name := range slices.Concat(l.Premise, l.Unless, l.Outcome, l.Removes) {
			if withObjects {
				name = label.Signature(name)
			}
			check("label", name, known.Vocabulary)
		}
	}
	return warnings
}
