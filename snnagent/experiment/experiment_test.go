package experiment

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func run(t *testing.T, number, trials, steps int) Results {
	t.Helper()
	options := DefaultOptions(number)
	options.Trials, options.Steps = trials, steps
	results, err := Run(t.Context(), options)
	require.NoError(t, err)
	return results
}

func TestCheckpointsAreThePapers(t *testing.T) {
	doubling := checkpoints(DefaultOptions(1))
	if len(doubling) != 17 || doubling[0] != 1 || doubling[11] != 2048 || doubling[16] != 65536 {
		t.Errorf("experiment 1 tests at %v", doubling)
	}
	story := checkpoints(DefaultOptions(3))
	if len(story) != 51 || story[0] != 2048 || story[25] != 4548 || story[50] != 7048 {
		t.Errorf("experiment 3 tests at %v", story)
	}
}

func TestResultsDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := run(t, 1, 5, 100)
	runtime.GOMAXPROCS(4)
	if !slices.Equal(run(t, 1, 5, 100), alone) {
		t.Error("four cores gave other results than one")
	}
}

// Experiment 3 tests at other times than experiment 2, and has the same world until Sound moves.
func TestTestingChangesNothing(t *testing.T) {
	often := run(t, 3, 1, 3000)
	for _, row := range run(t, 2, 1, 3000) {
		row.Experiment = 3
		if row.Steps == 3000 && row.Metric == HitRate {
			if value, _ := often.Value(row.Key); value != row.Value {
				t.Errorf("%+v is %v with more tests on the way", row, value)
			}
		}
	}
}

func TestOnlyAnOpenDoorLetsTheAgentIntoRoom2(t *testing.T) {
	for number, wantVisits := range map[int]bool{1: false, 2: true} {
		share, found := run(t, number, 2, 4096).Value(Key{number, 4096, 2, TimeInRoom, ""})
		if !found || share > 0 != wantVisits {
			t.Errorf("experiment %d spent %v%% in room 2", number, share)
		}
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, DefaultOptions(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
