package snnagent_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// arrivals counts the goals that an agent says it has reached, and those at which it truly stands.
type arrivals struct{ said, truly int }

func (a arrivals) share() float64 { return float64(a.truly) / float64(a.said) }

func TestAnAgentThatSaysItHasArrivedIsAtTheGoal(t *testing.T) {
	const youth, life = 200, 1000
	for name, faults := range map[string]struct{ missed, wrong float64 }{
		"10% missed": {missed: 0.1}, "1% false": {wrong: 0.01}, "5% false": {wrong: 0.05},
	} {
		var young, grown arrivals
		for seed := range uint64(40) {
			scenario := gridworld.Paper()
			scenario.Changes, scenario.Miss, scenario.False = nil, faults.missed, faults.wrong
			world, decider := scenario.New(seed), curiousDecider(t, seed)
			agent := snnagent.NewAgent(newMemory(t, snnagent.Evidence, seed), decider, world)
			rng := rand.New(rand.NewPCG(seed, 0))
			young.run(t, agent, decider, world, rng, youth)
			if seed < 5 {
				grown.run(t, agent, decider, world, rng, life-youth)
			}
		}
		t.Logf("%s: %.1f%% of %d arrivals are true in the first %d steps, then %.1f%% of %d",
			name, 100*young.share(), young.said, youth, 100*grown.share(), grown.said)
		assert.Greater(t, young.truly, 40, name)
		assert.GreaterOrEqual(t, young.share(), 0.95, name)
		assert.Greater(t, grown.share(), 0.98, name)
	}
}

// run sends the agent from one harmless cell to another for some steps.
func (a *arrivals) run(t *testing.T, agent *snnagent.Agent, decider *snnagent.Decider, world *gridworld.World, rng *rand.Rand, steps int) {
	cells := []string{"#0", "#2", "#4", "#8", "#12", "#14", "#20", "#22", "#24"}
	isAt := func(cell string) bool { return slices.Contains(world.Features(world.Position()), cell) }
	for range steps {
		if status := decider.Plan().Status; status == snnagent.PlanNone || status == snnagent.PlanReached {
			others := slices.DeleteFunc(slices.Clone(cells), isAt)
			require.NoError(t, decider.SetGoal(others[rng.IntN(len(others))]))
		}
		live(t, agent, 1)
		if plan := decider.Plan(); plan.Status == snnagent.PlanReached {
			a.said++
			if isAt(plan.Goal[0]) {
				a.truly++
			}
		}
	}
}
