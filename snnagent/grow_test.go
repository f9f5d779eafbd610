package snnagent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

func moved(before, activity, after string) snnagent.Experience {
	return snnagent.Experience{Before: strings.Fields(before), Activity: activity, After: strings.Fields(after)}
}

func reloaded(t *testing.T, memory *snnagent.Memory) *snnagent.Memory {
	return must(snnagent.UnmarshalMemory([]byte(bytesOf(t, memory))))(t)
}

// enlarged has further activities in front, and twice the room that the rule can gain.
func enlarged(config snnagent.Config, further ...snnagent.Activity) snnagent.Config {
	config.Activities = slices.Concat(further, config.Activities)
	if config.FeatureNeurons *= 2; config.Plasticity != snnagent.Paper {
		config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = 2*config.ObjectNeurons, 2*config.ActionNeurons, 2*config.Evidence.Experiences
	}
	return config
}

// forecasts has the prediction for each move, and the laws behind it.
func forecasts(t *testing.T, memory *snnagent.Memory, moves []snnagent.Experience) (all []string) {
	for _, e := range moves {
		all = append(all, fmt.Sprintf("%#v %v", must(memory.Predict(e.Before, e.Activity))(t), must(memory.Explain(e.Before, e.Activity))(t)))
	}
	return all
}

func walk(t *testing.T, agent *snnagent.Agent, steps int) (moves []snnagent.Experience) {
	for range steps {
		e := must(agent.Step())(t).Experience
		e.Before, e.After = slices.Clone(e.Before), slices.Clone(e.After)
		moves = append(moves, e)
	}
	return moves
}

func TestAGrownMemoryPredictsAsBeforeAndLearnsItsNewActivity(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, memory, _ := newAgent(t, rule, 1)
		moves := walk(t, agent, 600)
		require.NoError(t, memory.SetNote("grid", "here"))
		before, laws, names := forecasts(t, memory, moves), memory.Laws(), memory.Config().ActivityNames()

		require.NoError(t, memory.Grow(enlarged(memory.Config(), snnagent.Activity{Name: "ring", Shared: []string{"Loud"}})))
		for _, m := range []*snnagent.Memory{memory, reloaded(t, memory)} {
			assert.Equal(t, before, forecasts(t, m, moves))
			assert.Equal(t, laws, m.Laws())
			assert.Equal(t, append(names, "ring"), m.Config().ActivityNames())
			assert.Equal(t, "here", m.Note("grid"))
			assert.EqualValues(t, 600, m.Steps())
		}
		learn(t, memory, slices.Repeat([]snnagent.Experience{moved("Quiet", "ring", "Ringing"), moved("Ringing", "N", "Quiet")}, 10)...)
		assert.Equal(t, []string{"Ringing"}, must(memory.Predict([]string{"Quiet"}, "ring"))(t).Features)
	})
}

func TestMoreRoomLeavesAnAgentsLifeAsItWas(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, memory, _ := newAgent(t, rule, 1)
		twin, _, _ := newAgent(t, rule, 1)
		live(t, agent, 200)
		live(t, twin, 200)
		require.NoError(t, memory.Grow(enlarged(memory.Config())))
		assert.Equal(t, walk(t, twin, 300), walk(t, agent, 300))
	})
}

func TestGrowthKeepsWhatIsKnownOfFaultySensorsAndOfPlacesThatLookAlike(t *testing.T) {
	for _, world := range []testworld.World{allFaults, testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######")} {
		p := testworld.NewPupil(t, world, 1)
		p.Teach(1000)
		moves := slices.Collect(p.Memory.Experiences())[:200]
		before, laws, concepts := forecasts(t, p.Memory, moves), p.Memory.Laws(), p.Memory.Concepts()
		require.NoError(t, p.Memory.Grow(enlarged(p.Memory.Config(), snnagent.Activity{Name: "ring"})))
		assert.Equal(t, before, forecasts(t, p.Memory, moves))
		assert.Equal(t, laws, p.Memory.Laws())
		assert.Equal(t, concepts, p.Memory.Concepts())
	}
}

