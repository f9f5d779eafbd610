package pddl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Task is what to write. Its lists are sorted. Without a start it is the domain alone.
type Task struct {
	// Goal must hold in the end, and Unwanted must not.
	Start, Goal, Unwanted, Avoid []string
	// ADL allows negative conditions.
	ADL bool
}

// Action is a STRIPS action, in sorted features.
type Action struct {
	activity                     string
	present, absent, add, remove []string
	// harms means that it ends on what is avoided, and chancy that its effect is only the likeliest.
	harms, chancy bool
	// comments say where it comes from.
	comments []string
}

// Domain is a memory's actions, and all its labels and activities.
type Domain struct {
	Actions                []Action
	Vocabulary, Activities []string
	Steps                  uint64
}

// Write returns the text of a domain and of its problem, if the task has one, and the activity of each action.
func Write(d Domain, task Task) (domain, problem string, activities map[string]string) {
	w := &writer{actions: slices.Clone(d.Actions), task: task, steps: d.Steps, activityOf: map[string]string{}}
	slices.SortStableFunc(w.actions, func(a, b Action) int {
		return cmp.Or(slices.Index(d.Activities, a.activity)-slices.Index(d.Activities, b.activity), slices.Compare(a.present, b.present), slices.Compare(a.absent, b.absent))
	})
	// The memory's own labels come first, so that no task changes their names.
	vocabulary := label.Set(d.Vocabulary)
	labels := slices.Concat(vocabulary, without(label.Set(slices.Concat(task.Start, task.Goal, task.Unwanted)), vocabulary))
	for _, a := range d.Actions {
		w.absences = append(w.absences, a.absent...)
	}
	w.features, w.absences = label.Set(labels), label.Set(slices.Concat(w.absences, task.Unwanted))
	if task.ADL {
		w.absences = nil
	}
	w.featureStems, w.activityStems = nameEach(labels), nameEach(d.Activities)
	if len(task.Start) > 0 {
		problem = w.problem()
	}
	return w.domain(), problem, w.activityOf
}

// unharmed holds until a move ends on what is avoided, and every action needs it.
const unharmed = "(unharmed)"

// writer puts actions into words. Plain STRIPS cannot ask that a fact be false,
// so a feature whose absence matters has a second predicate, for that.
type writer struct {
	actions []Action
	task    Task
	steps   uint64

	features, absences []string // sorted
	featureStems       map[string]string
	activityStems      map[string]string
	activityOf         map[string]string // by action
}

// Comments quote labels in ASCII, which is all that some parsers read.
func (w *writer) domain() string {
	var text strings.Builder
	fmt.Fprintf(&text, "; The laws that snnagent learned in %d steps.\n", w.steps)
	requirements := ":strips"
	if w.task.ADL {
		requirements += " :negative-preconditions"
	}
	fmt.Fprintf(&text, "(define (domain snnagent)\n  (:requirements %s)\n  (:predicates\n", requirements)
	fmt.Fprintf(&text, "    %s ; no move has ended on any of %+q\n", unharmed, w.task.Avoid)
	for i, feature := range w.features {
		one := w.features[i : i+1]
		fmt.Fprintf(&text, "    %s ; %+q\n", strings.Join(slices.Concat(w.facts("has", one), w.lacks(one)), " "), feature)
	}
	text.WriteString("  )\n")
	counts := map[string]int{}
	for _, a := range w.actions {
		counts[a.activity]++
		name := fmt.Sprintf("do-%s_%d", w.activityStems[a.activity], counts[a.activity])
		w.activityOf[name] = a.activity
		fmt.Fprintf(&text, "\n  ; The move %+q:\n", a.activity)
		for _, comment := range a.comments {
			fmt.Fprintf(&text, "  ; %s\n", comment)
		}
		fmt.Fprintf(&text, "  (:action %s\n    :parameters ()\n    :precondition %s\n    :effect %s)\n",
			name, and([]string{unharmed}, w.facts("has", a.present), w.absent(a.absent)), w.effect(a))
	}
	text.WriteString(")\n")
	return text.String()
}

func (w *writer) effect(a Action) string {
	gained, lost := a.add, a.remove
	ended := slices.Concat(w.facts("has", lost), w.lacks(gained))
	if a.harms {
		ended = append(ended, unharmed)
	}
	return and(w.facts("has", gained), w.lacks(lost), negate(ended))
}

func (w *writer) problem() string {
	initial := slices.Concat([]string{unharmed}, w.facts("has", w.task.Start), w.lacks(without(w.features, w.task.Start)))
	items := slices.Clone(w.task.Goal)
	for _, feature := range w.task.Unwanted {
		items = append(items, label.Negation+feature)
	}
	return fmt.Sprintf("; From %+q to %+q.\n(define (problem reach-goal)\n  (:domain snnagent)\n  (:init\n    %s)\n  (:goal %s))\n",
		w.task.Start, items, strings.Join(initial, "\n    "), and(w.facts("has", w.task.Goal), w.absent(w.task.Unwanted)))
}

func (w *writer) facts(prefix string, features []string) (facts []string) {
	for _, feature := range features {
		facts = append(facts, "("+prefix+"-"+w.featureStems[feature]+")")
	}
	return facts
}

// lacks leaves out the features whose absence never matters.
func (w *writer) lacks(features []string) []string {
	return w.facts("lacks", slices.DeleteFunc(slices.Clone(features), func(label string) bool { return !has(w.absences, label) }))
}

// absent returns the conditions that some features do not hold.
func (w *writer) absent(features []string) []string {
	if w.task.ADL {
		return negate(w.facts("has", features))
	}
	return w.lacks(features)
}

func negate(facts []string) (negations []string) {
	for _, fact := range facts {
		negations = append(negations, "(not "+fact+")")
	}
	return negations
}

func and(facts ...[]string) string { return "(and " + strings.Join(slices.Concat(facts...), " ") + ")" }

// has and without need the features to be sorted.
func has(features []string, name string) bool {
	_, found := slices.BinarySearch(features, name)
	return found
}

func without(labels, features []string) []string {
	return slices.DeleteFunc(slices.Clone(labels), func(name string) bool { return has(features, name) })
}
