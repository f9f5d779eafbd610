package snnagent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
)

func told(t *testing.T, w *testobjects.World, laws string) *snnagent.Memory {
	memory := objectMemory(t, w.Declared...)
	require.NoError(t, memory.Tell(testobjects.Lines(laws)...))
	return memory
}

func diffOf(memory *snnagent.Memory) (departures []string) {
	for _, d := range memory.Diff() {
		departures = append(departures, strings.TrimSpace(fmt.Sprint(d.Activity, " ", d.Kind, " ", d.Item)))
	}
	return departures
}

// lampLaws are those of a world without objects.
const lampLaws = `
	[Plugged, not Lit] + press -> [Lit, Warm]
	[Lit] + press -> [not Lit]
	[not Plugged] + plug -> [Plugged]
	[Plugged] + pull -> [not Lit, not Plugged]
	[Warm, not Lit] + wait -> [not Warm]`

func lamp(seed uint64) *testobjects.World {
	return testobjects.New(seed, "press plug pull wait", lampLaws, "Here")
}

func TestToldLawsAreUsedAtOnce(t *testing.T) {
	house := testobjects.House(1, "", 5, 4)
	memory := told(t, house, testobjects.HouseLaws)
	assert.ElementsMatch(t, testobjects.Lines(testobjects.HouseLaws), wordsOf(memory.Laws()))
	assert.Equal(t, strings.Fields("go(p1) open pick(t1) go(p2) place"), chore(t, memory, snnagent.Policy{NoExploration: true}, house, "lies(t1,p2)", 9))
	assert.Zero(t, wrongIn(t, memory, house, 200))

	memory = told(t, lamp(1), lampLaws)
	assert.ElementsMatch(t, testobjects.Lines(lampLaws), wordsOf(memory.Laws()))
	assert.Equal(t, strings.Fields("plug press press"), chore(t, memory, snnagent.Policy{NoExploration: true}, lamp(1), "Warm, Plugged, not Lit", 9))
	p, err := memory.Predict([]string{"Plugged", "Unheard"}, "press")
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"Plugged", "Unheard", "Lit", "Warm"}, p.Features)
	export, err := memory.ExportPDDL(snnagent.PDDLTask{Start: []string{"Plugged"}, Goal: []string{"Warm"}})
	require.NoError(t, err)
	assert.Contains(t, export.Domain, "(:action do-press")
}

func TestTrueLawsThatWereToldStayAsTheyAre(t *testing.T) {
	for _, c := range []struct {
		world *testobjects.World
		laws  string
	}{{testobjects.House(1, "", 4, 12), testobjects.HouseLaws}, {testobjects.Blocks(1, "b", 4), testobjects.BlocksLaws}, {lamp(1), lampLaws}} {
		memory := showAtRandom(t, told(t, c.world, c.laws), c.world, 300)
		assert.Empty(t, diffOf(memory))
		assert.Subset(t, wordsOf(slices.DeleteFunc(memory.Laws(), func(l snnagent.Law) bool { return !l.Told || l.Mended })), testobjects.Lines(c.laws))
	}
}

// flaws yields some laws with each single item left out in turn, and what the difference should then say.
func flaws(laws string, yield func(flawed, want string)) {
	for _, line := range testobjects.Lines(laws) {
		l, _ := lawtext.Parse(line)
		name, _, _ := strings.Cut(l.Activity, "(")
		for i, list := range []*[]string{&l.Premise, &l.Unless, &l.Outcome, &l.Removes} {
			whole := *list
			for j, item := range whole {
				if *list = slices.Delete(slices.Clone(whole), j, j+1); i%2 == 1 {
					item = label.Negation + item
				}
				yield(strings.Replace(laws, line, l.String(), 1), fmt.Sprint(name, []string{" needs_more ", " does_more "}[i/2], item))
			}
			*list = whole
		}
	}
}

func TestEachFlawOfAToldLawIsMendedAndNamed(t *testing.T) {
	flaws(testobjects.BlocksLaws, func(flawed, want string) {
		w := testobjects.Blocks(1, "b", 6)
		memory := showAtRandom(t, told(t, w, flawed), w, 600)
		assert.Equal(t, []string{want}, diffOf(memory))
		assert.Zero(t, wrongIn(t, memory, testobjects.Blocks(1, "new", 9), 100), "%s: %q", want, wordsOf(memory.Laws()))
	})
}

func TestTheDifferenceHasTheCountsAndTheTellersOwnVariables(t *testing.T) {
	w := testobjects.House(1, "", 2, 2)
	memory := told(t, w, "[at(?place), lies(?thing,?place), Daylight] + pick(?thing) -> [holding(?thing), Beep, not lies(?thing,?place)]")
	for move := range strings.FieldsSeq("pick(t0) place pick(t0) place go(p1) pick(t1) pick(t1) pick(t1) open pick(t1)") {
		show(t, memory, w, move)
	}
	assert.Equal(t, []string{
		"`pick` also needs `not shut(?place)`: it failed 3 of 3 times without",
		"`pick` does not need `Daylight`: it worked 3 of 3 times without",
		"`pick` does not bring about `Beep`: it did so 0 of 3 times",
	}, texts(memory.Diff()))
}

