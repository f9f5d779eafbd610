package pddl_test

import (
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

var (
	comment = regexp.MustCompile(`;.*`)
	fact    = regexp.MustCompile(`(\(not )?\(([a-z][a-z0-9_-]*)\)`)
	stanza  = regexp.MustCompile(`\(:action ([a-z][a-z0-9_-]*)\s+:parameters \(\)\s+:precondition (.*)\s+:effect (.*)`)
	problem = regexp.MustCompile(`(?s)\(:init(.*)\(:goal(.*)`)
)

func factsIn(text string) (holding, ended []string) {
	for _, match := range fact.FindAllStringSubmatch(text, -1) {
		if match[1] == "" {
			holding = append(holding, match[2])
		} else {
			ended = append(ended, match[2])
		}
	}
	return label.Set(holding), label.Set(ended)
}

// action is as the text has it.
type action struct {
	activity          string
	needs, adds, ends []string
}

func (a action) apply(facts []string) []string {
	return label.Set(append(slices.DeleteFunc(slices.Clone(facts), func(f string) bool { return slices.Contains(a.ends, f) }), a.adds...))
}

// solver is a planner of the plainest kind, which reads only the text.
type solver []action

func newSolver(export snnagent.PDDL) solver {
	matches := stanza.FindAllStringSubmatch(comment.ReplaceAllString(export.Domain, ""), -1)
	s := make(solver, len(matches))
	for i, match := range matches {
		s[i].activity = export.Activities[match[1]]
		s[i].needs, _ = factsIn(match[2])
		s[i].adds, s[i].ends = factsIn(match[3])
	}
	return s
}

func (s solver) solve(export snnagent.PDDL) (activities []string, solved bool) {
	parts := problem.FindStringSubmatch(comment.ReplaceAllString(export.Problem, ""))
	start, _ := factsIn(parts[1])
	goal, _ := factsIn(parts[2])
	type state struct{ facts, way []string }
	seen := map[string]bool{}
	for queue := []state{{facts: start}}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		if label.HasAll(here.facts, goal) {
			return here.way, true
		}
		for _, a := range s {
			if !label.HasAll(here.facts, a.needs) {
				continue
			}
			next := a.apply(here.facts)
			if key := strings.Join(next, " "); !seen[key] {
				seen[key], queue = true, append(queue, state{next, append(slices.Clone(here.way), a.activity)})
			}
		}
	}
	return nil, false
}