func TestALabelThatWasGivenUpStaysSoWhenTheMemoryGrows(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		config := snnagent.DefaultConfig()
		config.Plasticity, config.FeatureNeurons = rule, 4
		memory := must(snnagent.NewMemory(config, 1))(t)
		for i := range 6 {
			learn(t, memory, moved(fmt.Sprint("at", i), "N", fmt.Sprint("at", i+1)))
		}
		require.Contains(t, memory.Overflow(0), "forgets labels; raise")
		require.NoError(t, memory.Grow(enlarged(config)))
		assert.Empty(t, memory.Overflow(0))

		learn(t, memory, moved("Dark", "S", ""))
		for _, concept := range memory.Concepts() {
			assert.True(t, !slices.Contains(concept.Features, "Dark") || rule == snnagent.Evidence && len(concept.Features) == 1, concept)
		}
		assert.Equal(t, strings.Fields("Dark at3 at4 at5 at6"), memory.Vocabulary())
	})
}

func TestLawsThatHadNoRoomComeBackOnceThereIs(t *testing.T) {
	for _, activities := range [][]string{{"a", "b", "c"}, {"a", "b", "c", "take(?)"}} {
		config := objectConfig(activities...)
		config.ActionNeurons = 2
		memory := must(snnagent.NewMemory(config, 1))(t)
		learn(t, memory, moved("X", "a", "A"), moved("X", "b", "B"), moved("X", "c", "C"))
		require.Contains(t, memory.Overflow(0), "forgets laws; raise")
		require.NoError(t, memory.Grow(enlarged(config)))
		learn(t, memory, moved("X", "b", "B"))
		assert.Len(t, memory.Laws(), 3)
		assert.Empty(t, memory.Overflow(0))
	}
}

func TestAMemoryWithObjectsGrowsUnderAnAgent(t *testing.T) {
	w := testobjects.Blocks(1, "b", 4)
	memory := objectMemory(t, w.Declared[:3]...)
	for memory.Steps() < 300 {
		if move := w.Draw(); strings.HasPrefix(move, "unstack") {
			_, _ = w.Move(move)
		} else {
			show(t, memory, w, move)
		}
	}
	moves := slices.Collect(memory.Experiences())
	before := forecasts(t, memory, moves)
	w = testobjects.Blocks(2, "c", 3)
	decider := must(snnagent.NewDecider(snnagent.DefaultPolicy(), 1))(t)
	agent := snnagent.NewAgent(memory, decider, w)
	require.NoError(t, decider.SetGoal("on(c0,c1)"))
	must(decider.Choose(1, w.Sense(), memory))(t)

	require.NoError(t, memory.Grow(enlarged(memory.Config(), snnagent.Activity{Name: "unstack(?,?)"})))
	assert.Equal(t, before, forecasts(t, memory, moves))
	assert.Equal(t, before, forecasts(t, reloaded(t, memory), moves))
	live(t, agent, 2)
	require.Contains(t, w.Labels, "on(c0,c1)")
	require.NoError(t, decider.SetGoal("on(c1,c0)"))
	for i := 0; i < 100 && decider.Plan().Status != snnagent.PlanReached; i++ {
		live(t, agent, 1)
	}
	assert.Contains(t, w.Labels, "on(c1,c0)")
}

func TestAMemoryGainsObjectsByLearningItsExperiencesAgain(t *testing.T) {
	w, ground := testobjects.Blocks(1, "b", 3), []string{}
	for i := range 3 {
		ground = append(ground, fmt.Sprintf("pickup(b%d)", i), fmt.Sprintf("putdown(b%d)", i))
		for j := range 3 {
			ground = append(ground, fmt.Sprintf("stack(b%d,b%d)", i, j), fmt.Sprintf("unstack(b%d,b%d)", i, j))
		}
	}
	memory := showAtRandom(t, objectMemory(t, ground...), w, 400)
	require.NoError(t, memory.Grow(objectConfig(w.Declared...)))
	memory = reloaded(t, memory)
	assert.Equal(t, w.Declared, memory.Config().ActivityNames())
	assert.EqualValues(t, 400, memory.Steps())
	assert.Zero(t, wrongIn(t, memory, testobjects.Blocks(2, "other", 6), 300))
}

