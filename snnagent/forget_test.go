package snnagent_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

func movesBut(memory *snnagent.Memory, prefix string) []snnagent.Experience {
	return slices.DeleteFunc(slices.Collect(memory.Experiences()), func(e snnagent.Experience) bool { return strings.HasPrefix(e.Activity, prefix) })
}

func TestAForgottenActivityIsAsIfNeverTried(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Evidence, 1)
	moves := walk(t, agent, 1500)
	isOf := func(motor string) func(snnagent.Law) bool {
		return func(l snnagent.Law) bool { return slices.Contains(l.Motor, motor) }
	}
	require.True(t, slices.ContainsFunc(memory.Laws(), isOf("Orth")))
	others, twin := movesBut(memory, "E"), reloaded(t, memory)

	require.NoError(t, memory.Forget("E"))
	assert.Equal(t, others, slices.Collect(memory.Experiences()))
	assert.False(t, slices.ContainsFunc(memory.Laws(), isOf("E")) || slices.ContainsFunc(memory.Laws(), isOf("Orth")))
	for _, e := range moves {
		is, was := must(memory.Predict(e.Before, e.Activity))(t), must(twin.Predict(e.Before, e.Activity))(t)
		if e.Activity == "E" {
			was = snnagent.Prediction{Features: []string{}}
			require.Zero(t, is.Familiarity)
		}
		require.Equal(t, was.Fails, is.Fails)
		require.ElementsMatch(t, was.Features, is.Features)
	}

	twin = reloaded(t, memory)
	learn(t, memory, moves[:300]...)
	learn(t, twin, moves[:300]...)
	assert.Equal(t, bytesOf(t, twin), bytesOf(t, memory))
}

func TestARepairedGripperIsLearnedAtItsFirstMove(t *testing.T) {
	for _, declared := range []string{"pick(cup)", "pick(?)"} {
		memory := objectMemory(t, declared)
		works, fails := moved("lies(cup)", "pick(cup)", "holding(cup)"), moved("lies(cup)", "pick(cup)", "broken(cup)")
		learn(t, memory, slices.Repeat([]snnagent.Experience{fails}, 50)...)
		require.NoError(t, memory.Forget(declared))
		learn(t, memory, works)
		assert.Equal(t, works.After, must(memory.Predict(works.Before, works.Activity))(t).Features)
		assert.Len(t, memory.Laws(), 1)
	}
}

func TestAnActivityWithObjectsIsForgottenByAnyOfItsNames(t *testing.T) {
	w := testobjects.House(1, "", 3, 3)
	taught := taughtIn(t, w, 300)
	others := movesBut(taught, "pick")
	for _, name := range []string{"pick(?is_thing)", "pick(?x)", "pick"} {
		memory := reloaded(t, taught)
		require.NoError(t, memory.Forget(name))
		memory = reloaded(t, memory)
		assert.Equal(t, others, slices.Collect(memory.Experiences()))
		assert.Equal(t, slices.DeleteFunc(wordsOf(taught.Laws()), func(l string) bool { return strings.Contains(l, "+ pick") }), wordsOf(memory.Laws()))
	}
}

func TestNoPlanUsesAForgottenLaw(t *testing.T) {
	for _, declared := range []string{"pick(cup)", "pick(?)"} {
		memory, policy := objectMemory(t, declared, "wait"), snnagent.DefaultPolicy()
		learn(t, memory, moved("lies(cup)", "pick(cup)", "holding(cup)"))
		policy.NoExploration = true
		decider := must(snnagent.NewDecider(policy, 1))(t)
		require.NoError(t, decider.SetGoal("holding(cup)"))
		assert.Equal(t, snnagent.Planning, must(decider.Choose(1, []string{"lies(cup)"}, memory))(t).Mode)
		require.NoError(t, memory.Forget(declared))
		assert.Equal(t, snnagent.Waiting, must(decider.Choose(2, []string{"lies(cup)"}, memory))(t).Mode)
	}
}

func TestForgetSaysWhyItCannot(t *testing.T) {
	memory := objectMemory(t, "pick(?)", "pick(?,?)")
	require.EqualError(t, memory.Forget("pick"), `"pick" could mean pick(?) or pick(?,?)`)
	require.ErrorContains(t, memory.Forget("pick(cup)"), `there is no activity "pick(cup)"`)
	require.ErrorContains(t, newMemory(t, snnagent.Evidence, 1).Forget("n"), `there is no activity "n"`)
	require.ErrorContains(t, newMemory(t, snnagent.Paper, 1).Forget("N"), "the plasticity paper cannot forget one activity")
}

func TestWhatWasToldOfAForgottenActivityDoesNotComeBack(t *testing.T) {
	for _, further := range [][]string{{}, {"dust(?)"}} {
		memory := objectMemory(t, append(further, "press", "wait")...)
		require.NoError(t, memory.Tell("[Dark] + press -> [Lit]", "[Wet] + wait -> [not Wet]"))
		if len(further) == 0 {
			require.NoError(t, memory.Tell("[Wet] + press -> Failure", "exactly [Lit] + press -> [Dark]"))
		}
		learn(t, memory, moved("Dark", "press", "Dark Lit Warm"))
		require.NoError(t, memory.Forget("press"))
		assert.Empty(t, memory.Diff())
		for range 2 {
			laws := memory.Laws()
			require.Equal(t, []string{"[Wet] + wait -> [not Wet]"}, wordsOf(laws))
			assert.True(t, laws[0].Told)
			memory = reloaded(t, memory)
			require.NoError(t, memory.Tell("[Wet] + wait -> [not Wet]"))
		}
	}
}
