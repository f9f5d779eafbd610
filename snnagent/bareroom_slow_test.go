//go:build slow

package snnagent_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// A robot with a laser and a floor sensor has no names for its places. Most of them look alike,
// and it sees a wall or KO only now and then, as it would a fault.
var bareRoom = plainRoom.Without("#")

// rover is a body in a test world, whose moves fail if they lead nowhere.
type rover struct {
	testworld.World
	state int
	rng   *rand.Rand
}

func (r *rover) Sense() []string { return r.Read(r.state, r.rng) }

func (r *rover) Move(activity string) (failed bool, err error) {
	from := r.state
	r.state = r.Step(from, slices.Index(r.Activities, activity), r.rng)
	return r.state == from, nil
}

// roam lets a curious agent make 500 moves, and shows each to a function.
func roam(t *testing.T, world testworld.World, seed uint64, watch func(step snnagent.Step, state int, memory *snnagent.Memory)) {
	policy := snnagent.DefaultPolicy()
	policy.Curiosity = true
	memory, body := newMemory(t, snnagent.Evidence, seed), &rover{world, int(seed) % len(world.States), rand.New(rand.NewPCG(seed, 0))}
	agent := snnagent.NewAgent(memory, must(snnagent.NewDecider(policy, seed))(t), body)
	for range 500 {
		watch(must(agent.Step())(t), body.state, memory)
	}
}

// shareOnOK is the percentage of the exploiting moves, among the last 200, that end on OK.
func shareOnOK(t *testing.T, world testworld.World, seed uint64) float64 {
	exploiting, onOK := 0, 0
	roam(t, world, seed, func(step snnagent.Step, state int, _ *snnagent.Memory) {
		if step.Number > 300 && step.Mode == snnagent.Exploitation {
			exploiting++
			if !step.Failed && slices.Contains(world.States[state].Labels, "OK") {
				onOK++
			}
		}
	})
	return score.Percent(onOK, exploiting)
}

func TestEveryAgentLearnsABareRoom(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		assert.GreaterOrEqual(t, shareOnOK(t, bareRoom, seed), 85.0, "seed %d", seed)
	}
}

// This is a mean, since one misread KO can keep an agent from the only good way out of a corner.
func TestWallsAreNotCleanedAwayWithTrueFaults(t *testing.T) {
	t.Parallel()
	const seeds = 40
	world, mean := bareRoom.With(testworld.Sensors{Missed: 0.02, False: 0.01}), 0.0
	for seed := range uint64(seeds) {
		mean += shareOnOK(t, world, seed) / seeds
	}
	assert.GreaterOrEqual(t, mean, 95.0)
}

func TestNoLabelOfABareRoomIsCleanedAwayOrSetAside(t *testing.T) {
	t.Parallel()
	for _, size := range []int{5, 9} {
		for seed := range uint64(40) {
			roam(t, testworld.Room(size, nil).Without("#"), seed, func(step snnagent.Step, _ int, memory *snnagent.Memory) {
				require.True(t, isConcept(memory, step.After), "%v is no concept after step %d, with size %d and seed %d", step.After, step.Number, size, seed)
			})
		}
	}
}

func TestExplorationDoesNotGoToAndFroInABareRoom(t *testing.T) {
	t.Parallel()
	for seed := range uint64(80) {
		visited := map[int]bool{}
		roam(t, bareRoom, seed, func(step snnagent.Step, state int, _ *snnagent.Memory) {
			if step.Number > 300 {
				visited[state] = true
			}
		})
		assert.Greater(t, len(visited), 6, "the cells of the last 200 moves, with seed %d", seed)
	}
}

// The paper's second room has no names, so its cells look like those of the first with the name missed.
func TestPlacesWithNoNameAreNotTakenForMisreadOnes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(20) {
		agent, memory, _ := newAgent(t, snnagent.Evidence, seed)
		live(t, agent, 2048)
		for range 1500 {
			step := must(agent.Step())(t)
			require.True(t, isConcept(memory, step.After), "%v is no concept after step %d, with seed %d", step.After, step.Number, seed)
		}
	}
}

func isConcept(memory *snnagent.Memory, reading []string) bool {
	reading = label.Set(reading)
	return slices.ContainsFunc(memory.Concepts(), func(c snnagent.Concept) bool { return slices.Equal(c.Features, reading) })
}
