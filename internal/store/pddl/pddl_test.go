package pddl

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func write(t testing.TB, memory *snnagent.Memory, task Task) Export {
	t.Helper()
	export, err := Write(memory, task)
	require.NoError(t, err)
	return export
}

func emptyMemory(t testing.TB, rule snnagent.Plasticity, activities ...string) *snnagent.Memory {
	config := snnagent.DefaultConfig()
	config.Plasticity = rule
	if activities != nil {
		config.Activities, config.Exclusive = nil, nil
	}
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	return memory
}

// inRoomOne returns a memory of 2048 steps in the paper's first room, and that room.
func inRoomOne(t testing.TB, rule snnagent.Plasticity) (*snnagent.Memory, *gridworld.World, []gridworld.Box) {
	memory, world := emptyMemory(t, rule), gridworld.Paper().New(1)
	decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), 1)
	require.NoError(t, err)
	agent := snnagent.NewAgent(memory, decider, world)
	for range 2048 {
		_, err := agent.Step()
		require.NoError(t, err)
	}
	world = gridworld.Paper().New(1)
	return memory, world, slices.DeleteFunc(world.Boxes(), func(b gridworld.Box) bool { return world.Room(b) != "room 1" })
}

func between(world *gridworld.World, from, to gridworld.Box) Task {
	name := slices.DeleteFunc(world.Labels(to), func(label string) bool { return label[0] != '#' })
	return Task{Start: world.Features(from), Goal: name, Avoid: []string{"KO"}}
}

