package experiment

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func optionsForMap(t *testing.T, text string) Options {
	t.Helper()
	options := StudyOptions(Maze)
	var err error
	options.Maze, err = gridworld.Load("m.map", func(string) ([]byte, error) { return []byte(text), nil })
	require.NoError(t, err)
	return options
}

func TestAWalkGoesToTheNearestOfSeveralFoods(t *testing.T) {
	results := runEvidence(t, optionsForMap(t, "OOOOOOO\nOF***QO\nOOOO*GO\nOOOOOOO\n"), 1)
	wantMazeKnown(t, results)
	if fewest := last(t, results, 0, FewestMoves, ""); fewest != (1+2+1+1)/4.0 {
		t.Errorf("the fewest moves are %v", fewest)
	}
}

func TestALargeMapWithoutFoodGivesTheOtherTwoFigures(t *testing.T) {
	options := optionsForMap(t, "type octile\nheight 200\nwidth 300\nmap\n"+
		strings.Repeat(strings.Repeat("..T", 100)+"\n"+strings.Repeat(".", 300)+"\n", 100))
	results := runEvidence(t, options, 1)
	// Only the cells along the edges look unlike those near the start.
	if len(results) != 2 || last(t, results, 0, WholeViews, "") < 90 || last(t, results, 0, BlockedMoves, "") < 90 {
		t.Errorf("got %v", results)
	}
}
