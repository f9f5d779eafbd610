package lifted_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

func inBothDialects(t *testing.T, test func(t *testing.T, adl bool)) {
	t.Run("STRIPS", func(t *testing.T) { test(t, false) })
	t.Run("ADL", func(t *testing.T) { test(t, true) })
}

// wantSolved returns a plan, which has worked in the world.
func wantSolved(t *testing.T, w *world, e exporter, task snnagent.PDDLTask) []string {
	t.Helper()
	export := write(t, e, task)
	steps, solved := newPlanner(t, export).solve()
	require.True(t, solved, "there is no plan for\n%s", export)
	w.wantWorks(t, task, export, steps)
	if !task.ADL {
		wantWithinPOPF(t, export)
	}
	return steps
}

var beyondPOPF = regexp.MustCompile(`(:precondition|:goal).*\(not \([^=]|forall|exists|\(and\)`)

func wantWithinPOPF(t require.TestingT, export snnagent.PDDL) {
	require.NotRegexp(t, beyondPOPF, comment.ReplaceAllString(export.String(), ""))
	p := newPlanner(t, export)
	for _, object := range p.objects {
		require.Equal(t, "object", p.above[p.above[object]], "%s is of a subtype", object)
	}
}

func TestPlansWork(t *testing.T) {
	for w, chores := range map[*world][]chore{blocks(t): blockChores, house(t): houseChores} {
		inBothDialects(t, func(t *testing.T, adl bool) {
			for _, c := range chores {
				wantSolved(t, w, w, taskOf(c.start, c.goal, c.avoid, adl))
			}
		})
	}
}

func TestPlansFromLearnedLawsWork(t *testing.T) {
	for _, l := range lessons(t) {
		memory := l.teach(t, l.start, 1000)
		inBothDialects(t, func(t *testing.T, adl bool) {
			for _, c := range l.chores {
				wantSolved(t, l.world, memory, taskOf(c.start, c.goal, c.avoid, adl))
			}
		})
	}
}

type lesson struct {
	*world
	start  string
	chores []chore
}

func lessons(t *testing.T) []lesson {
	return []lesson{{blocks(t), tower("a", "b", "c", "d"), blockChores}, {house(t), flat, houseChores}}
}

func TestEachLawIsOneReadableAction(t *testing.T) {
	for adl, want := range map[bool][]string{
		false: {
			"(:types\n    place-type - object ; \"is_place(?)\"\n    thing - object ; \"is_thing(?)\"\n  )",
			"(:action pick\n    :parameters (?x - thing ?y - place-type)\n    :precondition (and (at ?y) (lies ?x ?y) (not-shut-holds ?y) (no-holding))\n" +
				"    :effect (and (not (lies ?x ?y)) (not (no-holding)) (holding ?x)))",
			"(:action open\n    :parameters (?x - place-type)\n    :precondition (and (at ?x) (is_cupboard ?x) (shut-holds ?x))",
		},
		true: {
			"(:types\n    place-type - object ; \"is_place(?)\"\n    cupboard - place-type ; \"is_cupboard(?)\"\n    thing - object ; \"is_thing(?)\"\n  )",
			"(not (shut-holds ?y)) (forall (?any1 - thing) (not (holding ?any1))))",
			"(:action open\n    :parameters (?x - cupboard)\n    :precondition (and (at ?x) (shut-holds ?x))",
		},
	} {
		export := write(t, house(t), snnagent.PDDLTask{Avoid: []string{"KO"}, ADL: adl})
		for _, text := range want {
			assert.Contains(t, export.Domain, text)
		}
		assert.Equal(t, map[string]string{"go": "go(?is_place)", "pick": "pick(?is_thing)", "place": "place", "open": "open", "shut": "shut"}, export.Activities)
		assert.Empty(t, export.Problem)
		assert.Empty(t, export.Warnings)
	}
}

func TestOneDomainServesLaterProblems(t *testing.T) {
	w := house(t)
	for _, c := range []struct {
		start, goal string
		adl, serves bool
	}{
		{villa, "lies(fuji,x), shut(larder), not shut(x)", false, true},
		{villa, "lies(?a,x), is_apple(?a), not lies(?,larder)", true, true},
		{villa, "lies(?a,x), is_apple(?a)", false, false},
		{villa + ", lies(moss,x)", "holding(fuji)", true, false}, // it is no thing
		{villa, "holding(?x), not holding(ghost)", true, false},
		{villa + ", is_thing(x), lies(x,x)", "holding(x)", false, false}, // it is a thing and a place
	} {
		task := taskOf(c.start, c.goal, "", c.adl)
		export, alone := write(t, w, task), write(t, w, snnagent.PDDLTask{ADL: c.adl})
		assert.Equal(t, c.serves, export.Domain == alone.Domain, c)
		assert.Equal(t, c.serves, strings.Contains(export.Problem, "(:domain snnagent)"), c)
		wantSolved(t, w, w, task)
	}
}

