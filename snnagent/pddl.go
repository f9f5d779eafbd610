package snnagent

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/pddl"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// PDDLTask says what [Memory.ExportPDDL] writes. Without a start and a goal it is the domain alone.
type PDDLTask struct {
	// Start has all that holds at first, and Goal what must hold in the end.
	Start, Goal []string
	// Avoid are features on which a plan may end, but which it may not pass.
	Avoid []string
}

// PDDL is a task in the language of classical planners.
type PDDL struct {
	Domain  string `json:"domain"`
	Problem string `json:"problem,omitempty"`
	// Activities gives the motor activity of each action.
	Activities map[string]string `json:"activities"`
	// Warnings say why a planner may find no plan, or one that does not work.
	Warnings []error `json:"-"`
}

// String is the domain, and then the problem.
func (p PDDL) String() string {
	if p.Problem == "" {
		return p.Domain
	}
	return p.Domain + "\n" + p.Problem
}

// ExportPDDL writes the laws as plain STRIPS actions, each with the likeliest outcome of a move. Its errors are faults of the task.
func (m *Memory) ExportPDDL(task PDDLTask) (export PDDL, err error) {
	if err := m.checkTask(task); err != nil {
		return PDDL{}, err
	}
	sorted := pddl.Task{Start: label.Set(task.Start), Goal: label.Set(task.Goal), Avoid: label.Set(task.Avoid)}
	domain := pddl.Domain{Vocabulary: m.Vocabulary(), Activities: m.config.ActivityNames(), Steps: m.steps}
	var known [][]string // the largest first
	for _, concept := range slices.Backward(m.Concepts()) {
		known = append(known, concept.Features)
	}
	if modeller, ok := m.network.(network.Modeller); ok {
		domain.Actions, export.Warnings = pddl.Compile(m.pddlSource(modeller, known), sorted)
	} else {
		domain.Actions, export.Warnings = pddl.List(slices.Insert(slices.Clone(known), 0, sorted.Start), domain.Activities, sorted.Avoid, m.successors)
	}
	export.Domain, export.Problem, export.Activities = pddl.Write(domain, sorted)
	if whole := wholeOf(sorted.Start, known); whole != nil && len(task.Start) > 0 {
		export.Warnings = append(export.Warnings, fmt.Errorf("a start must have all that holds; the memory knows %q only as part of %q", sorted.Start, whole))
	}
	return export, nil
}

func (m *Memory) checkTask(task PDDLTask) error {
	if (len(task.Start) == 0) != (len(task.Goal) == 0) {
		return errors.New("a problem needs both a start and a goal")
	}
	if err := m.Check(task.Start); err != nil {
		return fmt.Errorf("the start: %w", err)
	}
	check := func(role string, labels []string) error {
		for _, name := range labels {
			if err := label.Check(name); err != nil {
				return fmt.Errorf("%s: %w", role, err)
			}
		}
		return nil
	}
	return errors.Join(check("the goal", task.Goal), check("what is avoided", task.Avoid))
}

func (m *Memory) pddlSource(modeller network.Modeller, known [][]string) pddl.Source {
	source := pddl.Source{Model: modeller.Model(), Activities: m.config.ActivityNames(), Known: known, Comments: map[int][]string{}}
	for neuron, w := range m.vocabulary.words {
		source.Labels = append(source.Labels, w.Label)
		if aside, _ := modeller.IsAside(set.Label(neuron)); aside {
			source.Aside = append(source.Aside, set.Label(neuron))
		}
	}
	for _, l := range m.Laws() {
		for _, neuron := range l.Neurons {
			source.Comments[neuron] = append(source.Comments[neuron], fmt.Sprintf("%+q held in %d of %d", l.String(), l.Held, l.Tried))
		}
	}
	return source
}

// successors gives the predicted features after each activity.
func (m *Memory) successors(situation []string) (after [][]string) {
	predictions, _ := m.PredictAll(situation, nil) // one with more features than a real situation can have is a dead end
	for _, p := range predictions {
		after = append(after, label.Set(p.Features))
	}
	return after
}

// wholeOf returns the first known situation that has the start and more, if the start is not known itself.
func wholeOf(start []string, known [][]string) []string {
	i := slices.IndexFunc(known, func(k []string) bool { return label.HasAll(k, start) })
	if i < 0 || slices.ContainsFunc(known, func(k []string) bool { return slices.Equal(k, start) }) {
		return nil
	}
	return known[i]
}
