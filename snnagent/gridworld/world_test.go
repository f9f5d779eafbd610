package gridworld_test

import (
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	snnros "github.com/snn-agent/snn-ros"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func at(x, y int) gridworld.Box { return gridworld.Box{X: x, Y: y} }

func wantFeatures(t *testing.T, world *gridworld.World, box gridworld.Box, want string) {
	t.Helper()
	if got := strings.Join(slices.Sorted(slices.Values(world.Features(box))), " "); got != want {
		t.Errorf("%v has %q, want %q", box, got, want)
	}
}

func wantOutcome(t *testing.T, world *gridworld.World, from gridworld.Box, move string, want gridworld.Box) {
	t.Helper()
	if to, failed, err := world.Outcome(from, move); err != nil || to != want || failed != (want == from) {
		t.Errorf("%s from %v ends at %v (failed: %v, error: %v), want %v", move, from, to, failed, err, want)
	}
}

func moveUntil(t *testing.T, world *gridworld.World, step uint64) {
	t.Helper()
	for world.Steps() < step {
		if _, err := world.Move("W"); err != nil {
			t.Fatal(err)
		}
	}
}

func TestThePapersWorldIsAsItsTextSays(t *testing.T) {
	world := gridworld.Paper().New(1)
	if len(world.Boxes()) != 25+42 || world.Position() != at(0, 0) {
		t.Errorf("it has %d cells, and starts at %v", len(world.Boxes()), world.Position())
	}
	wantFeatures(t, world, at(-2, -2), "#0 Cold OK SouthWall WestWall")
	wantFeatures(t, world, at(2, 2), "#24 EastWall NorthWall OK")
	wantFeatures(t, world, at(5, 0), "KO")
	wantFeatures(t, world, at(8, 3), "EastWall KO Sound")
	wantOutcome(t, world, at(0, 0), "NW", at(-1, 1))
	wantOutcome(t, world, at(0, 2), "NE", at(0, 2))
	wantOutcome(t, world, at(2, 0), "SE", at(2, 0))
}

func TestChangesComeAfterTheirStep(t *testing.T) {
	scenario := gridworld.Paper()
	world := scenario.New(1)
	moveUntil(t, world, 2048)
	wantOutcome(t, world, at(2, 0), "E", at(2, 0))
	moveUntil(t, world, 2049)
	wantFeatures(t, world, at(2, 0), "#22 OK")
	wantFeatures(t, world, at(3, 1), "OK")
	wantOutcome(t, world, at(2, 1), "NE", at(3, 2))
	wantOutcome(t, world, at(3, 2), "SW", at(3, 2))
	moveUntil(t, world, 4549)
	wantFeatures(t, world, at(5, 3), "OK")
	wantFeatures(t, world, at(5, -1), "OK Sound")

	wantFeatures(t, scenario.New(1), at(5, 3), "OK Sound")
}

func TestAChangeAppliedEarlyDoesNotComeAgain(t *testing.T) {
	world := gridworld.Paper().New(1)
	moveUntil(t, world, 5)
	require.NoError(t, world.Apply("door opens"))
	moveUntil(t, world, 3000)
	if applied := world.Applied(); len(applied) != 1 || applied[0].At != 5 {
		t.Errorf("applied %+v", applied)
	}
	if err := world.Apply("door open"); err == nil || !strings.Contains(err.Error(), `did you mean "door opens"`) {
		t.Errorf("got %v", err)
	}
}

func TestObstaclesAndInnerWallsAreSensedAndBlock(t *testing.T) {
	scenario, err := load(`
name: yard
start: {x: 0, y: 0}
rooms: [{name: yard, x: 0..4, y: 0..4}]
obstacles: [{x: 1, y: 1}]
walls: [{side: east, x: 3, y: 3}, {side: north, x: 3, y: 3}]
`)
	require.NoError(t, err)
	world := scenario.New(1)
	wantFeatures(t, world, at(2, 1), "WestWall")
	wantFeatures(t, world, at(4, 3), "EastWall WestWall")
	wantOutcome(t, world, at(0, 0), "NE", at(0, 0))
	wantOutcome(t, world, at(4, 4), "SW", at(4, 4))
	wantOutcome(t, world, at(4, 2), "NW", at(3, 3))
	if world.Place(at(1, 1)) == nil || world.Place(at(9, 9)) == nil {
		t.Error("the agent was placed where it cannot be")
	}
}

func TestSensorsMissTheirShare(t *testing.T) {
	scenario := gridworld.Paper()
	scenario.Miss = 0.2
	world := scenario.New(1)
	sensed, present := 0, 0
	for step := range uint64(2000) {
		moveUntil(t, world, step)
		first := slices.Clone(world.Sense())
		if !slices.Equal(world.Sense(), first) {
			t.Fatal("a second look in one step saw something else")
		}
		sensed, present = sensed+len(first), present+len(world.Features(world.Position()))
	}
	if missed := 1 - float64(sensed)/float64(present); math.Abs(missed-0.2) > 0.02 {
		t.Errorf("%.3f of the features were missed", missed)
	}
}

// wander makes every move from every box, before and after each change.
func wander(t *testing.T, scenario *gridworld.Scenario) {
	world := scenario.New(1)
	for i := range min(len(scenario.Changes), 3) + 1 {
		if i > 0 && world.Apply(scenario.Changes[i-1].Name) != nil {
			t.Fatalf("change %d cannot be applied", i)
		}
		for _, box := range world.Boxes() {
			for _, move := range world.Moves() {
				if to, _, err := world.Outcome(box, move); err != nil || world.Place(to) != nil {
					t.Fatalf("%s from %v ends at %v: %v", move, box, to, err)
				}
			}
		}
	}
}

func TestNoMoveLeavesAShippedWorld(t *testing.T) {
	paths, _ := fs.Glob(snnros.Share, "config/worlds/*.yaml")
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "config/worlds/house.yaml" }) // which is no grid
	if len(paths) < 2 {
		t.Fatalf("found only %q", paths)
	}
	for _, path := range paths {
		scenario, err := gridworld.Load(path, snnros.Share.ReadFile)
		require.NoError(t, err)
		wander(t, scenario)
	}
}
