package snnagent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

func chorePolicy() snnagent.Policy { return snnagent.Policy{ExplorationShare: 1, Curiosity: true} }

// chore follows the decider, with no learning, until the goal is reached. It returns the moves, or nil after so many.
func chore(t testing.TB, memory *snnagent.Memory, policy snnagent.Policy, w *testobjects.World, goal string, most int) []string {
	decider, err := snnagent.NewDecider(policy, 1)
	require.NoError(t, err)
	require.NoError(t, decider.SetGoal(label.Split(goal)...))
	moves := []string{}
	for step := range most + 1 {
		choice, err := decider.Choose(uint64(step+1), w.Sense(), memory)
		require.NoError(t, err)
		if decider.Plan().Status == snnagent.PlanReached {
			return moves
		}
		moves = append(moves, choice.Prediction.Activity)
		_, _ = w.Move(choice.Prediction.Activity)
	}
	return nil
}

func TestPlansOverObjectsAreTheShortest(t *testing.T) {
	memory := taughtIn(t, testobjects.House(1, "old_", 4, 4), 500)
	for goal, want := range map[string]string{
		"lies(t1,p2)":                                "go(p1) open pick(t1) go(p2) place",
		"not shut(p3), not at(p3), at(p0)":           "go(p3) open go(p0)",
		"holding(?x), is_apple(?x)":                  "go(p2) pick(t2)",
		"lies(?x,?p), is_apple(?x), is_table(?p)":    "go(p2) pick(t2) go(p4) place",
		"not lies(?x,p0), not holding(?x), at(p4)":   "pick(t0) go(p4) place",
		"is_apple(?x), not lies(?x,?), not shut(p3)": "go(p3) open pick(t3)",
	} {
		w := testobjects.House(1, "", 5, 4)
		w.Labels = append(w.Labels, "is_apple(t2)", "is_apple(t3)", "is_table(p4)")
		assert.Equal(t, strings.Fields(want), chore(t, memory, chorePolicy(), w, goal, 20), goal)
	}
}

func TestAPlanIgnoresThousandsOfAtomsThatHaveNothingToDoWithItsGoal(t *testing.T) {
	memory, w := taughtIn(t, testobjects.House(1, "old_", 4, 4), 500), testobjects.House(1, "", 300, 1500)
	for i := range 1500 {
		w.Labels = append(w.Labels, fmt.Sprintf("is_red(t%d)", i), fmt.Sprintf("near(t%d,t%d)", i, (7*i+1)%1500))
	}
	assert.Len(t, chore(t, memory, chorePolicy(), w, "lies(t7,p298)", 10), 5) // all 1,500 things in all 300 places would be too many laws
}

func TestATowerIsBuiltAmongFiveHundredBlocks(t *testing.T) {
	memory := taughtIn(t, testobjects.Blocks(1, "old", 4), 300)
	assert.Len(t, chore(t, memory, chorePolicy(), testobjects.Blocks(1, "b", 500), "on(b1,b2), on(b2,b3), on(b3,b499)", 10), 6)
}

func TestFarObjectsAreTakenInIfThePlanNeedsThem(t *testing.T) {
	const laws = "[at(?p), road(?p,?x)] + go(?x) -> [at(?x), not at(?p)]"
	road := func(length int) *testobjects.World {
		labels := "at(p0)"
		for i := range length {
			labels += fmt.Sprintf(" road(p%d,p%d)", i, (i+1)%length)
		}
		return testobjects.New(1, "go(?)", laws, labels)
	}
	assert.Len(t, chore(t, taughtIn(t, road(5), 40), chorePolicy(), road(200), "at(p100)", 100), 100)
}

const roadLaws = `
	[at(?p), road(?p,?x)] + walk(?x) -> [at(?x), not at(?p)]
	[at(?p), port(?x)] + fly(?x) -> [at(?x), not at(?p)]`

func roads(laws string) *testobjects.World {
	return testobjects.New(1, "walk(?) fly(?)", laws, "at(a) road(a,b) road(b,z) road(a,c) road(c,d) road(d,z) road(z,a) port(z) port(a)")
}

