package experiment

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	snnros "github.com/snn-agent/snn-ros"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func runEvidence(t *testing.T, options Options, trials int) Results {
	t.Helper()
	options.Trials, options.Memory.Plasticity = trials, snnagent.Evidence
	results, err := Run(t.Context(), options)
	require.NoError(t, err)
	return results
}

// last returns a figure of the last test.
func last(t *testing.T, results Results, room int, metric Metric, feature string) float64 {
	t.Helper()
	key := results[len(results)-1].Key
	key.Room, key.Metric, key.Feature = room, metric, feature
	value, found := results.Value(key)
	if !found {
		t.Fatalf("there is no %+v", key)
	}
	return value
}

func wantAtLeast(t *testing.T, results Results, room int, hitRate, correctness float64, features ...string) {
	t.Helper()
	for _, feature := range features {
		if hits, correct := last(t, results, room, HitRate, feature), last(t, results, room, Correctness, feature); hits < hitRate || correct < correctness {
			t.Errorf("room %d, %s: %.1f/%.1f, want at least %v/%v", room, feature, hits, correct, hitRate, correctness)
		}
	}
}

func mazeOptions(t *testing.T) Options {
	options := StudyOptions(Maze)
	var err error
	options.Maze, err = gridworld.Load("config/worlds/maze.txt", snnros.Share.ReadFile)
	require.NoError(t, err)
	return options
}

func wantMazeKnown(t *testing.T, results Results) {
	t.Helper()
	views, moves, fewest := last(t, results, 0, WholeViews, ""), last(t, results, 0, MovesToFood, ""), last(t, results, 0, FewestMoves, "")
	if views < 99 || moves > 1.02*fewest || fewest < 1 {
		t.Errorf("%.1f%% of the views are right, and the way takes %.3f moves for %.3f", views, moves, fewest)
	}
}

func TestAMazeIsLearnedButNotInAFewSteps(t *testing.T) {
	options := mazeOptions(t)
	wantMazeKnown(t, runEvidence(t, options, 2))
	options.Steps = 20
	early := runEvidence(t, options, 1)
	if views, moves := last(t, early, 0, WholeViews, ""), last(t, early, 0, MovesToFood, ""); views > 30 || moves < 2*last(t, early, 0, FewestMoves, "") {
		t.Errorf("after 20 steps %.1f%% of the views are right, and the way takes %.1f moves", views, moves)
	}
}

func TestXORIsLearnedByEvidenceAndNotByAPerceptron(t *testing.T) {
	options := StudyOptions(XOR)
	wantAtLeast(t, runEvidence(t, options, 2), 0, 99, 99, effect)
	options.Baseline = Perceptron
	if linear := runEvidence(t, options, 2); last(t, linear, 0, HitRate, effect) > 80 && last(t, linear, 0, Correctness, effect) > 80 {
		t.Errorf("a perceptron gets %v", linear)
	}
}

func TestRandomRoomsAreValidWorldsAndDiffer(t *testing.T) {
	drawn := map[string]bool{}
	for seed := range uint64(200) {
		text := drawRooms(seed)
		if _, err := gridworld.Load("w", func(string) ([]byte, error) { return text, nil }); err != nil || drawn[string(text)] {
			t.Fatalf("%v, or a repeat, in\n%s", err, text)
		}
		drawn[string(text)] = true
	}
}

func TestOptionsThatContradictEachOther(t *testing.T) {
	for want, change := range map[string]func(*Options){
		"cannot be both":     func(o *Options) { o.Experiment = 1 },
		"only experiments":   func(o *Options) { o.Ways = true },
		`"maze" needs one`:   func(o *Options) { o.Maze = nil },
		"but the agent has ": func(o *Options) { o.Memory.Activities = o.Memory.Activities[:4] },
	} {
		options := mazeOptions(t)
		change(&options)
		if options.Check() == nil || !strings.Contains(options.Check().Error(), want) {
			t.Errorf("got %v, want %s", options.Check(), want)
		}
	}
}
