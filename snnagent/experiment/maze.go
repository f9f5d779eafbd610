package experiment

import (
	"context"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
)

// The metrics of a [Maze]. The last two are numbers of moves.
const (
	// WholeViews is the share of the legal moves whose next view is predicted, all of it and no more.
	WholeViews Metric = "whole_views"
	// BlockedMoves is the share of the other moves that are predicted to fail.
	BlockedMoves Metric = "blocked_moves"
	// MovesToFood is the mean walk from every other box, with the view from the food as the goal.
	// A walk that is lost counts as 100.
	MovesToFood Metric = "moves_to_food"
	// FewestMoves is the least that this mean can be.
	FewestMoves Metric = "fewest_moves"
)

// maxMazeBoxes bounds the walks, each of whose moves may be a search.
const maxMazeBoxes = 256

func (o Options) checkMaze() error {
	switch {
	case o.Study != Maze && o.Maze == nil:
		return nil
	case o.Study != Maze:
		return setting.Errorf("map", "only %q takes one", Maze)
	case o.Maze == nil:
		return setting.Errorf("map", "%q needs one", Maze)
	}
	world := o.Maze.New(0)
	if food, boxes := len(world.Food()), len(world.Boxes()); food != 1 || boxes > maxMazeBoxes {
		return setting.Errorf("map", "%q has %d free boxes, %d with food; the test takes at most %d, one with food", o.Maze.Name, boxes, food, maxMazeBoxes)
	}
	if !slices.Equal(world.Moves(), activityNames(o.Memory)) {
		return setting.Errorf("map", "%q has the moves %q, but the agent has %q", o.Maze.Name, world.Moves(), activityNames(o.Memory))
	}
	return nil
}

func activityNames(config snnagent.Config) (names []string) {
	for _, activity := range config.Activities {
		names = append(names, activity.Name)
	}
	return names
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
	err = l.question(world, world.Boxes(), func(p snnagent.Prediction, failed bool, after []string) {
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

	var w ways
	food := world.Food()[0]
	if err := w.measure(ctx, world, l.subject(), seed, world.Boxes(), food, world.Features(food)); err != nil {
		return nil, err
	}
	l.record(0, MovesToFood, "", float64(w.moves)/float64(max(1, w.walks)))
	l.record(0, FewestMoves, "", float64(w.fewest)/float64(max(1, w.walks)))
	return l.results, nil
}
