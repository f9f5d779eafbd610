package pddl

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// These lie above what a memory takes, and only bound the work of reading.
const maxVariables, maxWords = 100, 2000

type action struct {
	*domain
	durative bool
	// names are those of its variables.
	names map[string]bool
	// early has what a durative action does at its start, once that has been read.
	early []effect
}

type effect struct {
	literal
	when condition
}

// branch is a case in which an action has certain effects.
type branch struct {
	premise formula
	effects conjunction
}

func (d *domain) readAction(e expr) {
	a := &action{domain: d, durative: e.head() == ":durative-action", names: map[string]bool{}}
	name, parts := d.word(e.item(1), ""), a.parts(e)
	if d.actions[e.item(1).key()] {
		d.fail(e, "the action %s is declared twice", name)
	}
	if d.actions[e.item(1).key()] = true; e.size() > maxWords {
		d.fail(e, "the action %s has over %d words", name, maxWords)
	}
	if d.err != nil {
		return
	}
	s := scope{action: a, variables: map[string]term{}}
	parameters := s.bind(parts[":parameters"])
	activity := d.declare(e, name, parameters)
	effects := s.netEffects(parts[":effect"])
	premise := d.all(e, s.haveTypes(e, parameters), s.condition(parts[":precondition"]), s.condition(parts[":condition"]))(true)
	if len(premise) == 0 {
		d.fail(e, "the conditions of %s can never hold", name)
	}
	before := len(d.file.Laws)
	for _, b := range d.split(e, premise, effects) {
		for _, c := range b.premise {
			l := lawtext.Law{Activity: activity.String()}
			l.Premise, l.Unless = c.words()
			if l.Outcome, l.Removes = d.changes(c, b.effects).words(); len(l.Outcome)+len(l.Removes) > 0 {
				d.file.Laws = append(d.file.Laws, lawfile.Law{Law: l, At: d.at(e)})
			}
		}
	}
	if d.limit(e, len(d.file.Laws)-before); len(d.file.Laws) == before {
		d.note("The action %s changes nothing, so it has no law.", name)
	}
}

func (e expr) size() (words int) {
	for _, item := range e.items {
		words += item.size()
	}
	return max(words, 1)
}

// parts gives what follows each keyword.
func (a *action) parts(e expr) map[string]expr {
	keys, parts := []string{":parameters", ":precondition", ":effect"}, map[string]expr{}
	if a.durative {
		keys = []string{":parameters", ":duration", ":condition", ":effect"}
		a.note("A durative action is one step, and its duration is ignored.")
	}
	for i := 2; i < len(e.items); i += 2 {
		key := e.items[i]
		switch _, twice := parts[key.key()]; {
		case !slices.Contains(keys, key.key()):
			a.fail(key, "%s is no part of %s%s", key, e, suggest.Hint(key.key(), keys))
		case twice:
			a.fail(key, "the action has %s twice", key)
		case i+1 == len(e.items):
			a.fail(key, "nothing follows %s", key)
		}
		parts[key.key()] = e.item(i + 1)
	}
	return parts
}

// declare returns an action's activity, with its variables. One that the memory has already takes the first parameters.
func (d *domain) declare(e expr, name string, parameters []term) label.Atom {
	name, count := d.spell(name), len(parameters)
	if original, found := d.activityAbove(e); found {
		name, count = original.Name, min(len(original.Arguments), count)
	}
	var known label.Atom
	if i := slices.IndexFunc(d.known.Activities, func(other string) bool { return lawfile.Activity(other).Name == name }); i >= 0 {
		known = lawfile.Activity(d.known.Activities[i])
		count = min(len(known.Arguments), count)
	}
	declared, activity := label.Atom{Name: name}, label.Atom{Name: name}
	for i, p := range parameters[:count] {
		argument := anything
		if len(p.kind) == 1 {
			argument += p.kind[0].label
		}
		declared.Arguments, activity.Arguments = append(declared.Arguments, argument), append(activity.Arguments, p.name)
		if i < len(known.Arguments) && !d.fits(p, known.Arguments[i]) {
			d.fail(e, "the memory's activity %s takes the action's first parameters, but %s is of another type", known, p.name)
		}
	}
	if err := d.file.Declare(declared, d.known); err != nil {
		d.fail(e, "%w", err)
	}
	if count < len(parameters) && !d.exported {
		d.note("In %s, the situation gives %s.", activity, strings.Join(names(parameters[count:]), " and "))
	}
	return activity
}

