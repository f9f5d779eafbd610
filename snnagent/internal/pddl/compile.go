package pddl

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// maxCases bounds those of one law. Each further law that may fire with it, or not, can double them.
const maxCases = 4096

// sureShare is the least chance at which an outcome counts as free of chance.
const sureShare = 0.9

// Source is a model of laws, and the words for its numbers.
type Source struct {
	Model              *law.Model
	Labels, Activities []string
	// Known are situations that have been met.
	Known [][]string
	// Aside are labels that are no part of a situation, unless they are conditions.
	Aside set.Set
	// Comments has the lines that say each law.
	Comments map[int][]string
}

type compiler struct {
	logic
	source     Source
	number     map[string]set.Label
	forecaster *law.Forecaster
	derived    []*law.Law // those that prevail come first
	avoid      set.Set

	scales  *law.Model
	weigher *law.Forecaster // of the scales

	// cases is what is left of the present law's bound. It is negative once a case has been left out.
	cases int
	// cut names the activities for which that happened.
	cut []string
	// strays are the laws that lead to an unsound situation.
	strays map[int]bool
}

// Compile returns actions that give the likeliest outcome of each move, unless that is a failure or no change.
func Compile(source Source, task Task) (actions []Action, warnings []error) {
	c := newCompiler(source, task)
	var rules [][]rule
	for again := true; again; again = c.allowWhatFollows(slices.Concat(rules...)) {
		rules, c.cut = nil, nil
		for activity := range source.Activities {
			rules = append(rules, c.rulesOf(activity))
		}
	}
	for activity, name := range source.Activities {
		for _, r := range rules[activity] {
			actions = append(actions, c.action(name, r))
		}
	}
	return actions, c.warnings(actions, task)
}

func (c *compiler) warnings(actions []Action, task Task) (warnings []error) {
	if len(c.cut) > 0 {
		warnings = append(warnings, fmt.Errorf("a law splits into more than %d cases, so some actions are missing for %q", maxCases, slices.Compact(c.cut)))
	}
	if chancy := len(slices.DeleteFunc(slices.Clone(actions), func(a Action) bool { return !a.chancy })); chancy > 0 {
		warnings = append(warnings, fmt.Errorf("STRIPS knows no chance: %d of the %d actions give only the likeliest of several outcomes", chancy, len(actions)))
	}
	if len(c.strays) > 0 {
		warnings = append(warnings, fmt.Errorf("%d of the laws lead to features that the others do not expect together; from there the actions may be wrong", len(c.strays)))
	}
	if err := c.checkSound(c.numbers(task.Start)); err != nil && len(task.Start) > 0 {
		warnings = append(warnings, fmt.Errorf("the actions may be wrong from this start: %w", err))
	}
	return warnings
}

func newCompiler(source Source, task Task) *compiler {
	c := &compiler{
		logic: logic{Groups: &source.Model.Groups, labels: len(source.Labels)}, source: source, number: map[string]set.Label{},
		forecaster: law.NewForecaster(source.Model), scales: law.NewModel(law.Plain(1)), strays: map[int]bool{},
	}
	for label, name := range source.Labels {
		c.number[name] = set.Label(label)
	}
	c.avoid, c.weigher = c.numbers(task.Avoid), law.NewForecaster(c.scales)
	known := []set.Set{c.numbers(task.Start)}
	for _, situation := range source.Known {
		known = append(known, c.numbers(situation))
	}
	c.pairs = guessPairs(c.labels, known, source.Model, source.Aside)
	for id, l := range source.Model.All() {
		c.source.Aside = c.source.Aside.Minus(l.Present, nil).Without(l.Absent...)
		if l.Kind == law.Derived {
			c.derived = append(c.derived, l)
		}
		if slices.ContainsFunc(l.Effects, c.addsRivals) {
			c.strays[id] = true
		}
	}
	rank := func(l *law.Law) int { return min(l.Len(), 1) * l.Effects[0].Cases }
	slices.SortStableFunc(c.derived, func(a, b *law.Law) int { return rank(b) - rank(a) })
	return c
}

func (c *compiler) addsRivals(e law.Effect) bool {
	return slices.ContainsFunc(e.Add, func(a set.Label) bool {
		return slices.ContainsFunc(e.Add, func(b set.Label) bool { return c.Excludes(a, b) })
	})
}

// numbers leaves out the labels that the memory does not hold.
func (c *compiler) numbers(names []string) (labels set.Set) {
	for _, name := range names {
		if label, known := c.number[name]; known {
			labels = append(labels, label)
		}
	}
	return labels.Sorted()
}