func TestOneSurpriseDoesNotDropAToldLaw(t *testing.T) {
	for _, activities := range [][]string{{"push"}, {"push", "dust(?)"}} {
		memory := objectMemory(t, activities...)
		require.NoError(t, memory.Tell("[Shut] + push -> [Open, not Shut]"))
		require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Shut", "Locked"}, Activity: "push", Failed: true}))
		p, err := memory.Predict([]string{"Shut", "Oiled"}, "push")
		require.NoError(t, err)
		assert.Equal(t, []string{"Oiled", "Open"}, label.Set(p.Features), wordsOf(memory.Laws()))
		assert.Equal(t, []string{"push unreliable"}, diffOf(memory))
	}
}

func TestAToldLawThatNeverHoldsIsInTheEndNotBelieved(t *testing.T) {
	for _, activities := range [][]string{{"push"}, {"push", "dust(?)"}} {
		memory := objectMemory(t, activities...)
		require.NoError(t, memory.Tell("[Shut] + push -> [Open, not Shut]"))
		for i := range 10 {
			require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Shut", fmt.Sprint("Room", i)}, Activity: "push", Failed: true}))
		}
		p, err := memory.Predict([]string{"Shut"}, "push")
		require.NoError(t, err)
		assert.True(t, p.Fails, activities)
	}
}

func TestToldLawsAreMendedWithoutObjectsToo(t *testing.T) {
	w := lamp(1)
	memory := told(t, w, "[not Lit] + press -> [Lit]\n[Warm] + wait -> Failure")
	showAtRandom(t, memory, w, 200)
	assert.Equal(t, []string{"press needs_more Plugged", "press does_more Warm", "wait needs_more Lit"}, diffOf(memory))
	assert.Zero(t, wrongIn(t, memory, w, 100))
	restored, err := snnagent.UnmarshalMemory([]byte(bytesOf(t, memory)))
	require.NoError(t, err)
	assert.Equal(t, bytesOf(t, showAtRandom(t, memory, lamp(2), 50)), bytesOf(t, showAtRandom(t, restored, lamp(2), 50)))
}

func TestALawThatIsToldLateIsHeldToWhatIsKnown(t *testing.T) {
	memory := taughtIn(t, lamp(1), 200)
	require.NoError(t, memory.Tell("[not Lit] + press -> [Lit, Warm]"))
	assert.Equal(t, []string{"press needs_more Plugged"}, diffOf(memory))
	memory = taughtIn(t, testobjects.Blocks(1, "b", 4), 200)
	require.NoError(t, memory.Tell("[holding(?a)] + stack(?a,?b) -> [clear(?a), empty, on(?a,?b), not clear(?b), not holding(?a)]"))
	assert.Equal(t, []string{"stack needs_more clear(?b)"}, diffOf(memory))
}

func TestWhatOneMemoryPrintsCanBeToldToAnother(t *testing.T) {
	agent, learned, _ := newAgent(t, snnagent.Evidence, 1)
	live(t, agent, 3000)
	pupil, err := snnagent.NewMemory(learned.Config(), 1)
	require.NoError(t, err)
	var printed []string
	for _, l := range learned.Laws() {
		printed = append(printed, fmt.Sprintf("%d of %d %s", l.Held, l.Tried, l))
	}
	require.NoError(t, pupil.Tell(printed...))
	compared := 0
	explorer, _, body := newAgent(t, snnagent.Evidence, 2)
	for range 300 {
		live(t, explorer, 1)
		for _, activity := range learned.Config().ActivityNames() {
			want, _ := learned.Predict(body.Sense(), activity)
			got, _ := pupil.Predict(body.Sense(), activity)
			if want.Chance > 0.5 { // others may be ties
				require.Equal(t, want.Fails, got.Fails, "%s in %q", activity, body.Sense())
				require.ElementsMatch(t, want.Features, got.Features, "%s in %q", activity, body.Sense())
				compared++
			}
		}
	}
	assert.Greater(t, compared, 2000)
}

func TestASlipInAToldLawChangesNothing(t *testing.T) {
	for _, memory := range []*snnagent.Memory{objectMemory(t, "push"), objectMemory(t, "push", "dust(?)")} {
		saved := bytesOf(t, memory)
		for law, cause := range map[string]string{
			"[Shut] + psuh -> [Open]": `did you mean "push"`, "[Shut] push -> [Open]": "a + and an activity", "5 of 4 [] + push -> [Open]": "more often", "[] + push -> [open(?x)]": "variables",
		} {
			var slip *snnagent.LawError
			require.ErrorAs(t, memory.Tell("[Shut] + push -> [Open]", law), &slip)
			assert.Equal(t, 1, slip.Index)
			assert.ErrorContains(t, slip, cause)
		}
		assert.Equal(t, saved, bytesOf(t, memory))
	}
	assert.ErrorContains(t, newMemory(t, snnagent.Paper, 1).Tell("[] + N -> Failure"), "evidence")
}

