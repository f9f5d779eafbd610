package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// teach gives a memory experiences such as "A B + N -> C" or "A + N -> Failure".
func teach(t *testing.T, memory *snnagent.Memory, times int, experiences ...string) {
	for range times {
		for _, text := range experiences {
			before, rest, _ := strings.Cut(text, "+ ")
			activity, after, _ := strings.Cut(rest, " ->")
			learn(t, memory, snnagent.Experience{Before: strings.Fields(before), Activity: activity, Failed: after == " Failure", After: strings.Fields(after)})
		}
	}
}

// teachPlaces gives it one experience in each of some places, which have a name besides.
func teachPlaces(t *testing.T, memory *snnagent.Memory, first, count int, experience string) {
	for place := range count {
		teach(t, memory, 1, fmt.Sprint("place", first+place, " ", experience))
	}
}

// wantPredicted compares predictions with experiences in the form that teach takes.
func wantPredicted(t *testing.T, memory *snnagent.Memory, experiences ...string) {
	t.Helper()
	for _, text := range experiences {
		before, rest, _ := strings.Cut(text, "+ ")
		activity, after, _ := strings.Cut(rest, " ->")
		p := must(memory.Predict(strings.Fields(before), activity))(t)
		if p.Fails {
			p.Features = append(p.Features, "Failure")
		}
		slices.Sort(p.Features)
		if !slices.Equal(p.Features, strings.Fields(after)) {
			t.Errorf("got %q, want %s", p.Features, text)
		}
	}
}

// lawsWithout returns the laws that have some text nowhere, sorted.
func lawsWithout(memory *snnagent.Memory, text string) (laws []string) {
	for _, law := range memory.Laws() {
		if !strings.Contains(law.String(), text) {
			laws = append(laws, law.String())
		}
	}
	slices.Sort(laws)
	return laws
}

func TestEvidenceFindsTheLawsOfRoom1AndNoOthers(t *testing.T) {
	want := []string{"[OK] + Orth -> [KO, not OK]", "[KO] + Orth -> [OK, not KO]"}
	moves := strings.Fields("N NE E SE S SW W NW")
	for i, wall := range []string{"NorthWall", "EastWall", "SouthWall", "WestWall"} {
		for _, turn := range []int{7, 0, 1} {
			want = append(want, fmt.Sprintf("[%s] + %s -> Failure", wall, moves[(2*i+turn)%8]))
			want = append(want, fmt.Sprintf("[%s] + %s -> [not %[1]s]", wall, moves[(2*i+turn+4)%8]))
		}
	}
	agent, memory, _ := newAgent(t, snnagent.Evidence, 1)
	live(t, agent, 2048)
	// That the Cold cells lie along the west wall gives some more laws, as true as these.
	got := slices.DeleteFunc(lawsWithout(memory, "#"), func(law string) bool { return strings.HasPrefix(law, "[Cold]") })
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Error(cmp.Diff(want, got))
	}
}

func TestWhatNoLawChangesStays(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teach(t, memory, 1, "Hall Day Dry + N -> Day Dry Kitchen", "Bath Night Wet + S -> Hall Night Wet")
	wantPredicted(t, memory, "Hall Night Wet + N -> Kitchen Night Wet", "Hall Smoke + N -> Kitchen Smoke")
}

func TestEvidenceIsCountedInSituationsNotRepeats(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teachPlaces(t, memory, 0, 20, "+ N ->")
	teach(t, memory, 100, "place20 Cloud + N -> Wet")
	wantPredicted(t, memory, "place20 Cloud + N -> Wet")
	if p := must(memory.Predict([]string{"place0", "Cloud"}, "N"))(t); p.Confidence("Wet") > 0 {
		t.Errorf("one situation made a law: %+v", p)
	}
	teachPlaces(t, memory, 21, 4, "Cloud + N -> Wet")
	wantPredicted(t, memory, "place0 Cloud + N -> Wet")
}

// A switch works at two spots. That it never rained when it did is luck.
func TestALabelThatHappenedToBeAbsentIsNoCondition(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for _, weather := range []string{"Sun", "Fog", "Snow", "Rain"} {
		for _, spot := range []string{"Hall Left", "Bath Right"} {
			teach(t, memory, 3, fmt.Sprintf("%s %s + N -> %[1]s %[2]s", spot, weather))
		}
	}
	teach(t, memory, 1, "Hall Right Sun + N -> Hall Right Sun Lamp", "Hall Right Fog + N -> Hall Right Fog Lamp", "Bath Left Snow + N -> Bath Left Snow Fan")
	wantPredicted(t, memory, "Hall Right Rain + N -> Hall Lamp Rain Right")
}

func TestAnExceptionBecomesACondition(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teachPlaces(t, memory, 0, 12, "+ N ->")
	teachPlaces(t, memory, 12, 12, "Door + N -> Failure")
	teachPlaces(t, memory, 24, 2, "Door Key + N -> Key")
	wantPredicted(t, memory, "place0 Door + N -> Failure", "place0 Door Key + N -> Key")
	if laws := lawsWithout(memory, "place"); !slices.Contains(laws, "[Door, not Key] + N -> Failure") {
		t.Errorf("the laws are %q", laws)
	}
}

