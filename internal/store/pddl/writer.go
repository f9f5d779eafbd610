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

// writer puts a model into words. Plain STRIPS cannot ask that a fact be false,
// so a feature whose absence matters has a second predicate, for that.
type writer struct {
	model *model
	task  Task
	steps uint64

	features, absences []string // sorted
	featureStems       map[string]string
	activityStems      map[string]string
	activityOf         map[string]string // by action
}

func newWriter(memory *snnagent.Memory, m *model, task Task) *writer {
	w := &writer{model: m, task: task, steps: memory.Steps(), activityOf: map[string]string{}}
	// The memory's own labels come first, so that no task changes their names.
	vocabulary := memory.Vocabulary()
	labels := slices.Concat(vocabulary, without(label.Set(slices.Concat(task.Start, task.Goal)), vocabulary))
	var activities []string
	for _, activity := range memory.Config().Activities {
		activities = append(activities, activity.Name)
	}
	for _, s := range m.situations {
		w.absences = append(w.absences, s.absent...)
	}
	w.features, w.absences = label.Set(labels), label.Set(w.absences)
	w.featureStems, w.activityStems = nameEach(labels), nameEach(activities)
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
	for i, s := range w.model.situations {
		for _, m := range s.moves {
			name := fmt.Sprintf("do-%s_%d", w.activityStems[m.activity], i+1)
			w.activityOf[name] = m.activity
			fmt.Fprintf(&text, "\n  ; %+q + %+q -> %+q\n", s.features, m.activity, m.to.features)
			fmt.Fprintf(&text, "  (:action %s\n    :parameters ()\n    :precondition %s\n    :effect %s)\n",
				name, and([]string{unharmed}, w.facts("has", s.features), w.lacks(s.absent)), w.effect(s.features, m.to.features))
		}
	}
	text.WriteString(")\n")
	return text.String()
}

func (w *writer) effect(before, after []string) string {
	gained, lost := without(after, before), without(before, after)
	ended := slices.Concat(w.facts("has", lost), w.lacks(gained))
	if label.HasAny(after, w.task.Avoid) {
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
