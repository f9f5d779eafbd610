package pddl_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func write(t testing.TB, memory *snnagent.Memory, task snnagent.PDDLTask) snnagent.PDDL {
	t.Helper()
	export, err := memory.ExportPDDL(task)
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

func between(world *gridworld.World, from, to gridworld.Box) snnagent.PDDLTask {
	name := slices.DeleteFunc(world.Labels(to), func(label string) bool { return label[0] != '#' })
	return snnagent.PDDLTask{Start: world.Features(from), Goal: name, Avoid: []string{"KO"}}
}

// awkward are labels that are keywords or syntax, or that differ only in what PDDL cannot spell.
var awkward = []string{
	"#12", "12", "12--2", "and", "not", "OK", "ok", "Ok", "a b", "a-b", "a_b", "(", ")", "; x", "?x", ":action", "-", " ",
	"unharmed", "label", "壁", "u58c1", "é", "🚪", `"`, `\`, "a\u2028b", strings.Repeat("x", 255) + "a", strings.Repeat("x", 255) + "b",
}

// chain returns a memory in which the labels follow one another, by the activities in turn.
func chain(t testing.TB, labels, activities []string) (memory *snnagent.Memory, task snnagent.PDDLTask, way []string) {
	memory = emptyMemory(t, snnagent.Evidence, activities...)
	for i := range labels[1:] {
		way = append(way, activities[i%len(activities)])
		for _, activity := range activities {
			require.NoError(t, memory.Learn(snnagent.Experience{Before: labels[i : i+1], Activity: activity, Failed: activity != way[i], After: labels[i+1 : i+2]}))
		}
	}
	return memory, snnagent.PDDLTask{Start: labels[:1], Goal: labels[len(labels)-1:]}, way
}

// With blurred laws too, the domain allows just the ways that the predictions do.
func TestPlansFollowThePredictions(t *testing.T) {
	for _, rule := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		t.Run(string(rule), func(t *testing.T) {
			memory, world, boxes := inRoomOne(t, rule)
			policy := snnagent.DefaultPolicy()
			policy.SearchLimit = 4096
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

func wantPredicted(t *testing.T, memory *snnagent.Memory, task snnagent.PDDLTask, way []string) {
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
	export := write(t, memory, snnagent.PDDLTask{Start: []string{"Shut", "Hall"}, Goal: []string{"Garden"}})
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

func TestAGoalMayAskForALabelToBeAbsent(t *testing.T) {
	memory, task, _ := chain(t, []string{"a", "b", "not c", "d"}, []string{"Go"})
	for goal, moves := range map[string]int{"not a": 1, "not a, not b": 2, "not b": 0, "not unknown": 0, "not c": 2, "not not c, not a, not b": 3} {
		task.Goal = label.Split(goal)
		export := write(t, memory, task)
		if way, solved := newSolver(export).solve(export); !solved || len(way) != moves {
			t.Errorf("the plan for %s is %v in\n%s", goal, way, export)
		}
	}
}

func TestADLHasNegationsInPlaceOfFurtherPredicates(t *testing.T) {
	memory, task, _ := chain(t, []string{"a", "b"}, []string{"Go"})
	task.Goal, task.ADL = []string{"not a"}, true
	text := write(t, memory, task).String()
	require.Contains(t, text, ":negative-preconditions")
	require.Contains(t, text, "(:goal (and (not (has-a))))")
	require.NotContains(t, text, "lacks-")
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

func TestOneDomainServesEveryKnownStart(t *testing.T) {
	memory, world, boxes := inRoomOne(t, snnagent.Evidence)
	alone := write(t, memory, snnagent.PDDLTask{Avoid: []string{"KO"}})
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
	export := write(t, memory, snnagent.PDDLTask{Start: []string{"a"}, Goal: []string{"c"}})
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
	for _, count := range []int{6, 30} {
		if export := write(t, switches(t, count), snnagent.PDDLTask{}); len(export.Activities) != 2*count || len(export.Warnings) > 0 {
			t.Errorf("%d switches have %d actions, and the warnings %v", count, len(export.Activities), export.Warnings)
		}
	}
}

func TestChanceIsPointedOut(t *testing.T) {
	memory := emptyMemory(t, snnagent.Evidence, "Throw")
	for _, lot := range rand.New(rand.NewPCG(1, 1)).Perm(100) {
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Hand"}, Activity: "Throw", After: []string{[]string{"Floor", "Bin", "Bin"}[lot%3]}}))
	}
	export := write(t, memory, snnagent.PDDLTask{Start: []string{"Hand"}, Goal: []string{"Bin"}})
	if _, solved := newSolver(export).solve(export); !solved || !strings.Contains(fmt.Sprint(export.Warnings), "likeliest of several outcomes") {
		t.Errorf("the warnings are %v, for\n%s", export.Warnings, export)
	}
}

func TestBadTasks(t *testing.T) {
	a := []string{"a"}
	for want, task := range map[string]snnagent.PDDLTask{
		"both a start and a goal":           {Goal: a},
		"the start: a label is empty":       {Start: []string{""}, Goal: a},
		"the goal: the label":               {Start: a, Goal: []string{"a\n)"}},
		"what is avoided: a label is empty": {Avoid: []string{""}},
	} {
		if _, err := emptyMemory(t, snnagent.Paper).ExportPDDL(task); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
