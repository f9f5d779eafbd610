package experiment

import (
	"context"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// ShortestWays is the share of pairs of named cells for which the agent, given
// the name of one as its goal, gets there from the other in the fewest moves
// that keep off KO until the last. It is measured if [Options] asks for Ways.
const ShortestWays Metric = "shortest_ways"

// maxWalk is the number of moves after which a walk counts as lost, and as that long.
const maxWalk = 100

// ways sums up the walks of an agent that learns nothing on the way.
type ways struct {
	walks int
	// shortest counts those that were as short as can be, and allowed.
	shortest int
	// moves were made, where the fewest would have done.
	moves, fewest int
}

// testWays sends the agent from each named box to each other.
func (t *trial) testWays(ctx context.Context) error {
	var w ways
	boxes := boxesIn(t.world, 1)
	for _, box := range boxes {
		name := slices.DeleteFunc(t.world.Labels(box), func(label string) bool { return !strings.HasPrefix(label, "#") })
		if err := w.measure(ctx, t.world, t.subject(), t.seed, boxes, box, name); err != nil {
			return err
		}
	}
	t.record(1, ShortestWays, "", score.Percent(w.shortest, w.walks))
	return nil
}

// measure adds a walk from each start to a target, which the agent knows only
// as a goal. It changes neither the memory nor the world.
func (w *ways) measure(ctx context.Context, world *gridworld.World, memory snnagent.Predictor, seed uint64, starts []gridworld.Box, target gridworld.Box, goal []string) error {
	policy := snnagent.DefaultPolicy()
	decider, err := snnagent.NewDecider(policy, seed)
	if err != nil {
		return err
	}
	avoided := func(box gridworld.Box) bool {
		return box != target && label.HasAny(world.Labels(box), policy.Avoid)
	}
	memory = frozen{memory, map[string][]snnagent.Prediction{}}
	for _, start := range starts {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		fewest := fewestMoves(world, start, target, avoided)
		if fewest <= 0 {
			continue
		}
		decider.BeginEpisode()
		if err := decider.SetGoal(goal...); err != nil {
			return err
		}
		walk, err := walk(world, memory, decider, start, target)
		if err != nil {
			return err
		}
		w.walks, w.moves, w.fewest = w.walks+1, w.moves+len(walk), w.fewest+fewest
		if len(walk) == fewest && walk[len(walk)-1] == target && !slices.ContainsFunc(walk, avoided) {
			w.shortest++
		}
	}
	return nil
}

// frozen asks a memory each question once. A lost agent repeats its search at every move.
type frozen struct {
	memory  snnagent.Predictor
	answers map[string][]snnagent.Prediction
}

// Imagine passes the question on. A baseline knows no chances.
func (f frozen) Imagine(query snnagent.Query, reuse []snnagent.Imagined) ([]snnagent.Imagined, error) {
	if imaginer, ok := f.memory.(snnagent.Imaginer); ok {
		return imaginer.Imagine(query, reuse)
	}
	return nil, nil
}

func (f frozen) PredictAll(situation []string, _ []snnagent.Prediction) (predictions []snnagent.Prediction, err error) {
	question := strings.Join(situation, "\n")
	if f.answers[question] == nil {
		f.answers[question], err = f.memory.PredictAll(situation, nil)
	}
	return f.answers[question], err
}

// walk returns where each of the decider's moves ends.
func walk(world *gridworld.World, memory snnagent.Predictor, decider *snnagent.Decider, at, target gridworld.Box) (boxes []gridworld.Box, err error) {
	for at != target && len(boxes) < maxWalk {
		choice, err := decider.Choose(uint64(len(boxes)+1), world.Features(at), memory)
		if err != nil {
			return nil, err
		}
		at, _, err = world.Outcome(at, choice.Prediction.Activity)
		if err != nil {
			return nil, err
		}
		boxes = append(boxes, at)
	}
	return boxes, nil
}

// fewestMoves is the truth, from the map. It is -1 if there is no allowed way.
func fewestMoves(world *gridworld.World, start, target gridworld.Box, avoided func(gridworld.Box) bool) int {
	distance := map[gridworld.Box]int{start: 0}
	for queue := []gridworld.Box{start}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		if here == target {
			return distance[here]
		}
		for _, move := range world.Moves() {
			next, _, err := world.Outcome(here, move)
			if _, seen := distance[next]; err == nil && !seen && !avoided(next) {
				distance[next], queue = distance[here]+1, append(queue, next)
			}
		}
	}
	return -1
}
