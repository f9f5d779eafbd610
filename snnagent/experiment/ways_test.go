package experiment

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func TestShortestWays(t *testing.T) {
	share := func(steps, trials int) float64 {
		options := DefaultOptions(1)
		options.Memory.Plasticity, options.Steps, options.Trials, options.Ways = snnagent.Evidence, steps, trials, true
		results, err := Run(t.Context(), options)
		require.NoError(t, err)
		share, _ := results.Value(Key{Experiment: 1, Steps: steps, Room: 1, Metric: ShortestWays})
		return share
	}
	if got := share(2048, 5); got < 99 {
		t.Errorf("after 2048 steps %.2f%% of the ways are shortest, want 99%%", got)
	}
	if got := share(1, 1); got > 20 {
		t.Errorf("an agent that knows nothing is credited with %.2f%%", got)
	}
}

func TestFewestMovesKeepOffWhatIsAvoided(t *testing.T) {
	world := gridworld.Paper().New(1)
	start, target := gridworld.Box{X: -2, Y: 0}, gridworld.Box{X: 0, Y: 0}
	for want, avoided := range map[int]func(gridworld.Box) bool{
		2:  func(gridworld.Box) bool { return false },
		4:  func(b gridworld.Box) bool { return b.X == -1 && b.Y < 2 },
		-1: func(b gridworld.Box) bool { return b.X == -1 },
	} {
		if got := fewestMoves(world, start, target, avoided); got != want {
			t.Errorf("got %d moves, want %d", got, want)
		}
	}
}