func TestAPlanOverObjectsHeedsCostsAndWhatIsAvoided(t *testing.T) {
	memory, policy := taughtIn(t, roads(roadLaws), 200), chorePolicy()
	assert.Equal(t, []string{"fly(z)"}, chore(t, memory, policy, roads(roadLaws), "at(z)", 9))
	policy.Costs = map[string]float64{"fly(?)": 10}
	assert.Equal(t, []string{"walk(b)", "walk(z)"}, chore(t, memory, policy, roads(roadLaws), "at(z)", 9))
	policy.Avoid = []string{"at(b)"}
	assert.Equal(t, []string{"walk(c)", "walk(d)", "walk(z)"}, chore(t, memory, policy, roads(roadLaws), "at(z)", 9))
}

func TestAMemoryThatIsNotLearningDoesNotRepeatAFailureForEver(t *testing.T) {
	moves := chore(t, taughtIn(t, roads(roadLaws), 200), chorePolicy(), roads(testobjects.Lines(roadLaws)[0]), "at(z)", 9)
	assert.Equal(t, []string{"fly(z)", "fly(z)", "walk(b)", "fly(z)", "fly(z)", "walk(z)"}, moves) // twice from each place
}

func TestChoresAreDoneThroughFaultySensorsAndNoneIsReportedFalsely(t *testing.T) {
	home := testobjects.House(1, "old_", 4, 4)
	home.Missed = 0.03
	memory, total := taughtIn(t, home, 1500), 0
	for seed := range uint64(20) {
		w := testobjects.House(seed, "", 5, 4)
		w.Missed = 0.03
		moves := chore(t, memory, chorePolicy(), w, "lies(t1,p2), not lies(t0,p0)", 40)
		require.NotNil(t, moves, wordsOf(memory.Laws()))
		assert.Contains(t, w.Labels, "lies(t1,p2)")
		assert.NotContains(t, w.Labels, "lies(t0,p0)")
		total += len(moves)
	}
	assert.Less(t, total, 20*9)
}

func TestAConditionThatStandsBeforeTheGoalIsPutToTheTest(t *testing.T) {
	w := testobjects.House(1, "", 3, 3)
	w.Labels = append(w.Labels, "is_apple(t0)", "is_table(p0)", "is_pear(t2)", "is_desk(p2)")
	memory := objectMemory(t, w.Declared...)
	for move := range strings.FieldsSeq("go(p2) go(p0) pick(t0) place") {
		show(t, memory, w, move)
	}
	require.Contains(t, strings.Join(wordsOf(memory.Laws()), ""), "is_apple")
	assert.Equal(t, strings.Fields("go(p2) pick(t2) go(p0) place"), chore(t, memory, chorePolicy(), w, "lies(t2,p0)", 9), wordsOf(memory.Laws()))
}

func TestItsOwnMovesTeachTheAgentAHouse(t *testing.T) {
	for seed := range uint64(4) {
		w := testobjects.House(seed, "", 4, 4)
		w.Slip = 0.2 * float64(seed%2)
		memory := objectMemory(t, w.Declared...)
		decider, err := snnagent.NewDecider(chorePolicy(), seed)
		require.NoError(t, err)
		agent := snnagent.NewAgent(memory, decider, w)
		for range 250 {
			_, err := agent.Step()
			require.NoError(t, err)
		}
		assert.Zero(t, wrongIn(t, memory, testobjects.House(seed, "new_", 9, 20), 300), "%d: %q", seed, wordsOf(memory.Laws()))
	}
}

func TestExplorationWithObjectsShunsWhatIsKnownToHurt(t *testing.T) {
	policy, w := chorePolicy(), roads(roadLaws)
	policy.Avoid = []string{"at(b)"}
	memory := taughtIn(t, roads(roadLaws), 200)
	decider, err := snnagent.NewDecider(policy, 1)
	require.NoError(t, err)
	agent, visited := snnagent.NewAgent(memory, decider, w), []string{}
	for range 100 {
		step, err := agent.Step()
		require.NoError(t, err)
		visited = append(visited, step.After...)
	}
	assert.NotContains(t, visited, "at(b)")
	assert.Contains(t, visited, "at(d)")
}

