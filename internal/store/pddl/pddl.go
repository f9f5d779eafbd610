// Package pddl writes what a memory knows for other planners, in plain STRIPS.
//
// A law is not an action by itself. Laws overlap, exceptions overrule defaults,
// and none says what ceases to hold. So each action is what the laws together
// predict for one activity in one situation, which is also what the agent's own
// plans are made of.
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
	// Warnings say why a planner may find no plan.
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
	w := newWriter(memory, m, task)
	export := Export{Domain: w.domain(), Activities: w.activityOf}
	if m.incomplete {
		export.Warnings = append(export.Warnings, fmt.Errorf("the laws lead to more than %d situations; the rest are left out", maxSituations))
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