// awkward are labels that are keywords or syntax, or that differ only in what PDDL cannot spell.
var awkward = []string{
	"#12", "12", "12--2", "and", "not", "OK", "ok", "Ok", "a b", "a-b", "a_b", "(", ")", "; x", "?x", ":action", "-", " ",
	"unharmed", "label", "壁", "u58c1", "é", "🚪", `"`, `\`, "a\u2028b", strings.Repeat("x", 255) + "a", strings.Repeat("x", 255) + "b",
}

// chain returns a memory in which the labels follow one another, by the activities in turn.
func chain(t testing.TB, labels, activities []string) (memory *snnagent.Memory, task Task, way []string) {
	memory = emptyMemory(t, snnagent.Evidence, activities...)
	for i := range labels[1:] {
		way = append(way, activities[i%len(activities)])
		for _, activity := range activities {
			require.NoError(t, memory.Learn(snnagent.Experience{Before: labels[i : i+1], Activity: activity, Failed: activity != way[i], After: labels[i+1 : i+2]}))
		}
	}
	return memory, Task{Start: labels[:1], Goal: labels[len(labels)-1:]}, way
}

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

// solver is a planner of the plainest kind, which reads only the text.
type solver []struct {
	activity          string
	needs, adds, ends []string
}

func newSolver(export Export) solver {
	matches := stanza.FindAllStringSubmatch(comment.ReplaceAllString(export.Domain, ""), -1)
	s := make(solver, len(matches))
	for i, match := range matches {
		s[i].activity = export.Activities[match[1]]
		s[i].needs, _ = factsIn(match[2])
		s[i].adds, s[i].ends = factsIn(match[3])
	}
	return s
}

func (s solver) solve(export Export) (activities []string, solved bool) {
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
			next := label.Set(append(without(here.facts, a.ends), a.adds...))
			if key := strings.Join(next, " "); !seen[key] {
				seen[key], queue = true, append(queue, state{next, append(slices.Clone(here.way), a.activity)})
			}
		}
	}
	return nil, false
}

// With blurred laws too, the domain allows just the ways that the predictions do.
func TestPlansFollowThePredictions(t *testing.T) {
	for _, rule := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		t.Run(string(rule), func(t *testing.T) {
			memory, world, boxes := inRoomOne(t, rule)
			policy := snnagent.DefaultPolicy()
			policy.SearchLimit = maxSituations
			decider, err := snnagent.NewDecider(policy, 1)
			require.NoError(t, err)
			solved := 0
			for i := 0; i < len(boxes); i += 2 {
				task := between(world, boxes[i], boxes[(i+11)%len(boxes)])
				export := write(t, memory, task)
				way, ok := newSolver(export).solve(export)
				require.NoError(t, decider.SetGoal(task.Goal...))
				_, err := decider.Choose(1, task.Start, memory)
				require.NoError(t, err)
				if own := decider.Plan().Moves; ok != (own != nil) || len(way) > len(own) {
					t.Errorf("%v: the planner finds %v, and the agent %v", task, way, own)
				}
				if ok {
					solved++
					wantPredicted(t, memory, task, way)
				}
			}
			if solved < 7 {
				t.Errorf("only %d of 13 problems were solved", solved)
			}
		})
	}
}

func wantPredicted(t *testing.T, memory *snnagent.Memory, task Task, way []string) {
	situation := task.Start
	for i, activity := range way {
		p, err := memory.Predict(situation, activity)
		require.NoError(t, err)
		situation = p.Features
		if p.Fails || i < len(way)-1 && slices.Contains(situation, "KO") {
			t.Errorf("%v: move %d of %v is predicted as %+v", task, i+1, way, p)
		}
	}
	if !label.HasAll(situation, task.Goal) {
		t.Errorf("%v: %v is predicted to end on %v", task, way, situation)
	}
}

func TestAnExceptionOverrulesTheDefault(t *testing.T) {
	memory := emptyMemory(t, snnagent.Evidence, "Go", "Open")
	for _, e := range []snnagent.Experience{
		{Before: []string{"Hall"}, Activity: "Go", After: []string{"Garden"}},
		{Before: []string{"Hall", "Shut"}, Activity: "Go", Failed: true},
		{Before: []string{"Hall", "Shut"}, Activity: "Open", After: []string{"Hall"}},
	} {
		require.NoError(t, memory.Learn(e))
	}
	export := write(t, memory, Task{Start: []string{"Shut", "Hall"}, Goal: []string{"Garden"}})
	if way, _ := newSolver(export).solve(export); !slices.Equal(way, []string{"Open", "Go"}) {
		t.Errorf("the plan is %v in\n%s", way, export)
	}
}

func TestAPlanMayEndOnWhatIsAvoidedButNotPassIt(t *testing.T) {
	memory, task, _ := chain(t, []string{"a", "b", "c"}, []string{"Go"})
	for avoided, want := range map[string]bool{"a": true, "b": false, "c": true} {
		task.Avoid = []string{avoided}
		export := write(t, memory, task)
		if _, solved := newSolver(export).solve(export); solved != want {
			t.Errorf("avoiding %s, solved is %v", avoided, solved)
		}
	}
}

func TestAwkwardLabelsStayApart(t *testing.T) {
	memory, task, want := chain(t, awkward, []string{"N", "n", "左 )"})
	export := write(t, memory, task)
	if way, _ := newSolver(export).solve(export); !slices.Equal(way, want) {
		t.Errorf("the plan is %q, want %q", way, want)
	}
	if i := strings.IndexFunc(export.String(), func(r rune) bool { return r > '~' }); i >= 0 {
		t.Errorf("the text is not ASCII: %.20s", export.String()[i:])
	}
}

func TestAnyLabelsGetDistinctNames(t *testing.T) {
	stem := regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,47}$`)
	anyLabel := rapid.OneOf(rapid.String(), rapid.StringMatching(`[aA2 -]{1,4}`), rapid.SampledFrom(awkward)).
		Filter(func(s string) bool { return label.Check(s) == nil })
	rapid.Check(t, func(t *rapid.T) {
		labels := label.Set(rapid.SliceOf(anyLabel).Draw(t, "labels"))
		stems := label.Set(slices.Collect(maps.Values(nameEach(labels))))
		if len(stems) != len(labels) || slices.ContainsFunc(stems, func(s string) bool { return !stem.MatchString(s) }) {
			t.Fatalf("%q are named %q", labels, stems)
		}
	})
}

func TestOneDomainServesEveryKnownStart(t *testing.T) {
	memory, world, boxes := inRoomOne(t, snnagent.Evidence)
	alone := write(t, memory, Task{Avoid: []string{"KO"}})
	if alone.Problem != "" || len(alone.Warnings) > 0 {
		t.Errorf("the domain alone comes with %q and %v", alone.Problem, alone.Warnings)
	}
	for _, box := range boxes {
		if export := write(t, memory, between(world, box, boxes[0])); export.Domain != alone.Domain || len(export.Warnings) > 0 {
			t.Errorf("from %v the domain differs, or there are warnings: %v", box, export.Warnings)
		}
	}
}

func TestAPartialStartIsPointedOut(t *testing.T) {
	memory := emptyMemory(t, snnagent.Evidence, "Go")
	require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"a", "b"}, Activity: "Go", After: []string{"c"}}))
	export := write(t, memory, Task{Start: []string{"a"}, Goal: []string{"c"}})
	if got := fmt.Sprint(export.Warnings); !strings.Contains(got, `only as part of ["a" "b"]`) {
		t.Errorf("the warnings are %s", got)
	}
}