func TestAGoalWithNotNeedsNoObjects(t *testing.T) {
	for _, rule := range []snnagent.Plasticity{snnagent.Evidence, snnagent.Paper} {
		config := objectConfig("dry", "wait", "wash")
		config.Plasticity = rule
		memory, err := snnagent.NewMemory(config, 1)
		require.NoError(t, err)
		laws := "[Dirty] + wash -> [Clean, Wet, not Dirty]\n[Wet] + dry -> [not Wet]\n[] + wait -> [Here]"
		world := func() *testobjects.World { return testobjects.New(1, "dry wait wash", laws, "Here Dirty") }
		for range 20 {
			w := world()
			for move := range strings.FieldsSeq("wait dry wash wait wash dry wait dry wash") {
				show(t, memory, w, move)
			}
		}
		assert.Equal(t, []string{"wash", "dry"}, chore(t, memory, chorePolicy(), world(), "Clean, not Wet", 9), rule)
		assert.Equal(t, []string{"wash"}, chore(t, memory, chorePolicy(), world(), "not Dirty", 9), rule)
		assert.Equal(t, []string{}, chore(t, memory, chorePolicy(), world(), "not Wet, not Unheard", 9), rule)
	}
}

func TestALabelThatBeginsWithNotIsStillAGoal(t *testing.T) {
	memory := objectMemory(t, "leave", "wait")
	for range 3 {
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"in"}, Activity: "leave", After: []string{"not home"}}))
	}
	decider, err := snnagent.NewDecider(chorePolicy(), 1)
	require.NoError(t, err)
	require.NoError(t, decider.SetGoal("not home"))
	_, err = decider.Choose(1, []string{"in"}, memory)
	require.NoError(t, err)
	assert.True(t, slices.ContainsFunc(decider.Plan().Moves, func(p snnagent.Prediction) bool { return p.Activity == "leave" }))
}

func TestAGoalThatEveryWayWouldUndoIsRuledOutWithNoSearch(t *testing.T) {
	w := testobjects.House(1, "", 8, 12)
	memory := told(t, w, strings.Join(testobjects.Lines(testobjects.HouseLaws)[:4], "\n")) // all but close
	plan, err := memory.Plan(w.Labels, []string{"lies(t0,p1)", "shut(p1)"}, snnagent.Policy{SearchLimit: 1})
	require.NoError(t, err)
	assert.Equal(t, snnagent.PlanNoWay, plan.Status)
}

func TestAHopeDoesWithoutAsFewConditionsAsItCan(t *testing.T) {
	const laws = "[fits(?k,?d), shut(?d)] + unlock(?k,?d) -> [not shut(?d)]"
	memory := objectMemory(t, "unlock(?is_key,?)")
	show(t, memory, testobjects.New(1, "unlock(?is_key,?)", laws, "is_key(k) fits(k,d) shut(d) red(d)"), "unlock(k,d)")
	w := testobjects.New(1, "unlock(?is_key,?)", laws, "is_key(a) is_key(b) is_key(c) fits(b,gate) shut(gate)")
	assert.Equal(t, []string{"unlock(b,gate)"}, chore(t, memory, chorePolicy(), w, "not shut(gate)", 5))
}

func TestWhatIsSoughtOrAvoidedMayHaveVariablesWithNoGoalToo(t *testing.T) {
	memory := objectMemory(t, "drop(?)", "wash(?)", "wipe(?)")
	require.NoError(t, memory.Tell("[is_cup(?x)] + drop(?x) -> [broken(?x)]", "[is_cup(?x)] + wash(?x) -> [clean(?x)]", "[is_cup(?x)] + wipe(?x) -> [dry(?x)]"))
	choices := func(policy snnagent.Policy) (moves []string) {
		decider := must(snnagent.NewDecider(policy, 1))(t)
		for step := range uint64(30) {
			moves = append(moves, must(decider.Choose(step+1, []string{"is_cup(mug)"}, memory))(t).Prediction.Activity)
		}
		return label.Set(moves)
	}
	assert.Equal(t, []string{"wash(mug)", "wipe(mug)"}, choices(snnagent.Policy{Avoid: []string{"broken(?x)"}}))
	assert.Equal(t, []string{"wash(mug)"}, choices(snnagent.Policy{Seek: []string{"clean(?x)"}}))
	_, err := memory.Plan([]string{"is_cup(mug)"}, []string{"dry(mug)"}, snnagent.Policy{Avoid: []string{"not clean(mug)"}})
	assert.ErrorContains(t, err, "never")
}