// fits is true of an argument whose type the domain lacks.
func (d *domain) fits(parameter term, argument string) bool {
	c := d.types[strings.ToLower(strings.TrimPrefix(argument, anything+lawfile.TypePrefix))]
	return c == nil || parameter.kind.overlaps(either{c})
}

// netEffects makes one step of a start and an end. The end undoes what the start has added, and an addition outlasts a removal.
func (s scope) netEffects(e expr) (net []effect) {
	s.early = s.effects(e, false, s.all(e))
	late := s.effects(e, true, s.all(e))
	for _, f := range s.early {
		if !f.negated {
			f.when = s.all(e, f.when, not(s.brings(e, late, f.not())))
		}
		net = append(net, f)
	}
	return append(net, late...)
}

// effects lists those that come late, or the others.
func (s scope) effects(e expr, late bool, when condition) (all []effect) {
	if s, inner, isTimed := s.timed(e); isTimed {
		if e.head() == "over" {
			s.fail(e, "an effect comes at start or at end, and not over all")
		}
		return s.effects(inner, late, when)
	}
	atom, negated := e, false
	switch e.head() {
	case "and":
		for _, part := range e.rest() {
			all = append(all, s.effects(part, late, when)...)
		}
		return all
	case "when":
		s.expect(e, 2)
		return s.effects(e.item(2), late, s.all(e, when, s.condition(e.item(1))))
	case "not":
		s.expect(e, 1)
		atom, negated = e.item(1), true
	case "increase", "decrease", "assign", "scale-up", "scale-down":
		if e.head() != "increase" || e.item(1).head() != "total-cost" {
			s.refuse(e, "numeric fluents")
		}
		s.note("Action costs are ignored. The parameter costs of decision sets the agent's own.")
		return nil
	case "forall":
		s.refuse(e, "effects on all objects")
	case "probabilistic", "oneof":
		s.refuse(e, "effects by chance")
	}
	if s.late != late || e.isList() && len(e.items) == 0 || s.isBookkeeping(atom) {
		return nil
	}
	l := s.literal(atom)
	if l.has(anything) { // it only follows from another effect
		return nil
	}
	l.negated = l.negated != negated
	return []effect{{l, when}}
}

// brings is the condition that one of some effects is a literal.
func (s *source) brings(e expr, effects []effect, l literal) condition {
	var ways []condition
	for _, f := range effects {
		if f.name == l.name && f.negated == l.negated {
			ways = append(ways, s.all(e, f.when, s.coincide(e, f.literal, l)))
		}
	}
	return s.some(e, ways...)
}

// split parts a premise by the conditions of the effects, so that no two branches apply at once.
func (s *source) split(e expr, premise formula, effects []effect) []branch {
	branches := []branch{{premise: premise}}
	for _, f := range effects {
		var next []branch
		with, without := f.when(true), f.when(false)
		for _, b := range branches {
			next = append(next, branch{b.premise.and(with), append(slices.Clip(b.effects), f.literal)}, branch{b.premise.and(without), b.effects})
		}
		branches = slices.DeleteFunc(next, func(b branch) bool { return len(b.premise) == 0 })
		if s.limit(e, len(branches)); s.err != nil {
			return nil
		}
	}
	return branches
}

// changes leaves out the effects that cancel, and those that the premise has already.
func (s *source) changes(premise, effects conjunction) (left conjunction) {
	for _, l := range effects {
		if !left.has(l) && (!l.negated || !effects.has(l.not()) && !premise.has(l)) {
			left = append(left, l)
		}
	}
	return slices.DeleteFunc(slices.Clone(left), func(l literal) bool {
		mayRemove := func(other literal) bool {
			return other.negated && len(formula{premise}.and(s.coincide(expr{}, l, other)(true))) > 0
		}
		return premise.has(l) && !slices.ContainsFunc(left, mayRemove)
	})
}
