// Package pddl writes what a memory knows for other planners, in plain STRIPS.
//
// A law is not quite an action. Other laws overrule it or add to it, and derived
// features follow from it. So an action starts as a law, and gains conditions
// until it agrees with the memory's prediction wherever it applies, in all the
// situations that the memory knows or foresees. Where no law says what changes,
// as under the paper's rule, it starts as the prediction for one situation.
package pddl

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Task is what to write. Without a start and a goal it is the domain alone.
type Task struct {
	// Start has all that holds at first, and Goal what must hold in the end.
	Start, Goal []string
	// Avoid are features on which a plan may end, but which it may not pass.
	Avoid []string
}

// Export is a task in PDDL.
type Export struct {
	Domain  string `json:"domain"`
	Problem string `json:"problem,omitempty"`
	// Activities gives the motor activity of each action.
	Activities map[string]string `json:"activities"`
	// Warnings say why a planner may find no plan, or one that does not work.
	Warnings []error `json:"-"`
}

func (e Export) String() string {
	if e.Problem == "" {
		return e.Domain
	}
	return e.Domain + "\n" + e.Problem
}

// Write exports a memory. Its errors are faults of the task.
func Write(memory *snnagent.Memory, task Task) (Export, error) {
	if (len(task.Start) == 0) != (len(task.Goal) == 0) {
		return Export{}, errors.New("a problem needs both a start and a goal")
	}
	if err := memory.Check(task.Start); err != nil {
		return Export{}, fmt.Errorf("the start: %w", err)
	}
	if err := errors.Join(checkLabels("the goal", task.Goal), checkLabels("what is avoided", task.Avoid)); err != nil {
		return Export{}, err
	}
	task.Start, task.Goal = label.Set(task.Start), label.Set(task.Goal)

	m := newModel(memory, task.Start)
	actions := compile(memory, m, task.Avoid)
	w := newWriter(memory, actions, task)
	export := Export{Domain: w.domain(), Activities: w.activityOf}
	if m.incomplete {
		export.Warnings = append(export.Warnings, fmt.Errorf("the laws lead to more than %d situations; the actions are not checked in the rest, and some may be missing", maxSituations))
	}
	if chancy := slices.DeleteFunc(slices.Clone(actions), func(a action) bool { return !a.isChancy() }); len(chancy) > 0 {
		export.Warnings = append(export.Warnings,
			fmt.Errorf("STRIPS knows no chance: %d of the %d actions give only the likeliest of several outcomes", len(chancy), len(actions)))
	}
	if len(task.Start) > 0 {
		export.Problem = w.problem()
		if whole := wholeOf(memory, task.Start); whole != nil {
			export.Warnings = append(export.Warnings, fmt.Errorf("a start must have all that holds; the memory knows %q only as part of %q", task.Start, whole))
		}
	}
	return export, nil
}

func checkLabels(role string, labels []string) error {
	for _, name := range labels {
		if err := label.Check(name); err != nil {
			return fmt.Errorf("%s: %w", role, err)
		}
	}
	return nil
}

// wholeOf returns the largest concept that has the start and more, if the start is no concept itself.
func wholeOf(memory *snnagent.Memory, start []string) (whole []string) {
	for _, concept := range memory.Concepts() { // the smallest first
		features := label.Set(concept.Features)
		if slices.Equal(features, start) {
			return nil
		}
		if label.HasAll(features, start) {
			whole = features
		}
	}
	return whole
}

// has and without need the set to be sorted.
func has(set []string, name string) bool {
	_, found := slices.BinarySearch(set, name)
	return found
}

func without(labels, set []string) []string {
	return slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return has(set, label) })
}
