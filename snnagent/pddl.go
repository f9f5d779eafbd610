package snnagent

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
	"github.com/snn-agent/snn-ros/snnagent/internal/pddl"
	"github.com/snn-agent/snn-ros/snnagent/internal/pddl/lifted"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// PDDLTask says what [Memory.ExportPDDL] writes. Without a start and a goal it is the domain alone.
type PDDLTask struct {
	// Start has all that holds at first, and Goal what must hold in the end. An item of that may be "not label", and with objects it may have variables.
	Start, Goal []string
	// Avoid are features on which a plan may end, but which it may not pass.
	Avoid []string
	// ADL allows negations, quantifiers and subtypes, which read better. Without it the text keeps to what PlanSys2's planner POPF takes.
	ADL bool
}

// PDDL is a task in the language of classical planners.
type PDDL struct {
	Domain  string `json:"domain"`
	Problem string `json:"problem,omitempty"`
	// Activities gives the motor activity of each action, as it was declared. The action's first parameters are its arguments.
	Activities map[string]string `json:"activities"`
	// Objects gives the label of each object.
	Objects map[string]string `json:"objects,omitempty"`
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

// Activity returns that of a step of a plan, such as stack(a,b) for "(stack a b table)". It is false if the
// step is no move of this task, as is one that only checks the goal.
func (p PDDL) Activity(step string) (activity string, isMove bool) {
	words := strings.Fields(strings.ToLower(strings.Trim(step, "() \t\r\n")))
	if len(words) == 0 {
		return "", false
	}
	activity, isMove = p.Activities[words[0]]
	if !label.TakesObjects(activity) {
		return activity, isMove
	}
	atom, err := label.ParseAtom(activity, nil)
	if err != nil || len(words) <= len(atom.Arguments) {
		return "", false
	}
	for i := range atom.Arguments {
		if atom.Arguments[i], isMove = p.Objects[words[i+1]]; !isMove {
			return "", false
		}
	}
	return atom.String(), true
}

// ExportPDDL writes the laws as actions, each with the likeliest outcome of a move. Its errors are faults of the task.
func (m *Memory) ExportPDDL(task PDDLTask) (export PDDL, err error) {
	if err := m.checkTask(task); err != nil {
		return PDDL{}, err
	}
	if m.objects != nil {
		e, err := lifted.Write(describedLaws{m.objects, m.lawsWithVariables()}, lifted.Request(task))
		return PDDL(e), err
	}
	var goal target
	goal.read(task.Goal, task.Start, m)
	sorted := pddl.Task{Start: label.Set(task.Start), Goal: label.Set(goal.wanted), Unwanted: label.Set(goal.unwanted), Avoid: label.Set(task.Avoid), ADL: task.ADL}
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
		if l.Told { // what it speaks of can come about, though the memory has not met it
			source.Known = append(slices.Clip(source.Known), l.Premise, label.Set(slices.Concat(l.Premise, l.Unless)))
		}
		for _, neuron := range l.Neurons {
			source.Comments[neuron] = append(source.Comments[neuron], pddlComment(l))
		}
	}
	return source
}

func pddlComment(l Law) string {
	return fmt.Sprintf("%+q held in %d of %d", l.String(), l.Held, l.Tried)
}

// describedLaws is the [lifted.Source] of a memory with objects.
type describedLaws struct {
	*objects.Learner
	byActivity [][]Law
}

func (d describedLaws) Describe(activity, law int) string {
	return pddlComment(d.byActivity[activity][law])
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