func TestACorrectedLawTakesThePlaceOfTheFlawedOne(t *testing.T) {
	memory := objectMemory(t, "open(?)")
	require.NoError(t, memory.Tell("[shut(?d)] + open(?d) -> [not shut(?d)]", "[ajar(?d)] + open(?d) -> [not ajar(?d)]"))
	require.NoError(t, memory.Tell("[shut(?x), not locked(?x)] + open(?x) -> [open(?x), not shut(?x)]"))
	assert.Equal(t, []string{"[ajar(?d)] + open(?d) -> [not ajar(?d)]", "[shut(?x), not locked(?x)] + open(?x) -> [open(?x), not shut(?x)]"}, wordsOf(memory.Laws()))
}

func TestAToldLawThatFailsFromTheStartIsGotRoundAndMended(t *testing.T) {
	for _, explores := range []bool{true, false} {
		w, policy := testobjects.House(1, "", 4, 4), chorePolicy()
		memory := told(t, w, strings.Replace(testobjects.HouseLaws, "not holding(?), not shut(?y)", "not holding(?)", 1))
		policy.NoExploration = !explores
		decider, err := snnagent.NewDecider(policy, 1)
		require.NoError(t, err)
		require.NoError(t, decider.SetGoal("lies(t1,p0)"))
		agent := snnagent.NewAgent(memory, decider, w)
		for i := 0; i < 40 && decider.Plan().Status != snnagent.PlanReached; i++ {
			_, err := agent.Step()
			require.NoError(t, err)
		}
		if explores {
			assert.Equal(t, snnagent.PlanReached, decider.Plan().Status)
			assert.Equal(t, []string{"pick needs_more not shut(?y)"}, diffOf(memory))
		} else {
			assert.Equal(t, snnagent.PlanNoWay, decider.Plan().Status)
			assert.Less(t, memory.Steps(), uint64(10))
		}
	}
}

func TestAToldLawMayLeadToAPlaceThatTheMemoryHasNeverMet(t *testing.T) {
	w := testobjects.New(1, "left right", "[hall] + left -> [study, not hall]\n[study] + left -> [garden, not study]\n[garden] + left -> [hall, not garden]", "hall")
	memory := objectMemory(t, w.Declared...)
	for range 60 {
		show(t, memory, w, "left")
	}
	require.NoError(t, memory.Tell("[garden] + right -> [shed, not garden]"))
	plan, err := memory.Plan([]string{"study"}, []string{"shed"}, snnagent.Policy{})
	require.NoError(t, err)
	assert.Len(t, plan.Moves, 2)
}

func TestAnEquationNeedsAnObjectThatCanBeNamed(t *testing.T) {
	memory := objectMemory(t, "go(?)")
	assert.ErrorContains(t, memory.Tell("[not ?x=] + go(?x) -> [at(?x)]"), "as in ?x=door")
	assert.Empty(t, reloaded(t, memory).Laws())
}

func TestACorrectionMayListItsConditionsInAnotherOrder(t *testing.T) {
	const corrected = "[holding(?t), at(?p), not shut(?p)] + place -> [lies(?t,?p), not holding(?t)]"
	memory := objectMemory(t, "place", "pick(?)")
	require.NoError(t, memory.Tell("[at(?p), holding(?t)] + place -> [lies(?t,?p), not holding(?t)]"))
	require.NoError(t, memory.Tell(corrected))
	assert.Equal(t, []string{"[at(?p), holding(?t), not shut(?p)] + place -> [lies(?t,?p), not holding(?t)]"}, wordsOf(memory.Laws()))
}

func TestFailuresCountAgainstALawThatNamesAnObjectOutOfSight(t *testing.T) {
	for _, toldAt := range []int{0, 30} {
		memory := objectMemory(t, "paint(?)")
		for i := range 31 {
			if i == toldAt {
				require.NoError(t, memory.Tell("[bare(?x)] + paint(?x) -> [colour(?x,red)]"))
			} else {
				require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"bare(wall)"}, Activity: "paint(wall)", Failed: true}))
			}
		}
		assert.True(t, must(reloaded(t, memory).Predict([]string{"bare(wall)"}, "paint(wall)"))(t).Fails, toldAt)
	}
}

func TestAToldLawKeepsItsLabelsInAFullMemory(t *testing.T) {
	config := objectConfig("ring", "walk")
	config.FeatureNeurons = 8
	memory := must(snnagent.NewMemory(config, 1))(t)
	require.NoError(t, memory.Tell("[Bell] + ring -> [Loud]"))
	for i := range 20 {
		require.NoError(t, memory.Learn(moved(fmt.Sprint("p", i), "walk", fmt.Sprint("p", i+1))))
	}
	assert.Contains(t, must(memory.Predict([]string{"Bell"}, "ring"))(t).Features, "Loud")

	// An experience that needs every neuron takes them, but the law comes back with its labels.
	require.NoError(t, memory.Learn(moved("a b c d", "walk", "e f g h")))
	require.NotContains(t, must(memory.Predict([]string{"Bell"}, "ring"))(t).Features, "Loud")
	require.NoError(t, memory.Learn(moved("Loud", "walk", "Bell")))
	assert.Contains(t, must(memory.Predict([]string{"Bell"}, "ring"))(t).Features, "Loud")
}
