package snnagent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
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

func TestASharedMotorFeatureCarriesALawOnlyOnceMostActivitiesBearItOut(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	for _, move := range []string{"NE", "SE", "SW"} {
		wantPredicted(t, memory, "Ice + NW ->")
		teachPlaces(t, memory, 0, 4, "+ "+move+" ->")
		teachPlaces(t, memory, 4, 4, "Ice + "+move+" -> Slide")
	}
	wantPredicted(t, memory, "Ice + NW -> Slide", "Ice + N ->")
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

func TestOfFeaturesThatExcludeEachOtherTheSurestIsPredicted(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	teachPlaces(t, memory, 0, 8, "+ N ->")
	teachPlaces(t, memory, 8, 5, "Red + N -> KO")
	teachPlaces(t, memory, 13, 8, "Green + N -> OK")
	wantPredicted(t, memory, "Red + N -> KO", "Red Green + N -> OK")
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
