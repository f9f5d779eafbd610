//go:build slow

package pddl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// pupil is the rule itself, whose model a memory does not show.
type pupil struct {
	network.Modeller
	labels []string
}

func (p *pupil) encode(names []string) (labels set.Set) {
	for _, name := range names {
		if !slices.Contains(p.labels, name) {
			p.SetGroups(len(p.labels), 0)
			p.labels = append(p.labels, name)
		}
		labels = labels.With(set.Label(slices.Index(p.labels, name)))
	}
	return labels
}

func taught(world testworld.World, moves int, rng *rand.Rand) *pupil {
	config, activities := snnagent.DefaultConfig(), len(world.Activities)
	p := &pupil{Modeller: evidence.New(config.Evidence, network.Shape{
		Features: config.FeatureNeurons, MotorFeatures: activities, Objects: config.ObjectNeurons, Actions: config.ActionNeurons, Activities: law.Plain(activities),
	})}
	for range moves {
		if from, activity := rng.IntN(len(world.States)), rng.IntN(activities); world.States[from].Moves != nil {
			before, after := p.encode(world.Read(from, rng)), p.encode(world.Read(world.Step(from, activity, rng), rng))
			p.Learn(network.Experience{Before: before.Ints(), Activity: activity, After: after.Ints()})
		}
	}
	return p
}

func TestActionsGiveTheLikeliestOutcomeInLearnedModels(t *testing.T) {
	for name, world := range map[string]testworld.World{
		"Taxi": testworld.Taxi(), "blocks": testworld.Blocks(), "door and key": testworld.DoorKey(3), "lava": testworld.LavaGap(),
		"slippery lake":  testworld.Lake(true, "....", ".H.H", "...H", "H..G"),
		"slippery room":  testworld.Room(5, testworld.Everywhere),
		"maze":           testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"),
		"faulty sensors": testworld.Taxi().With(testworld.Sensors{Missed: 0.02, False: 0.01, Blinking: 2}),
	} {
		t.Run(name, func(t *testing.T) {
			for _, moves := range []int{200, 2000} { // half learned, and learned
				rng := rand.New(rand.NewPCG(1, 1))
				p := taught(world, moves, rng)
				var known []set.Set
				for range 20 {
					known = append(known, p.encode(world.States[rng.IntN(len(world.States))].Labels))
				}
				// It starts where the world never is.
				start := p.Model().Apply(law.Change{Add: set.Of(rng.Int32N(int32(len(p.labels))))}, known[0].Copy(nil))
				start = law.NewForecaster(p.Model()).Derive(start)
				avoid := p.encode(world.Avoid)
				c := compile(p.Model(), len(p.labels), start, avoid, nil, known...)
				t.Logf("%d moves: %d laws give %d actions %s", moves, p.Model().Len(), len(c.actions), c.warnings)
				require.NotContains(t, c.warnings, "missing")
				require.Greater(t, c.wantAgreementFrom(t, append(known, start), 500), 20)
			}
		})
	}
}
