package pddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// unharmed holds until a move ends on what is avoided, and every action needs it.
const unharmed = "(unharmed)"

// writer puts actions into words. Plain STRIPS cannot ask that a fact be false,
// so a feature whose absence matters has a second predicate, for that.
type writer struct {
	actions []action
	task    Task
	steps   uint64

	features, absences []string // sorted
	featureStems       map[string]string
	activityStems      map[string]string
	activityOf         map[string]string // by action
}

func newWriter(memory *snnagent.Memory, actions []action, task Task) *writer {
	w := &writer{actions: actions, task: task, steps: memory.Steps(), activityOf: map[string]string{}}
	// The memory's own labels come first, so that no task changes their names.
	vocabulary := memory.Vocabulary()
	labels := slices.Concat(vocabulary, without(label.Set(slices.Concat(task.Start, task.Goal)), vocabulary))
	for _, a := range actions {
		w.absences = append(w.absences, a.precondition.absent...)
	}
	w.features, w.absences = label.Set(labels), label.Set(w.absences)
	w.featureStems, w.activityStems = nameEach(labels), nameEach(memory.Config().ActivityNames())
	return w
}

// Comments quote labels in ASCII, which is all that some parsers read.
func (w *writer) domain() string {
	var text strings.Builder
	fmt.Fprintf(&text, "; The laws that snnagent learned in %d steps.\n", w.steps)
	text.WriteString("(define (domain snnagent)\n  (:requirements :strips)\n  (:predicates\n")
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
		fmt.Fprintf(&text, "\n%s  (:action %s\n    :parameters ()\n    :precondition %s\n    :effect %s)\n",
			origin(a), name, and([]string{unharmed}, w.facts("has", a.precondition.present), w.lacks(a.precondition.absent)), w.effect(a))
	}
	text.WriteString(")\n")
	return text.String()
}

// origin is the comment that says where an action comes from.
func origin(a action) string {
	if len(a.laws) == 0 {
		after := label.Set(append(without(a.precondition.present, a.effect.absent), a.effect.present...))
		return fmt.Sprintf("  ; %+q + %+q -> %+q\n", a.precondition.present, a.activity, after)
	}
	var text strings.Builder
	for _, law := range a.laws {
		fmt.Fprintf(&text, "  ; %+q held in %d of %d\n", law.String(), law.Held, law.Tried)
	}
	return text.String()
}

func (w *writer) effect(a action) string {
	gained, lost := a.effect.present, a.effect.absent
	ended := slices.Concat(w.facts("has", lost), w.lacks(gained))
	if a.harms {
		ended = append(ended, unharmed)
	}
	for i, fact := range ended {
		ended[i] = "(not " + fact + ")"
	}
	return and(w.facts("has", gained), w.lacks(lost), ended)
}

func (w *writer) problem() string {
	initial := slices.Concat([]string{unharmed}, w.facts("has", w.task.Start), w.lacks(without(w.features, w.task.Start)))
	return fmt.Sprintf("; From %+q to %+q.\n(define (problem reach-goal)\n  (:domain snnagent)\n  (:init\n    %s)\n  (:goal %s))\n",
		w.task.Start, w.task.Goal, strings.Join(initial, "\n    "), and(w.facts("has", w.task.Goal)))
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

func and(facts ...[]string) string { return "(and " + strings.Join(slices.Concat(facts...), " ") + ")" }
