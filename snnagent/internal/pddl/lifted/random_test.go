package lifted_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// drawItems gives from one to so many. Each # of a form becomes one of the terms.
func drawItems(t *rapid.T, most int, forms, terms string) string {
	items := rapid.SliceOfN(rapid.SampledFrom(strings.Split(forms, "; ")), 1, most).Draw(t, "items")
	text := strings.Join(items, ", ")
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", rapid.SampledFrom(strings.Fields(terms)).Draw(t, "term"), 1)
	}
	return text
}

// drawTask gives laws whose only constant is a, which the start has.
func drawTask(t *rapid.T) (*world, snnagent.PDDLTask) {
	const (
		atoms      = "p(#); q(#,#); r; is_s(#); is_t(#); is_u(#)"
		effects    = "p(#); q(#,#); r; not p(#); not q(#,#); not r"
		conditions = atoms + "; " + effects + "; not is_t(#); not p(?); not q(#,?); not q(?,?)"
	)
	var laws []string
	for _, activity := range rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"f(?)", "g(?is_s,?)", "h"}), 1, 3, rapid.ID).Draw(t, "activities") {
		terms := rapid.SampledFrom([]string{"?x ?y", "?x ?y ?z", "?x ?y a"}).Draw(t, "terms")
		laws = append(laws, fmt.Sprintf("[%s] + %s -> [%s]", drawItems(t, 3, conditions+"; #=#; not #=#", terms), activity, drawItems(t, 4, effects, terms)))
	}
	start := "is_s(a), " + drawItems(t, 6, atoms, "a b c")
	w := newWorld(t, laws...)
	w.seen = append(w.seen, read(t, label.Split("p(e), q(f,g), r, "+drawItems(t, 8, atoms, "a b c d"))))
	return w, taskOf(start, drawItems(t, 3, conditions, "a b ?x ?y"), "", rapid.Bool().Draw(t, "ADL"))
}

// Along a random walk, the actions are just the moves that the laws allow, and the goal is met just where it holds.
// Only "no such object" without ADL may lose moves.
func TestActionsAreWhatRandomLawsAllow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, task := drawTask(t)
		export := write(t, w, task)
		if !task.ADL {
			wantWithinPOPF(t, export)
		}
		p, s := newPlanner(t, export), read(t, task.Start, label.Objects(task.Goal)...)
		goal, err := relation.ParseGoal(task.Goal)
		require.NoError(t, err)
		for here, step := p.start, 0; step < 6; step++ {
			require.Equal(t, goal.Holds(s), meetsGoal(p, here), "in %q\n%s", here, export)
			allowed, options := map[string]relation.Situation{}, map[string]state{}
			for _, m := range w.moves(s) {
				allowed[m.activity+" "+fluents(s.Labels(m.after.Atoms))] = m.after
			}
			var keys []string
			for _, next := range p.successors(here) {
				if activity, isMove := export.Activity(next.step); isMove && fluents(next.state) != fluents(here) {
					key := activity + " " + fluents(next.state)
					require.Contains(t, allowed, key, "from %q\n%s", here, export)
					keys, options[key] = append(keys, key), next.state
				}
			}
			if !strings.Contains(export.Domain, "(no-") {
				require.Len(t, options, len(allowed), "under %q from %q\n%s", w.texts, here, export)
			}
			if len(keys) == 0 {
				break
			}
			key := rapid.SampledFrom(keys).Draw(t, "move")
			here, s = options[key], allowed[key]
		}
	})
}

func meetsGoal(p *planner, s state) bool {
	return p.holds(s, p.goal, nil) || slices.ContainsFunc(p.successors(s), func(next successor) bool {
		return strings.HasPrefix(next.step, "(check-goal") && !slices.Equal(next.state, s) && meetsGoal(p, next.state)
	})
}

// fluents writes those of a situation or of a state alike. Only their names are of one letter.
func fluents(atoms []string) string {
	var kept []string
	for _, atom := range atoms {
		if words := strings.FieldsFunc(atom, func(r rune) bool { return strings.ContainsRune("(,) ", r) }); len(words[0]) == 1 {
			kept = append(kept, strings.Join(words, " "))
		}
	}
	return label.Bracket(label.Set(kept))
}
