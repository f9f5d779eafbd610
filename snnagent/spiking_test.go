package snnagent_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

func agrees(t *testing.T, memory *snnagent.Memory, network snnagent.SpikingNetwork, situation []string, activity string) bool {
	p := must(memory.Predict(situation, activity))(t)
	features, fails := network.Answer(situation, activity)
	return fails == p.Fails && label.Key(features) == label.Key(p.Features)
}

// A young memory has exact laws, and most questions are new to it.
func TestTheSpikingNetworkAgreesWithPredictAtAnyAge(t *testing.T) {
	for name, c := range map[string]struct {
		world   testworld.World
		lessons []int
	}{
		"taxi": {testworld.Taxi(), []int{100, 500}}, "blocks": {testworld.Blocks(), []int{100, 500}}, "lava": {testworld.LavaGap(), []int{100, 500}},
		// At first it takes these labels for faults, and cleans its readings.
		"blinking": {plainRoom.With(testworld.Sensors{Blinking: 4}), []int{1000}},
	} {
		world := c.world
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pupil, rng := testworld.NewPupil(t, world, 2), rand.New(rand.NewPCG(2, 0))
			pupil.MarkFailures = name != "blocks"
			for _, moves := range c.lessons {
				pupil.Teach(moves)
				network := must(pupil.Memory.ExportSpiking())(t)
				require.Equal(t, min(int(pupil.Memory.Steps())*len(world.Activities), 1000), network.Questions)
				require.Equal(t, network.Questions, network.Agreed, network.LeftOut)
				for asked := 0; asked < 300; {
					situation, activity := world.Read(rng.IntN(len(world.States)), rng), world.Activities[rng.IntN(len(world.Activities))]
					if label.HasAll(network.Labels, situation) {
						require.True(t, agrees(t, pupil.Memory, network, situation, activity), "%v + %s after %d moves", situation, activity, moves)
						asked++
					}
				}
			}
		})
	}
}

func TestTheSpikingNetworkSaysWhatItLeavesOut(t *testing.T) {
	export := func(world testworld.World) (snnagent.SpikingNetwork, string) {
		pupil := testworld.NewPupil(t, world, 1)
		pupil.Teach(600)
		network := must(pupil.Memory.ExportSpiking())(t)
		return network, strings.Join(network.LeftOut, "\n")
	}
	network, leftOut := export(plainRoom.With(testworld.Sensors{Missed: 0.1}))
	require.Contains(t, leftOut, "cleaning of readings")
	require.NotContains(t, leftOut, "history")
	require.Less(t, network.Agreed, network.Questions)

	_, leftOut = export(testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"))
	require.Contains(t, leftOut, "history")
	require.NotContains(t, leftOut, "cleaning of readings")
}

func TestALabelThatComesAndGoesSlowlyIsPredictedToStay(t *testing.T) {
	pupil, rng, raining := testworld.NewPupil(t, plainRoom, 1), rand.New(rand.NewPCG(1, 0)), false
	weather := func(situation []string) []string {
		if raining {
			return append([]string{"rain"}, situation...)
		}
		return situation
	}
	for range 3000 {
		e := pupil.Lesson()
		e.Before = weather(e.Before)
		raining = raining != (rng.IntN(10) == 0)
		e.After = weather(e.After)
		learn(t, pupil.Memory, e)
	}
	network := must(pupil.Memory.ExportSpiking())(t)
	require.Equal(t, 1000, network.Agreed, network.LeftOut)
	features, _ := network.Answer([]string{"#12", "OK", "rain"}, "N")
	require.ElementsMatch(t, []string{"#7", "KO", "rain"}, features)
}

func TestToldLawsAreCompiledThoughNothingCanBeMeasured(t *testing.T) {
	memory := newMemory(t, snnagent.Evidence, 1)
	require.NoError(t, memory.Tell("[Shut, not Locked] + N -> [Open, not Shut]", "[Locked] + N -> Failure"))
	network := must(memory.ExportSpiking())(t)
	require.Zero(t, network.Questions)
	features, _ := network.Answer([]string{"Shut"}, "N")
	require.Equal(t, []string{"Open"}, features)
	require.True(t, agrees(t, memory, network, []string{"Shut", "Locked"}, "N"))
	require.True(t, agrees(t, memory, network, []string{"Shut"}, "S"))
}