// checkSound says why a situation does not respect the groups and the derived laws.
func (c *compiler) checkSound(situation set.Set) error {
	for _, group := range c.AllGroups() {
		switch there := group.Labels.And(situation, nil); {
		case len(there) > 1:
			return fmt.Errorf("%q exclude each other", c.names(there))
		case len(there) == 0 && group.Complete:
			return fmt.Errorf("one of %q always holds", c.names(group.Labels))
		}
	}
	if change := law.Between(situation, c.forecaster.Derive(situation), law.Change{}); change.Len() > 0 {
		return fmt.Errorf("the derived laws would add %q and remove %q", c.names(change.Add), c.names(change.Remove))
	}
	return nil
}

func (c *compiler) rulesOf(activity int) (rules []rule) {
	var failures, general, exact []numbered
	var doubtful []set.Set
	for id, l := range c.source.Model.All() {
		switch {
		case !c.source.Model.IsOf(l, activity):
		case l.Kind == law.General && slices.ContainsFunc(l.Effects, isSureFailure):
			failures = append(failures, numbered{l, id})
		case l.Kind == law.General:
			general = append(general, numbered{l, id})
		case l.Place == 0 && c.checkSound(l.Present) == nil:
			r, overrules := c.exactRule(l.Present, activity)
			if r.chancy {
				doubtful = append(doubtful, l.Present)
			}
			if overrules {
				exact = append(exact, numbered{&law.Law{Head: l.Head, Premise: r.Premise}, id})
			}
			if overrules && r.change.Len() > 0 {
				rules = append(rules, r)
			}
		}
	}
	all := slices.Concat(failures, general, exact)
	for _, l := range general {
		if before := c.given(l.Premise); before != nil && slices.ContainsFunc(l.Effects, func(e law.Effect) bool { return !e.Role.Fails() }) {
			c.cases = maxCases
			for _, r := range c.split(before, all) {
				r.Premise = c.both(r.Premise, l.Premise)
				r.chancy = r.chancy || slices.ContainsFunc(doubtful, r.Holds)
				rules = append(rules, r)
			}
			if c.cases < 0 {
				c.cut = append(c.cut, c.source.Activities[activity])
			}
		}
	}
	return slices.DeleteFunc(c.withoutRedundant(rules), func(r rule) bool { return c.given(r.Premise) == nil })
}

func isSureFailure(e law.Effect) bool { return e.Role == law.Failure && e.Held == e.Tried }

// exactRule returns the rule for one whole situation, and whether the general laws say otherwise.
func (c *compiler) exactRule(situation set.Set, activity int) (r rule, overrules bool) {
	forecast := c.forecaster.Move(law.State{Labels: situation}, activity)
	after := slices.Clone(forecast.Likeliest().Labels)
	r = newRule(law.Between(situation, after, law.Change{}), after.Meets(c.avoid), forecast.Likeliest().Chance, slices.Clone(forecast.Fired))
	r.Premise = c.both(law.Premise{Present: situation}, law.Premise{Absent: make(facts, c.labels).where(open).Minus(situation, nil).Without(c.source.Aside...)})
	if c.checkSound(after) != nil {
		c.strays[r.laws[0]] = true
	}
	stranger := set.Label(c.labels) // with which no exact law applies
	otherwise := c.forecaster.Move(law.State{Labels: slices.Clone(situation).With(stranger)}, activity).Likeliest()
	return r, !otherwise.Labels.Equal(after.With(stranger))
}

// action puts a rule into words. It asks for what must hold sooner than for what must not, and its effect has only what may change.
func (c *compiler) action(activity string, r rule) Action {
	before := c.given(r.Premise)
	instead := slices.DeleteFunc(before.where(yes), func(l set.Label) bool {
		return !slices.ContainsFunc(r.Absent, func(absent set.Label) bool { return c.Excludes(l, absent) })
	})
	premise := c.both(r.Premise, law.Premise{Present: instead})
	a := Action{
		activity: activity, present: c.names(premise.Present), absent: c.names(premise.Absent), harms: r.harms, chancy: r.chancy,
		add: c.names(r.change.Add.Minus(before.where(yes), nil)), remove: c.names(r.change.Remove.Minus(before.where(no), nil)),
	}
	for _, id := range slices.Compact(slices.Sorted(slices.Values(r.laws))) {
		a.comments = append(a.comments, c.source.Comments[id]...)
	}
	return a
}

func (c *compiler) names(labels set.Set) (names []string) {
	for _, label := range labels {
		names = append(names, c.source.Labels[label])
	}
	slices.Sort(names)
	return names
}
