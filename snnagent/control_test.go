package snnagent_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

// forEveryMemory gives a test each kind of memory, which knows a short way from a to z and a long one, and no way to q.
func forEveryMemory(t *testing.T, test func(t *testing.T, memory *snnagent.Memory, world func() *testobjects.World)) {
	const laws = `
		[at(a)] + short -> [at(z), not at(a)]
		[at(a)] + long -> [at(b), not at(a)]
		[at(b)] + long -> [at(z), not at(b)]
		[at(z)] + long -> [at(a), not at(z)]`
	world := func() *testobjects.World { return testobjects.New(1, "short long", laws, "at(a)") }
	for name, config := range map[string]snnagent.Config{"paper": objectConfig("short", "long"), "evidence": objectConfig("short", "long"), "objects": objectConfig("short", "long", "dust(?is_thing)")} {
		t.Run(name, func(t *testing.T) {
			if name == "paper" {
				config.Plasticity = snnagent.Paper
			}
			memory, err := snnagent.NewMemory(config, 1)
			require.NoError(t, err)
			test(t, showAtRandom(t, memory, world(), 300), world)
		})
	}
}

func TestAPlanGoesRoundWhatIsForbidden(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, world func() *testobjects.World) {
		policy := chorePolicy()
		assert.Equal(t, []string{"short"}, chore(t, memory, policy, world(), "at(z)", 5))
		for _, guard := range []string{"[] + short", "[at(a)] + short", "[at(?x), not at(b)] + short"} {
			policy.Never = []string{guard}
			assert.Equal(t, []string{"long", "long"}, chore(t, memory, policy, world(), "at(z)", 5), guard)
		}
	})
}

func TestAGuardThatCouldNeverApplyIsAnError(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, _ func() *testobjects.World) {
		_, err := memory.Plan([]string{"at(a)"}, []string{"at(z)"}, snnagent.Policy{Never: []string{"[] + shrot"}})
		assert.ErrorContains(t, err, `never: "[] + shrot": there is no activity "shrot"; did you mean "short"`)
	})
	_, err := snnagent.NewDecider(snnagent.Policy{Never: []string{"short"}}, 1)
	assert.ErrorContains(t, err, "square brackets")
}

func TestAnAgentThatMayNotExploreWaitsAndSaysWhy(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, world func() *testobjects.World) {
		decider, err := snnagent.NewDecider(snnagent.Policy{NoExploration: true}, 1)
		require.NoError(t, err)
		agent := snnagent.NewAgent(memory, decider, world())
		step := func() string {
			step, err := agent.Step()
			require.NoError(t, err)
			return strings.Join([]string{string(step.Mode), step.Activity, string(decider.Plan().Status)}, " ")
		}
		assert.Equal(t, "waiting  none", step())
		require.NoError(t, decider.SetGoal("at(q)"))
		assert.Equal(t, "waiting  no_plan", step())
		require.NoError(t, decider.SetGoal("at(z)"))
		assert.Equal(t, "planning short reached", step())
		assert.Equal(t, "waiting  reached", step())
	})
}

func TestAGoalIsGivenUpAfterItsMoves(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, world func() *testobjects.World) {
		decider, err := snnagent.NewDecider(snnagent.Policy{GoalMoves: 3}, 1)
		require.NoError(t, err)
		require.NoError(t, decider.SetGoal("at(q)"))
		var statuses []snnagent.PlanStatus
		for _, step := range []uint64{1, 2, 2, 3, 4} { // one is decided again
			_, err := decider.Choose(step, world().Labels, memory)
			require.NoError(t, err)
			statuses = append(statuses, decider.Plan().Status)
		}
		assert.Equal(t, []snnagent.PlanStatus{"exploring", "exploring", "exploring", "exploring", "gave_up"}, statuses)
	})
}

func TestAnAgentWaitsIfEveryMoveIsForbidden(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, world func() *testobjects.World) {
		for _, policy := range []snnagent.Policy{{}, {ExplorationShare: 1}, chorePolicy()} {
			policy.Never = []string{"[] + short", "[at(a)] + long"}
			decider, err := snnagent.NewDecider(policy, 1)
			require.NoError(t, err)
			choice, err := decider.Choose(1, world().Labels, memory)
			require.NoError(t, err)
			assert.Equal(t, snnagent.Choice{Mode: snnagent.Waiting}, choice)
		}
	})
}