func TestAPremiseHasAnyNumberOfConditions(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for switches := range 64 {
		var on []string
		for i, name := range strings.Fields("A B C D E F") {
			if switches>>i&1 != 0 {
				on = append(on, name)
			}
		}
		e := snnagent.Experience{Before: on, Activity: "N", After: on}
		if switches&31 == 7 {
			e.After = append(slices.Clone(on), "Open")
		}
		learn(t, memory, e)
	}
	if got, want := lawsWithout(memory, "?"), []string{"[A, B, C, not D, not E] + N -> [Open]"}; !slices.Equal(got, want) {
		t.Errorf("the laws are %q", got)
	}
}

func TestASharedMotorFeatureCarriesALawOnlyOnceMostActivitiesBearItOut(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for _, move := range []string{"NE", "SE", "SW"} {
		wantPredicted(t, memory, "Ice + NW ->")
		teachPlaces(t, memory, 0, 4, "+ "+move+" ->")
		teachPlaces(t, memory, 4, 4, "Ice + "+move+" -> Slide")
	}
	wantPredicted(t, memory, "Ice + NW -> Slide", "Ice + N ->")
}

// No single label tells anything here, and no other activity shows that the switches matter.
func TestEvidenceLearnsOneButNotBoth(t *testing.T) {
	forSizes(t, []int{1, 5, 25}, func(t *testing.T, rooms int, rng *rand.Rand) {
		memory, experiences := memoryWith(t, "press", "wait"), []string{"+ press ->", "A + press -> A Light", "B + press -> B Light", "A B + press -> A B"}
		for round := range 4 {
			for range 500 {
				room := fmt.Sprint(" room", rng.IntN(rooms))
				teach(t, memory, 1, room+" "+experiences[rng.IntN(len(experiences))]+room)
			}
			for _, experience := range experiences {
				wantPredicted(t, memory, "room0 "+experience+" room0")
			}
			assert.ElementsMatch(t, []string{"[A, not B] + press -> [Light]", "[B, not A] + press -> [Light]"}, texts(memory.Laws()), "round %d", round)
		}
	})
}

func TestOneSurpriseRevisesWhatWasSettled(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teach(t, memory, 20, "A + N -> B C")
	teach(t, memory, 1, "A + N -> B")
	wantPredicted(t, memory, "A + N -> B")
}

func TestAMissedLabelDoesNotDullTheNextSurprise(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for round := range 20 {
		floor := "Floor + N -> OK Lamp"
		if round%5 == 4 {
			floor = "Floor + N -> OK"
		}
		teachPlaces(t, memory, 0, 10, floor)
		teachPlaces(t, memory, 10, 10, "Ice + N -> KO")
	}
	wantPredicted(t, memory, "place0 Floor + N -> Lamp OK")
	teachPlaces(t, memory, 20, 1, "Floor + N -> KO")
	wantPredicted(t, memory, "place20 Floor + N -> KO", "place0 Floor + N -> Lamp OK")
}

func TestOutcomesHaveTheirChances(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for range 20 {
		for outcome := range strings.FieldsSeq("Heads Tails Edge Heads Failure Tails Heads Edge Heads Tails") {
			teach(t, memory, 1, "Coin + N -> "+outcome)
		}
	}
	wantPredicted(t, memory, "Coin + N -> Heads") // which comes less than half the time
	if p := must(memory.Predict([]string{"Coin"}, "N"))(t); p.Chance < 0.35 || p.Chance > 0.45 {
		t.Errorf("it gives 4 in 10 a chance of %v", p.Chance)
	}
}

func TestAChangeInTheWorldOutdatesCounterexamples(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teachPlaces(t, memory, 0, 10, "+ S ->")
	teach(t, memory, 4, "place10 Bell + S ->", "place11 Bell + S ->", "place12 Bell + S ->")
	teach(t, memory, 1, "place10 Bell + S -> Food", "place11 Bell + S -> Food")
	wantPredicted(t, memory, "Bell + S -> Food")
	teach(t, memory, 1, "place12 Bell + S ->", "place13 Bell + S ->")
	wantPredicted(t, memory, "Bell + S ->")
}

func TestAFeatureOfOneSituationRecallsIt(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teach(t, memory, 1, "Kitchen Tiles Warm + N -> Hall", "Bath Warm + N -> Attic")
	wantPredicted(t, memory, "Tiles + N -> Hall")
	if p := must(memory.Predict([]string{"Warm"}, "N"))(t); p.Confidence("Hall")+p.Confidence("Attic") > 0 {
		t.Errorf("a feature of two situations recalled one: %+v", p)
	}
}

