package lifted

import (
	"fmt"
	"iter"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Source is what a memory with objects knows.
type Source interface {
	Activities() []relation.Activity
	Laws(activity int) []relation.Law
	// Describe gives one of those laws in a line of ASCII.
	Describe(activity, law int) string
	// Situations are those that it has stored. Each may be cut down to some of its objects.
	Situations() iter.Seq[relation.Situation]
}

// Request says what to write. Without a start it is the domain alone.
type Request struct {
	Start, Goal, Avoid []string
	ADL                bool
}

// Export is the text of a domain and of its problem, and what their names stand for.
type Export struct {
	Domain, Problem string
	// Activities has the declared one of each action that is a move, and Objects the label of each object.
	Activities, Objects map[string]string
	Warnings            []error
}

// rare is the share of the stored evidence against a pattern that is put down to faulty sensors.
const rare = 0.1

// Write returns errors only for faults of the request.
func Write(source Source, request Request) (Export, error) {
	t, err := newTask(source, request)
	if err != nil {
		return Export{}, err
	}
	export := t.export(generalDomain)
	if len(request.Start) > 0 {
		// Another name keeps a planner from pairing the problem with a domain that does not fit it.
		alone, err := newTask(source, Request{Avoid: request.Avoid, ADL: request.ADL})
		if err != nil || alone.export(generalDomain).Domain != export.Domain {
			export = t.export(specialDomain)
		}
	}
	export.Warnings = append(export.Warnings, rivalries(source)...)
	return export, nil
}

func newTask(source Source, request Request) (t *task, err error) {
	t = &task{Source: source, Request: request, known: map[relation.Predicate]*predicate{}, names: namespace{}}
	goal, err := relation.ParseGoal(request.Goal)
	if err != nil {
		return nil, fmt.Errorf("the goal: %w", err)
	}
	if t.start, err = relation.Read(request.Start, goal.Constants...); err != nil {
		return nil, fmt.Errorf("the start: %w", err)
	}
	for s := range source.Situations() {
		for _, r := range s.Atoms {
			t.predicate(r.Predicate)
		}
	}
	t.readLaws()
	t.readGoal(goal)
	if err := t.avoid(); err != nil {
		return nil, fmt.Errorf("what is avoided: %w", err)
	}
	slices.SortFunc(t.predicates, func(a, b *predicate) int { return a.Compare(b.Predicate) })
	for _, p := range t.predicates {
		if p.name == "" {
			p.name = t.names.claim(p.Name, "holds")
		}
	}
	t.inferTypes()
	if request.ADL {
		return t, nil
	}
	return t, t.reduceToSTRIPS()
}