func TestKindsThatCutAcrossStayPredicates(t *testing.T) {
	w := newWorld(t,
		"[is_fruit(?x)] + eat(?is_thing) -> [eaten(?x)]", "[is_apple(?x), is_fruit(?x)] + core(?is_thing) -> [cored(?x)]", "[is_red(?x)] + admire(?is_thing) -> [admired(?x)]",
	).having(t, "is_thing(a), is_fruit(a), is_apple(a), is_red(a), is_thing(b), is_fruit(b), is_thing(c), is_fruit(c), is_thing(d), is_red(d)")
	domain := write(t, w, snnagent.PDDLTask{ADL: true}).Domain
	assert.Contains(t, domain, "(:types\n    thing - object ; \"is_thing(?)\"\n    fruit - thing ; \"is_fruit(?)\"\n    apple - fruit ; \"is_apple(?)\"\n  )")
	assert.Contains(t, domain, ":parameters (?x - apple)\n    :precondition (and)")
	assert.Contains(t, domain, ":parameters (?x - thing)\n    :precondition (and (is_red ?x))")
}

func TestAFewMissedLabelsDoNotCostAType(t *testing.T) {
	w := house(t)
	w.seen = append(w.seen, read(t, []string{"at(hall)", "holding(pen)"}))
	assert.Equal(t, write(t, house(t), snnagent.PDDLTask{}), write(t, w, snnagent.PDDLTask{}))
}

func TestAnObjectOfALawIsUsedOnlyWhereItExists(t *testing.T) {
	for _, activity := range []string{"push(?is_door)", "push(?)"} {
		w := newWorld(t, "[?x=gate] + "+activity+" -> [Creak]", "[not ?x=gate] + "+activity+" -> [Click]").having(t, "is_door(gate), is_door(hatch)")
		inBothDialects(t, func(t *testing.T, adl bool) {
			assert.Equal(t, []string{"(push gate)"}, wantSolved(t, w, w, taskOf("is_door(gate)", "Creak", "", adl)))
			assert.Equal(t, []string{"(push-2 flap)"}, wantSolved(t, w, w, taskOf("is_door(flap)", "Click", "", adl)))
			steps, solved := newPlanner(t, write(t, w, taskOf("is_door(flap)", "Creak", "", adl))).solve()
			assert.False(t, solved, steps)
		})
	}
}

func TestAPlanMayBeginAndEndOnWhatIsAvoidedButNotPassIt(t *testing.T) {
	const road = "at(a), next(a,b), next(b,c), wet(b)"
	w := newWorld(t, "[at(?y), next(?y,?x)] + go(?) -> [at(?x), not at(?y)]").having(t, road)
	inBothDialects(t, func(t *testing.T, adl bool) {
		for avoid, want := range map[string]bool{
			"at(a)": true, "at(b)": false, "at(c)": true, "at(d)": true, "KO": true, "Dark": false, "wet(?x)": false, "not at(?)": true, "not at(a)": false,
		} {
			_, solved := newPlanner(t, write(t, w, taskOf(road+", Dark", "at(c)", avoid, adl))).solve()
			assert.Equal(t, want, solved, avoid)
		}
	})
}

func TestOnlyLikelyLawsAreActions(t *testing.T) {
	export := write(t, newWorld(t,
		"[held(?x)] + throw(?) -> [floor(?x)] 35%", "[held(?x)] + throw(?) -> [bin(?x)] 40%", "[held(?x)] + rub(?) -> [Genie] 30%", "[held(?x)] + drop(?) -> [floor(?x)] 95%",
	).having(t, "held(a)"), snnagent.PDDLTask{})
	assert.Equal(t, map[string]string{"throw": "throw(?)", "drop": "drop(?)"}, export.Activities)
	assert.Contains(t, export.Domain, ":effect (and (bin ?x))")
	require.Len(t, export.Warnings, 3)
	for i, want := range []string{`left out: .*floor`, `as if it always held: .*bin`, `left out: .*Genie`} {
		assert.Regexp(t, want, export.Warnings[i])
	}
}

func TestAMoveThatChoosesItsOwnObjectIsPointedOut(t *testing.T) {
	w := newWorld(t, "[lit(?x)] + pick(?) -> [picked(?x)]", "[lit(?x)] + blow -> [not lit(?x)]", "[not lit(?x)] + light(?) -> [lit(?x)]").having(t, "lit(a), lit(b), lit(c)")
	assert.Regexp(t, `^\[a plan may count on one of several outcomes .*blow -> \[not lit\(\?x\)\]"\]$`, fmt.Sprint(write(t, w, snnagent.PDDLTask{}).Warnings))
}

