package lifted

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// The names of the domain that is written without a start, and of any that differs from it.
const generalDomain, specialDomain = "snnagent", "snnagent-special"

type writer struct {
	*task
	name string
	// objectNames is by label.
	objectNames map[string]string
}

func (t *task) export(domain string) Export {
	w, names := writer{t, domain, map[string]string{}}, maps.Clone(t.names)
	fixed := constants(t.actions)
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(t.objects)), func(object string) bool { return slices.Contains(fixed, object) })
	names.nameObjects(w.objectNames, fixed) // first, so that no start changes their names
	names.nameObjects(w.objectNames, others)

	export := Export{Domain: w.domain(fixed), Activities: map[string]string{}, Objects: map[string]string{}, Warnings: t.warnings}
	if len(t.Start) > 0 {
		export.Problem = w.problem(others)
	}
	for _, a := range t.actions {
		if a.activity != nil {
			export.Activities[a.name] = a.activity.Declared
		}
	}
	for object, name := range w.objectNames {
		export.Objects[name] = object
	}
	return export
}

func (w writer) domain(constants []string) string {
	requirements := ":strips :typing :equality"
	if w.ADL {
		requirements += " :negative-preconditions :existential-preconditions :universal-preconditions"
	}
	var types, fixed, predicates []string
	for _, c := range w.classes {
		comment := "it has no label"
		if c.kind != nil {
			comment = c.kind.comment
		}
		types = append(types, c.name+" - "+cmp.Or(c.parent, &class{name: "object"}).name+" ; "+comment)
	}
	for _, object := range constants {
		fixed = append(fixed, w.objectNames[object]+" - "+w.objects[object].name+" ; "+quote(object))
	}
	for _, p := range w.predicates {
		words := []string{p.name}
		for i, c := range p.types {
			words = append(words, relation.VariableName(i), "-", c.name)
		}
		predicates = append(predicates, list(words...)+" ; "+p.comment)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "(define (domain %s)\n  (:requirements %s)\n", w.name, requirements)
	text.WriteString(section("types", types) + section("constants", fixed) + section("predicates", predicates))
	for _, a := range w.actions {
		// PlanSys2 carries out effects in their order, so the removals come first.
		removals := slices.DeleteFunc(slices.Clone(a.effect), func(l literal) bool { return !l.negated })
		fmt.Fprintf(&text, "\n  ; %s\n  (:action %s\n    :parameters %s\n    :precondition %s\n    :effect %s)\n",
			a.comment, a.name, parameters(a.parameters), and(w.formulas(a.premise)), and(w.formulas(distinct(slices.Concat(removals, a.effect)))))
	}
	return text.String() + ")\n"
}

func (w writer) problem(objects []string) string {
	var goal []string
	for _, part := range w.goal {
		if len(part.parameters) == 0 {
			goal = append(goal, w.formulas(part.premise)...)
		} else {
			goal = append(goal, list("exists", parameters(part.parameters), and(w.formulas(part.premise))))
		}
	}
	initial := section("init", w.formulas(slices.Concat(w.initial(), w.facts)))
	return fmt.Sprintf("; The goal is %+q.\n(define (problem reach-goal)\n  (:domain %s)\n%s%s  (:goal %s))\n",
		w.Goal, w.name, section("objects", w.declarations(objects)), cmp.Or(initial, "  (:init)\n"), and(goal))
}

func (w writer) declarations(objects []string) (lines []string) {
	for _, c := range w.classes {
		var names []string
		for _, object := range objects {
			if w.objects[object] == c {
				names = append(names, w.objectNames[object])
			}
		}
		if names != nil {
			lines = append(lines, strings.Join(names, " ")+" - "+c.name)
		}
	}
	return lines
}

func (w writer) formulas(literals []literal) (formulas []string) {
	for _, l := range literals {
		words, blanks := []string{l.predicate.name}, []parameter(nil)
		for i, term := range l.terms {
			if term == anything {
				term = fmt.Sprint("?any", i+1)
				blanks = append(blanks, parameter{term, l.predicate.types[i]})
			}
			words = append(words, cmp.Or(w.objectNames[term], term))
		}
		formula := list(words...)
		if l.negated {
			formula = list("not", formula)
		}
		if blanks != nil {
			formula = list("forall", parameters(blanks), formula)
		}
		formulas = append(formulas, formula)
	}
	return formulas
}

func parameters(all []parameter) string {
	var words []string
	for _, p := range all {
		words = append(words, p.name, "-", p.class.name)
	}
	return list(words...)
}

// section is empty without lines, since some parsers refuse that.
func section(keyword string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return "  (:" + keyword + "\n    " + strings.Join(lines, "\n    ") + "\n  )\n"
}

func and(formulas []string) string { return list(slices.Insert(formulas, 0, "and")...) }

func list(words ...string) string { return "(" + strings.Join(words, " ") + ")" }