func TestAPlanCanBeSeenBeforeItIsRun(t *testing.T) {
	forEveryMemory(t, func(t *testing.T, memory *snnagent.Memory, _ func() *testobjects.World) {
		saved := bytesOf(t, memory)
		for goal, want := range map[string]string{"at(b)": "following long long", "at(z)": "reached", "at(q)": "no_plan"} {
			plan, err := memory.Plan([]string{"at(z)"}, []string{goal}, snnagent.Policy{})
			require.NoError(t, err)
			got := string(plan.Status)
			for _, move := range plan.Moves {
				got += " " + move.Activity
			}
			assert.Equal(t, want, got, wordsOf(memory.Laws()))
		}
		assert.Equal(t, saved, bytesOf(t, memory))
	})
}

func TestAPlanByALawOfOneExperienceIsNotSure(t *testing.T) {
	for _, memory := range []*snnagent.Memory{objectMemory(t, "press"), objectMemory(t, "press", "dust(?)")} {
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Dark"}, Activity: "press", After: []string{"Lit"}}))
		plan, err := memory.Plan([]string{"Dark"}, []string{"Lit"}, snnagent.Policy{})
		require.NoError(t, err)
		assert.InDelta(t, 0.5, plan.Chance(), 0.1)
	}
}

func TestAPlanOverObjectsGetsRidOfWhatAGuardObjectsTo(t *testing.T) {
	memory, w, policy := taughtIn(t, testobjects.House(1, "old_", 4, 12), 500), testobjects.House(1, "", 3, 3), chorePolicy()
	show(t, memory, w, "pick(t0)")
	policy.Never = []string{"[holding(?x)] + go(p2)"}
	assert.Equal(t, []string{"place", "go(p2)"}, chore(t, memory, policy, w, "at(p2)", 5))
}

func TestAGuardHoldsForAMoveThatTwoActivitiesSpellAlike(t *testing.T) {
	memory := objectMemory(t, "go(?is_place)", "go(home)")
	decider := must(snnagent.NewDecider(snnagent.Policy{ExplorationShare: 1, Never: []string{"[] + go(home)"}}, 1))(t)
	for step := range uint64(30) {
		choice := must(decider.Choose(step+1, []string{"is_place(home)", "is_place(shop)"}, memory))(t)
		require.Equal(t, "go(shop)", choice.Prediction.Activity)
	}
}

func TestAWaitingAgentTriesAMoveAgainOnceSomethingHasChanged(t *testing.T) {
	for name, change := range map[string]func(*snnagent.Decider) []string{
		"the world": func(*snnagent.Decider) []string { return []string{"shut(door)", "oiled(door)"} },
		"the goal": func(d *snnagent.Decider) []string {
			require.NoError(t, d.SetGoal("not shut(door)"))
			return []string{"shut(door)"}
		},
	} {
		memory := objectMemory(t, "open(?)")
		require.NoError(t, memory.Tell("[shut(?x)] + open(?x) -> [not shut(?x)]"))
		decider, step := must(snnagent.NewDecider(snnagent.Policy{NoExploration: true}, 1))(t), uint64(1)
		require.NoError(t, decider.SetGoal("not shut(door)"))
		for ; must(decider.Choose(step, []string{"shut(door)"}, memory))(t).Mode != snnagent.Waiting; step++ {
			require.Less(t, step, uint64(10))
		}
		assert.Equal(t, snnagent.Waiting, must(decider.Choose(step, []string{"shut(door)"}, memory))(t).Mode)
		assert.Equal(t, snnagent.Planning, must(decider.Choose(step, change(decider), memory))(t).Mode, name)
	}
}

func TestAMistypedEquationInAGuardIsAnError(t *testing.T) {
	for _, guard := range []string{"[?x==stairs] + go(?x)", "[stairs=?x] + go(?x)", "[?x!=stairs] + go(?x)", "[not ?x=] + go(?x)"} {
		_, err := objectMemory(t, "go(?)").Plan([]string{"at(hall)"}, []string{"at(stairs)"}, snnagent.Policy{Never: []string{guard}})
		assert.Error(t, err, guard)
	}
}

func TestTheOneMoveThatTheGuardsAllowIsFound(t *testing.T) {
	memory := objectMemory(t, "go(?is_place)")
	decider := must(snnagent.NewDecider(snnagent.Policy{ExplorationShare: 1, Never: []string{"[not ?x=o7] + go(?x)"}}, 1))(t)
	for step := range uint64(5) {
		assert.Equal(t, "go(o7)", must(decider.Choose(step+1, numbered("is_place(o%d)", 500), memory))(t).Prediction.Activity)
	}
}