// switches returns a memory of some switches that each flip by themselves.
func switches(t *testing.T, count int) *snnagent.Memory {
	var activities, situation []string
	for i := range count {
		activities, situation = append(activities, fmt.Sprint("flip", i)), append(situation, fmt.Sprint(i, "=off"))
	}
	memory := emptyMemory(t, snnagent.Evidence, activities...)
	for _, move := range rand.New(rand.NewPCG(1, 1)).Perm(40 * count) {
		i, before := move%count, slices.Clone(situation)
		situation[i] = strings.NewReplacer("off", "on", "on", "off").Replace(situation[i])
		require.NoError(t, memory.Learn(snnagent.Experience{Before: before, Activity: activities[i], After: situation}))
	}
	return memory
}

func TestEachLawIsOneActionHoweverManySituationsThereAre(t *testing.T) {
	for count, wantWarning := range map[int]bool{6: false, 13: true} {
		memory := switches(t, count)
		export := write(t, memory, Task{})
		if len(export.Activities) != 2*count || strings.Contains(fmt.Sprint(export.Warnings), "more than 4096 situations") != wantWarning {
			t.Errorf("%d switches have %d actions, and the warnings %v", count, len(export.Activities), export.Warnings)
		}
	}
}

// The checks hold for any memory, so its laws here are as tangled as random experience makes them.
func TestActionsSayJustWhatIsPredicted(t *testing.T) {
	for seed := range uint64(20) {
		rng, activities := rand.New(rand.NewPCG(seed, 0)), []string{"Go", "Push"}
		some := func() []string {
			return slices.DeleteFunc(strings.Fields("a b c d e"), func(string) bool { return rng.IntN(2) == 0 })
		}
		memory := emptyMemory(t, snnagent.Evidence, activities...)
		blockers, needed, added, removed := some(), some(), some(), some()
		for range 150 {
			e := snnagent.Experience{Before: append(some(), "here"), Activity: activities[rng.IntN(2)]}
			switch {
			case e.Activity == "Go" && label.HasAll(e.Before, blockers):
				e.Failed = true
			case label.HasAny(e.Before, needed) && rng.IntN(10) > 0:
				e.After = append(without(e.Before, removed), added...)
			default:
				e.After = append(without(e.Before, added), "e")
			}
			require.NoError(t, memory.Learn(e))
		}
		m := newModel(memory, nil)
		actions := compile(memory, m, []string{"a"})
		for _, s := range m.situations {
			for i, activity := range activities {
				wantActionsAgree(t, actions, s.features, activity, s.after[i])
			}
		}
	}
}

func wantActionsAgree(t *testing.T, actions []action, before []string, activity string, predicted []string) {
	applies := false
	for _, a := range actions {
		if a.activity != activity || !a.precondition.holdIn(before) {
			continue
		}
		applies = true
		after := label.Set(append(without(before, a.effect.absent), a.effect.present...))
		if !slices.Equal(after, predicted) || a.harms != slices.Contains(after, "a") {
			t.Errorf("%v + %s is predicted to give %v, but there is the action %+v", before, activity, predicted, a)
		}
	}
	if !applies && !slices.Equal(before, predicted) {
		t.Errorf("no action says %v + %s -> %v", before, activity, predicted)
	}
}

func TestALawHasItsActionWhereNoKnownSituationMeetsIt(t *testing.T) {
	memory := switches(t, 4)
	actions := compile(memory, &model{}, nil)
	if len(actions) != 8 || fmt.Sprint(actions[0].precondition, actions[0].effect) == fmt.Sprint(actions[1].precondition, actions[1].effect) {
		t.Errorf("the actions are %+v", actions)
	}
}

func TestChanceIsPointedOut(t *testing.T) {
	memory := emptyMemory(t, snnagent.Evidence, "Throw")
	for _, lot := range rand.New(rand.NewPCG(1, 1)).Perm(100) {
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Hand"}, Activity: "Throw", After: []string{[]string{"Floor", "Bin", "Bin"}[lot%3]}}))
	}
	export := write(t, memory, Task{Start: []string{"Hand"}, Goal: []string{"Bin"}})
	if _, solved := newSolver(export).solve(export); !solved || !strings.Contains(fmt.Sprint(export.Warnings), "likeliest of several outcomes") {
		t.Errorf("the warnings are %v, for\n%s", export.Warnings, export)
	}
}

func TestBadTasks(t *testing.T) {
	a := []string{"a"}
	for want, task := range map[string]Task{
		"both a start and a goal":           {Goal: a},
		"the start: a label is empty":       {Start: []string{""}, Goal: a},
		"the goal: the label":               {Start: a, Goal: []string{"a\n)"}},
		"what is avoided: a label is empty": {Avoid: []string{""}},
	} {
		if _, err := Write(emptyMemory(t, snnagent.Paper), task); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
