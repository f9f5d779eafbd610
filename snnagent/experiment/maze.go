package experiment

import (
	"context"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// The metrics of a [Maze]. The last two are numbers of moves, and a maze without food has neither.
const (
	// WholeViews is the share of the legal moves whose next view is predicted, all of it and no more.
	WholeViews Metric = "whole_views"
	// BlockedMoves is the share of the other moves that are predicted to fail.
	BlockedMoves Metric = "blocked_moves"
	// MovesToFood is the mean walk to food from every other cell, with the view from the
	// nearest food as the goal. A walk that is lost counts as 100.
	MovesToFood Metric = "moves_to_food"
	// FewestMoves is the least that this mean can be.
	FewestMoves Metric = "fewest_moves"
)

// A larger maze is tested on a sample of its cells, which each trial draws anew.
const (
	// maxQuestioned puts a trial's sampling error below half a point.
	maxQuestioned = 10000
	// maxWalks is lower, since each move of a walk may be a search.
	maxWalks = 256
)

func (o Options) checkMaze() error {
	switch {
	case o.Study != Maze && o.Maze == nil:
		return nil
	case o.Study != Maze:
		return setting.Errorf("map", "only %q takes one", Maze)
	case o.Maze == nil:
		return setting.Errorf("map", "%q needs one", Maze)
	}
	if moves := o.Maze.New(0).Moves(); !slices.Equal(moves, o.Memory.ActivityNames()) {
		return setting.Errorf("map", "%q has the moves %q, but the agent has %q", o.Maze.Name, moves, o.Memory.ActivityNames())
	}
	return nil
}

func runMaze(ctx context.Context, options Options, seed uint64) (Results, error) {
	scenario := *options.Maze
	scenario.Miss = max(scenario.Miss, options.Miss)
	world := scenario.New(seed)
	l, err := studyLife(ctx, options, world, seed)
	if err != nil {
		return nil, err
	}

	var legal, blocked score.Tally
	err = l.question(world, sample(world.Boxes(), maxQuestioned, seed), func(p snnagent.Prediction, failed bool, after []string) {
		if failed {
			blocked.Add(p, true, nil)
		} else {
			legal.Add(p, false, after)
		}
	})
	if err != nil {
		return nil, err
	}
	l.record(0, WholeViews, "", legal.ExactShare())
	l.record(0, BlockedMoves, "", blocked.ExactShare())
	err = l.walkToFood(ctx, world)
	return l.results, err
}

// sample returns all the cells if they are few enough. It may reorder them if not.
func sample(cells []gridworld.Box, most int, seed uint64) []gridworld.Box {
	if len(cells) <= most {
		return cells
	}
	rng := random.New(seed, random.Evaluation, 0)
	for i := range most {
		j := i + rng.IntN(len(cells)-i)
		cells[i], cells[j] = cells[j], cells[i]
	}
	return cells[:most]
}

func (l *life) walkToFood(ctx context.Context, world *gridworld.World) error {
	nearest := nearestFood(world)
	starts := slices.DeleteFunc(world.Boxes(), func(cell gridworld.Box) bool { return nearest[cell].moves == 0 })
	starts = sample(starts, maxWalks, l.seed)
	if len(starts) == 0 {
		return nil
	}
	decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), l.seed)
	if err != nil {
		return err
	}
	memory := frozen{l.subject(), map[string][]snnagent.Prediction{}}
	isFood := func(cell gridworld.Box) bool {
		found, near := nearest[cell]
		return near && found.moves == 0
	}
	moves, fewest := 0, 0
	for _, start := range starts {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err := decider.SetGoal(world.Features(nearest[start].cell)...); err != nil {
			return err
		}
		path, err := walk(world, memory, decider, start, nearest[start].cell)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(path, isFood); i >= 0 { // any food will do
			path = path[:i+1]
		}
		moves += len(path)
		fewest += nearest[start].moves
	}
	l.record(0, MovesToFood, "", float64(moves)/float64(len(starts)))
	l.record(0, FewestMoves, "", float64(fewest)/float64(len(starts)))
	return nil
}

type food struct {
	cell  gridworld.Box
	moves int
}

// nearestFood has the cells from which a walk can reach food before it counts as lost.
// It searches outwards from the food, as each of a maze's moves can be made backwards.
func nearestFood(world *gridworld.World) map[gridworld.Box]food {
	nearest, moves := map[gridworld.Box]food{}, world.Moves()
	queue := world.Food()
	for _, cell := range queue {
		nearest[cell] = food{cell: cell}
	}
	for ; len(queue) > 0 && nearest[queue[0]].moves < maxWalk; queue = queue[1:] {
		here := nearest[queue[0]]
		for _, move := range moves {
			next, _, err := world.Outcome(queue[0], move)
			if _, seen := nearest[next]; err == nil && !seen {
				nearest[next] = food{here.cell, here.moves + 1}
				queue = append(queue, next)
			}
		}
	}
	return nearest
}