func TestNoSuchObjectAmongSeveralNeedsADLOrAStart(t *testing.T) {
	const desk = "lies(a,desk), lies(b,desk)"
	w := newWorld(t, "[lies(?x,?y)] + take(?) -> [not lies(?x,?y)]", "[not lies(?,?x)] + wipe(?) -> [clean(?x)]").having(t, desk)
	assert.Regexp(t, `--adl.*"not lies\(\?,\?x\)".*wipe`, fmt.Sprint(write(t, w, snnagent.PDDLTask{}).Warnings))
	assert.Empty(t, write(t, w, snnagent.PDDLTask{ADL: true}).Warnings)
	inBothDialects(t, func(t *testing.T, adl bool) {
		task := taskOf(desk, "clean(desk)", "", adl)
		assert.Len(t, wantSolved(t, w, w, task), 3)
		assert.Empty(t, write(t, w, task).Warnings)
	})
}

// Each of these tasks has no plan, but a careless reduction to STRIPS would give it one.
func TestSTRIPSAddsNoPlan(t *testing.T) {
	w := newWorld(t,
		"[at(?y)] + go(?) -> [at(?x), not at(?y)]", "[not at(a)] + shout -> [Shout]",
		"[lies(?x)] + pick(?) -> [holding(?x), not lies(?x)]", "[holding(?x)] + drop(?) -> [not holding(?x)]", "[not holding(?), not lies(a)] + clap -> [Clap]",
	)
	w.seen = append(w.seen, read(t, []string{"holding(a)"}))
	for name, c := range map[string]chore{
		"going where it is":        {"at(a)", "Shout", ""},
		"taking a second":          {"lies(a), lies(b)", "holding(a), Clap", ""},
		"starting with two":        {"holding(a), holding(b)", "holding(a), Clap", ""},
		"undoing a part of a goal": {"holding(a)", "holding(?x), not holding(a)", ""},
	} {
		steps, solved := newPlanner(t, write(t, w, taskOf(c.start, c.goal, "", false))).solve()
		assert.False(t, solved, "by %s: %q", name, steps)
	}
}

// awkward are names that are keywords or syntax, that clash with others, or that differ only in what PDDL cannot spell.
var awkward = []string{"and", "not", "object", "either", "always", "total-cost", "at", "start", "end", "Go", "go", "go-2", "12", "n12", "a b", "a-b", "壁", "; x", "-", "x", "entity"}

// awkwardChore is a walk in which each name is an object, a predicate, an activity and a kind.
func awkwardChore(t *testing.T) (*world, chore) {
	laws, start := []string{"[at(?x), not at(?x,?x)] + finish -> [Done]"}, "at(origin)"
	for i, name := range awkward {
		from := slices.Concat([]string{"origin"}, awkward)[i]
		laws = append(laws, fmt.Sprintf("[at(?y), %[1]s(?y,?x)] + %[1]s(?is_%[1]s) -> [at(?x), not at(?y)]", name))
		start += fmt.Sprintf(", is_%[1]s(%[1]s), %[1]s(%[2]s,%[1]s)", name, from)
	}
	return newWorld(t, laws...).having(t, start), chore{start, "at(entity), Done", ""}
}

func TestAwkwardNamesStayApart(t *testing.T) {
	w, c := awkwardChore(t)
	task := taskOf(c.start, c.goal, "", true)
	assert.Len(t, wantSolved(t, w, w, task), len(awkward)+1)
	assert.NotRegexp(t, `[^\n -~]|\(at (start|end)`, write(t, w, task).String())
}

func TestStepsAreReadAsActivities(t *testing.T) {
	export := write(t, house(t), taskOf(villa, "holding(?x)", "", false))
	for step, want := range map[string]string{
		"(pick n2b x)": "pick(2B)", " (GO THE-END-TABLE PORCH)\n": "go(end table)", "place fuji x": "place",
		"(check-goal fuji)": "", "(pick)": "", "(pick nothing x)": "", "()": "",
	} {
		activity, isMove := export.Activity(step)
		assert.Equal(t, want, activity)
		assert.Equal(t, want != "", isMove, step)
	}
}

func TestBadTasks(t *testing.T) {
	var many []string
	for i := range 1100 {
		many = append(many, fmt.Sprintf("clear(b%d)", i))
	}
	for want, task := range map[string]snnagent.PDDLTask{
		`the start: "clear(?x)" has the variable`:           taskOf("clear(?x)", "empty", "", false),
		`the goal: "on(a" has a ( with no )`:                taskOf("empty", "on(a", "", false),
		`what is avoided: "on(,a)" has an empty argument`:   taskOf("", "", "on(,a)", false),
		`what is avoided: "on(?x,?x)" has a variable twice`: taskOf("", "", "on(?x,?x)", false),
		`without --adl, "not on(?x,?y)" takes more than`:    {Start: many, Goal: []string{"not on(b1,b2)"}},
	} {
		_, err := blocks(t).ExportPDDL(task)
		assert.ErrorContains(t, err, want)
	}
}
