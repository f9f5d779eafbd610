package snnagent

import (
	"errors"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// guard is one entry of [Policy.Never].
type guard struct {
	text  string
	words lawtext.Law
	// activity is the one that it takes its own for, and law its conditions over objects. A guard on labels that are no sound atoms has none.
	activity relation.Predicate
	law      *relation.Law
}

type guards []guard

func parseGuards(never []string) (all guards, _ error) {
	for _, text := range never {
		g, err := parseGuard(text)
		if err != nil {
			return nil, setting.Errorf("never", "%.80q: %v", text, err)
		}
		all = append(all, g)
	}
	return all, nil
}

func parseGuard(text string) (g guard, err error) {
	if g.words, err = lawtext.ParseMove(text); err != nil {
		return g, err
	}
	if g.text = text; g.words.Exact {
		return g, errors.New(`a guard cannot begin with "exactly"`)
	}
	atom, _ := label.ParseAtom(g.words.Activity, nil) // Compile finds the same fault
	g.activity = relation.Predicate{Name: atom.Name, Arity: len(atom.Arguments)}
	_, law, err := relation.Compile(g.words, []relation.Activity{{Predicate: g.activity}})
	if err == nil {
		g.law = &law
	} else if !g.hasVariables() {
		err = nil
	}
	return g, err
}

func (g *guard) hasVariables() bool {
	return label.TakesObjects(g.words.Activity) || slices.ContainsFunc(g.words.Premise, label.TakesObjects) || slices.ContainsFunc(g.words.Unless, label.TakesObjects)
}

// isOf tells whether it speaks of a ground activity, and gives the arguments of that.
func (g *guard) isOf(activity string) (arguments []string, ok bool) {
	if g.law == nil || g.activity.Arity == 0 {
		return nil, activity == g.words.Activity
	}
	atom, err := label.ParseAtom(activity, nil)
	return atom.Arguments, err == nil && atom.Name == g.activity.Name && len(atom.Arguments) == g.activity.Arity
}

// check finds a guard that could never apply, as a misspelt one must not pass for a safeguard.
func (all guards) check(activities []string) error {
	for i := range all {
		g := &all[i]
		if !slices.ContainsFunc(activities, func(name string) bool {
			arguments, ok := g.isOf(name)
			if !ok || slices.ContainsFunc(arguments, label.IsVariable) {
				return ok
			}
			own, _ := label.ParseAtom(g.words.Activity, nil)
			return slices.EqualFunc(own.Arguments, arguments, func(a, b string) bool { return a == b || label.IsVariable(a) })
		}) {
			return setting.Errorf("never", "%.80q: there is no activity %.40q%s", g.text, g.words.Activity, suggest.Hint(g.words.Activity, activities))
		}
	}
	return nil
}

// forbid tells whether any applies to a move. One with variables reads labels as atoms, even in a memory that does not.
func (all guards) forbid(situation []string, activity string) bool {
	return slices.ContainsFunc(all, func(g guard) bool {
		arguments, ok := g.isOf(activity)
		if !ok || g.law == nil {
			return ok && label.HasAll(situation, g.words.Premise) && !label.HasAny(situation, g.words.Unless)
		}
		s, err := relation.Read(slices.DeleteFunc(slices.Clone(situation), func(text string) bool { return !g.mayConcern(text) }), arguments...)
		return err != nil || g.law.Applies(s, s.FindAll(arguments)) // what cannot be judged is not allowed
	})
}

func (g *guard) mayConcern(text string) bool {
	atom, err := label.ParseAtom(text, nil)
	return err == nil && slices.ContainsFunc(g.law.Premise, func(l relation.Literal) bool { return l.Name == atom.Name })
}

// byActivity gives each activity of a memory with objects its guards.
func (all guards) byActivity(activities []relation.Activity) ([][]relation.Law, error) {
	laws := make([][]relation.Law, len(activities))
	for _, g := range all {
		activity, law, err := relation.Compile(g.words, activities)
		if err != nil {
			return nil, setting.Errorf("never", "%.80q: %v", g.text, err)
		}
		laws[activity] = append(laws[activity], law)
	}
	return laws, nil
}