func TestOfFeaturesThatExcludeEachOtherOneIsPredicted(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teachPlaces(t, memory, 0, 8, "+ N ->")
	teachPlaces(t, memory, 8, 5, "Red + N -> KO")
	teachPlaces(t, memory, 13, 8, "Green + N -> OK")
	wantPredicted(t, memory, "Red + N -> KO", "Red Green + N -> OK")
}

func TestALongOutcomeIsPredictedWhole(t *testing.T) {
	memory, labels := newMemory(t, snnagent.Evidence, 1), ""
	for i := range 100 {
		labels += fmt.Sprintf(" L%02d", i)
	}
	teach(t, memory, 5, "A + N ->"+labels)
	wantPredicted(t, memory, "A + N ->"+labels)
}

func TestFamiliarityGrowsWithTrialsAndFadesWithTime(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	familiarity := func() float64 { return must(memory.Predict([]string{"A"}, "N"))(t).Familiarity }
	teach(t, memory, 5, "A B + N -> C", "A + S -> C")
	untried := familiarity()
	teach(t, memory, 1, "A + N -> C")
	once := familiarity()
	teach(t, memory, 5, "A + N -> C")
	often := familiarity()
	teach(t, memory, 500, "A + S -> C")
	if faded := familiarity(); untried != 0 || once <= 0 || often <= once || often >= 1 || faded >= often {
		t.Errorf("it is %v untried, %v after one trial, %v after six and %v later", untried, once, often, faded)
	}
	if p := must(memory.Predict([]string{"A", "Smoke"}, "N"))(t); p.Familiarity != 0 {
		t.Errorf("with a label that is new it is %v", p.Familiarity)
	}
}

func TestInANewPlaceEachLabelHasItsOwnChance(t *testing.T) {
	agent, memory, _ := newAgent(t, snnagent.Evidence, 1)
	live(t, agent, 2048)
	p := must(memory.Predict([]string{"OK", "NorthWall"}, "E"))(t)
	if p.Confidence("KO") < 0.9 || p.Confidence("NorthWall") == 0 || p.Confidence("NorthWall") >= p.Confidence("KO") {
		t.Errorf("the floor's colour is sure, and the wall less so, but it predicts %+v", p)
	}
}

func TestAMemoryFullOfProvenCasesMakesRoomForANewWorld(t *testing.T) {
	memory, scenario := newMemory(t, snnagent.Evidence, 1), gridworld.Paper()
	scenario.Changes = nil
	world := scenario.New(1)
	for range 16 {
		for i, move := range world.Moves() {
			for place := range 50 {
				teach(t, memory, 1, fmt.Sprintf("old%d + %s -> old%d", place, move, (place+i)%50))
			}
		}
	}
	teach(t, memory, 1, "A + N -> B", "B + N -> C", "C + N -> A")
	wantPredicted(t, memory, "A + N -> B", "B + N -> C", "C + N -> A")

	live(t, snnagent.NewAgent(memory, must(snnagent.NewDecider(snnagent.DefaultPolicy(), 1))(t), world), 5000)
	if tally := testRoom1(t, memory, world); tally.ExactShare() < 99 {
		t.Errorf("%.1f%% of room 1 is right", tally.ExactShare())
	}
}

// Each step north is from a new cell, and OK is wrongly expected to stay until the law that it goes is proven.
// That says nothing against OK where another move leaves it, in a place that has no name.
func TestALabelIsNotDistrustedForWhatALawHasSinceExplained(t *testing.T) {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Evidence.Proof = snnagent.Evidence, 16
	memory, surprises := must(snnagent.NewMemory(config, 1))(t), 0
	for cell := range 30 {
		before := fmt.Sprint("OK cell", cell)
		if must(memory.Predict(strings.Fields(before), "N"))(t).Confidence("OK") > 0 {
			surprises++
		}
		teach(t, memory, 1, fmt.Sprint(before, " + N -> KO next", cell))
		if cell%6 == 0 {
			teach(t, memory, 1, fmt.Sprint(before, " + SE -> OK next", cell+1))
		}
	}
	assert.GreaterOrEqual(t, surprises, 8, "the law was proven too soon to show anything")
	wantPredicted(t, memory, "OK + N -> KO", "OK + SE -> OK")
}

// A robot that stands still may misread its place in the same way again and again.
func TestARepeatedFailureIsLearnedFromAFaultyReading(t *testing.T) {
	t.Parallel()
	pupil := testworld.NewPupil(t, testworld.Taxi().With(testworld.Sensors{Missed: 0.02}), 1)
	pupil.Teach(3000)
	bump := snnagent.Experience{Before: []string{"row=2", "passenger=red", "destination=blue"}, Activity: "north", Failed: true}
	learn(t, pupil.Memory, bump)
	assert.False(t, must(pupil.Memory.Predict(bump.Before, bump.Activity))(t).Fails, "one faulty reading is no lesson")
	learn(t, pupil.Memory, bump)
	assert.True(t, must(pupil.Memory.Predict(bump.Before, bump.Activity))(t).Fails)
}
