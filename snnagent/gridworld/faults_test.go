package gridworld_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func mustLoad(t *testing.T, text string) *gridworld.Scenario {
	t.Helper()
	scenario, err := load(text)
	require.NoError(t, err)
	return scenario
}

const draws = 10000

// wantShares allows four standard deviations of the widest of these counts.
func wantShares[K comparable](t *testing.T, counts map[K]int, want map[K]float64) {
	t.Helper()
	for key, share := range want {
		if math.Abs(float64(counts[key])/draws-share) > 0.02 {
			t.Errorf("%v came %d times in %d, want a share of %v", key, counts[key], draws, share)
		}
	}
	if len(counts) != len(want) {
		t.Errorf("counted %v, want only %v", counts, want)
	}
}

func TestAMoveSlipsToANeighbouringMove(t *testing.T) {
	for moves, want := range map[string]map[gridworld.Box]float64{
		"": {at(1, 2): 0.7, at(0, 2): 0.15, at(2, 2): 0.15},
		"moves: {N: north, E: east, S: south, W: west}": {at(1, 2): 0.7, at(0, 1): 0.15, at(2, 1): 0.15},
		"moves: {N: north}":                             {at(1, 2): 1},
	} {
		world := mustLoad(t, twoRooms+"slip: 0.3\n"+moves).New(1)
		ends := map[gridworld.Box]int{}
		for range draws {
			require.NoError(t, world.Place(at(1, 1)))
			if _, err := world.Move("N"); err != nil {
				t.Fatal(err)
			}
			ends[world.Position()]++
		}
		wantShares(t, ends, want)
		wantOutcome(t, world, at(1, 1), "N", at(1, 2))
	}
}

func TestEachAbsentLabelIsSeenWithItsChance(t *testing.T) {
	world := mustLoad(t, twoRooms+`sensors: {miss: 0.5, false: 0.1}
features: [{label: Here, room: hall}, {label: There, room: den}]
changes: [{name: c, add: [{label: Later}]}]`).New(1)
	seen := map[string]int{}
	for step := range uint64(draws) {
		moveUntil(t, world, step)
		reading := slices.Clone(world.Sense())
		if !slices.Equal(world.Sense(), reading) {
			t.Fatal("a second look in one step saw something else")
		}
		for _, label := range reading {
			seen[label]++
		}
	}
	wantShares(t, seen, map[string]float64{
		"Here": 0.5, "SouthWall": 0.5, "WestWall": 0.5, "NorthWall": 0.1, "EastWall": 0.1, "There": 0.1, "Later": 0.1,
	})
}

func TestFalseLabelsDoNotChangeWhatIsMissed(t *testing.T) {
	scenario := gridworld.Paper()
	scenario.Miss = 0.3
	plain := scenario.New(7)
	scenario.False = 0.2
	faulty := scenario.New(7)
	for step := range uint64(100) {
		moveUntil(t, plain, step)
		moveUntil(t, faulty, step)
		present := faulty.Features(faulty.Position())
		got := slices.DeleteFunc(faulty.Sense(), func(label string) bool { return !slices.Contains(present, label) })
		if !slices.Equal(got, plain.Sense()) {
			t.Fatalf("step %d: sensed %q, but %q without false labels", step, got, plain.Sense())
		}
	}
}