func TestGrowthThatWouldLoseKnowledgeIsRefused(t *testing.T) {
	withObjects := func(c *snnagent.Config) { c.Activities[8] = snnagent.Activity{Name: "go(?is_place)"} }
	for _, c := range []struct {
		rule   snnagent.Plasticity
		label  string
		change func(*snnagent.Config)
		want   string
	}{
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Activities = c.Activities[1:] }, `activities: the list contradicts the memory, which cannot lose its activity "N"`},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Activities[0].Shared = nil }, `that N shares [] contradicts the memory, in which it shares ["Orth"]`},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Activities[0].Shared = []string{"Orth", "Diag"} }, `in which it shares ["Orth"]`},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Activities = append(c.Activities, c.Activities[0]) }, "cannot appear again"},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.ActionNeurons-- }, "action_neurons: 399 contradicts the memory, which has 400 and cannot shrink"},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.ActionNeurons = 1 << 20 }, "action_neurons: 1048576 is not from 2 to"},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Evidence.Proof++ }, "evidence.proof: 5 contradicts the memory, which has 4"},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Exclusive = nil }, "exclusive: [] contradicts"},
		{snnagent.Evidence, "", func(c *snnagent.Config) { c.Plasticity = snnagent.Paper }, "plasticity: paper contradicts"},
		{snnagent.Evidence, "", withObjects, "it would predict 0 of its 1 experiences, and now predicts 1"},
		{snnagent.Evidence, "smile:)", withObjects, `because of an experience of go(yard): before the move: "smile:)" has a )`},
		{snnagent.Paper, "", withObjects, "needs the rule evidence"},
		{snnagent.Paper, "", func(c *snnagent.Config) { c.ObjectNeurons++ }, "object_neurons: 101 contradicts the memory, which has 100: the plasticity paper cannot gain such neurons"},
		{snnagent.Paper, "", func(c *snnagent.Config) { c.ActionNeurons++ }, "which has 400: the plasticity paper cannot gain such neurons"},
	} {
		config := snnagent.DefaultConfig()
		config.Plasticity, config.Activities = c.rule, append(config.Activities, snnagent.Activity{Name: "go(yard)"})
		memory := must(snnagent.NewMemory(config, 1))(t)
		learn(t, memory, moved("at(hall) "+c.label, "go(yard)", "at(yard)"))
		before := bytesOf(t, memory)
		c.change(&config)
		require.ErrorContains(t, memory.Grow(config), c.want)
		assert.Equal(t, before, bytesOf(t, memory))
	}
}

func TestToldLawsOutlastGrowthAndAreStillMended(t *testing.T) {
	for _, further := range [][]string{{"kick"}, {"dust(?)"}, {"dust(?)", "kick"}} {
		w := lamp(1)
		memory := told(t, w, "[not Lit] + press -> [Lit, Warm]\n3 of 4 [Wet] + wait -> [not Wet]")
		for _, name := range further {
			before := wordsOf(memory.Laws())
			require.NoError(t, memory.Grow(enlarged(memory.Config(), snnagent.Activity{Name: name})))
			memory = reloaded(t, memory)
			assert.ElementsMatch(t, before, wordsOf(memory.Laws()))
		}
		assert.Contains(t, diffOf(showAtRandom(t, memory, w, 200)), "press needs_more Plugged")
	}
}

func TestAToldLawThatHasNoFormWithObjectsKeepsThemOut(t *testing.T) {
	for law, want := range map[string]string{
		"[Lit] + plug -> Failure":           "because it was told [Lit] + plug -> Failure: with objects",
		"exactly [Lit] + plug -> [Plugged]": `because it was told laws that begin with "exactly"`,
	} {
		memory := told(t, lamp(1), law)
		before := bytesOf(t, memory)
		require.ErrorContains(t, memory.Grow(enlarged(memory.Config(), snnagent.Activity{Name: "dust(?)"})), want)
		assert.Equal(t, before, bytesOf(t, memory))
	}
}

func TestObjectsDoNotCostAnActivityThatIsSeldomUsed(t *testing.T) {
	memory := objectMemory(t, "press", "go(yard)")
	learn(t, memory, append(slices.Repeat([]snnagent.Experience{moved("Dark", "press", "Lit")}, 50), moved("at(hall)", "go(yard)", "at(yard)"))...)
	require.ErrorContains(t, memory.Grow(objectConfig("press", "go(?is_place)")), "it would predict 0 of its 1 experiences of go(?)")
	require.NoError(t, memory.Grow(objectConfig("press", "go(?)")))
}

func TestToldLawsOfWhichOneHasTheOthersConditionsBothOutlastObjects(t *testing.T) {
	laws := []string{"[Plugged] + press -> [Lit]", "[Old, Plugged] + press -> [Lit, Warm]"}
	memory := objectMemory(t, "press")
	require.NoError(t, memory.Tell(laws...))
	require.NoError(t, memory.Grow(objectConfig("press", "dust(?)")))
	assert.ElementsMatch(t, laws, wordsOf(memory.Laws()))
}