func TestArgumentsThatNoConditionTiesDoNotMultiplyTheWork(t *testing.T) {
	memory, situation := objectMemory(t, "join(?,?,?)"), []string{"ready"}
	require.NoError(t, memory.Tell("[ready] + join(?a,?b,?c) -> [joined(?a,?b,?c)]"))
	for i := range 2000 { // which have 8,000 million triples
		situation = append(situation, fmt.Sprintf("is_part(p%d)", i))
	}
	assert.Len(t, must(memory.Plan(situation, []string{"joined(p1,p7,p1999)"}, snnagent.Policy{}))(t).Moves, 1)
	decider := must(snnagent.NewDecider(chorePolicy(), 1))(t)
	assert.Equal(t, snnagent.Exploration, must(decider.Choose(1, situation, memory))(t).Mode)
}

func TestAPlanTakesInANewObjectThatNoConditionNames(t *testing.T) {
	memory := objectMemory(t, "greet(?)")
	require.NoError(t, memory.Tell("[not greeted(?x), not ?x=me] + greet(?x) -> [greeted(?x)]"))
	decider := must(snnagent.NewDecider(snnagent.Policy{NoExploration: true}, 1))(t)
	require.NoError(t, decider.SetGoal("greeted(?x)"))
	assert.Equal(t, snnagent.Waiting, must(decider.Choose(1, []string{"here(me)"}, memory))(t).Mode)
	assert.Equal(t, "greet(guest)", must(decider.Choose(1, []string{"here(me)", "here(guest)"}, memory))(t).Prediction.Activity)
}

func numbered(format string, count int) (labels []string) {
	for i := range count {
		labels = append(labels, fmt.Sprintf(format, i))
	}
	return labels
}

func TestTheSearchForAnExperimentEndsAmongManyObjectsThatAreAlike(t *testing.T) {
	memory := objectMemory(t, "tie(?,?,?,?)")
	require.NoError(t, memory.Learn(moved("free(o0) free(o1) free(o2) free(o3)", "tie(o0,o1,o2,o3)", "tied(o0,o1,o2,o3)")))
	decider := must(snnagent.NewDecider(chorePolicy(), 1))(t)
	assert.Equal(t, snnagent.Exploration, must(decider.Choose(1, numbered("free(o%d)", 500), memory))(t).Mode)
}

func TestAPlanDoesNotUseAnObjectThatHasGone(t *testing.T) {
	memory := objectMemory(t, "ring(?)")
	require.NoError(t, memory.Tell("[not broken(?x)] + ring(?x) -> [alarm]"))
	decider := must(snnagent.NewDecider(chorePolicy(), 1))(t)
	require.NoError(t, decider.SetGoal("alarm"))
	assert.Equal(t, "ring(a)", must(decider.Choose(1, []string{"bell(a)"}, memory))(t).Prediction.Activity)
	assert.Equal(t, "ring(b)", must(decider.Choose(2, []string{"bell(b)"}, memory))(t).Prediction.Activity)
}

func TestAnObjectsNameMayHaveBrackets(t *testing.T) {
	memory := objectMemory(t, "go(?)")
	require.NoError(t, memory.Tell("[cell(?x), not ?x=cell(9,9)] + go(?x) -> [at(?x)]"))
	assert.Len(t, must(memory.Plan([]string{"cell(cell(0,1))"}, []string{"at(cell(0,1))"}, snnagent.Policy{}))(t).Moves, 1)
	assert.Equal(t, wordsOf(memory.Laws()), wordsOf(reloaded(t, memory).Laws()))
}
