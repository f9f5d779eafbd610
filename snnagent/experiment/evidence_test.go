//go:build slow

package experiment

import "testing"

// These are the figures that docs/measurements.md promises, each a mean of 50 trials.
const fullTrials = 50

var room1Features = []string{"OK", "KO", failure, "Wall", "Cold", "BoxName"}

func runFull(t *testing.T, number, steps int, miss float64) Results {
	options := DefaultOptions(number)
	options.Steps, options.Miss = steps, miss
	return runEvidence(t, options, fullTrials)
}

func TestEvidenceKnowsRoom1AndGeneralisesToRoom2(t *testing.T) {
	results := runFull(t, 1, 2048, 0)
	wantAtLeast(t, results, 1, 99, 99, room1Features...)
	wantAtLeast(t, results, 2, 97, 97, "OK", "KO", failure)
	wantAtLeast(t, results, 2, 30, 85, "Wall")
}

func TestEvidenceKeepsRoom1WhileItLearnsRoom2(t *testing.T) {
	wantAtLeast(t, runFull(t, 2, 8192, 0), 1, 98, 98, room1Features...)
}

func TestEvidenceFollowsSoundWithin1000Steps(t *testing.T) {
	const soundMoves = 4548
	results := runFull(t, 3, soundMoves+1000, 0)
	before, _ := results.Value(Key{3, soundMoves, 0, SoundRule, "NorthWall"})
	if north, south := last(t, results, 0, SoundRule, "NorthWall"), last(t, results, 0, SoundRule, "SouthWall"); before < 80 || north > 10 || south < 80 {
		t.Errorf("%v%% of the trials had the north rule; %v%% still do, and %v%% have the south rule", before, north, south)
	}
}

func TestEvidenceSurvivesMissedFeatures(t *testing.T) {
	wantAtLeast(t, runFull(t, 1, 4096, 0.1), 1, 90, 90, room1Features...)
}

func TestEvidenceLearnsAMazeWithEitherExploration(t *testing.T) {
	options := mazeOptions(t)
	wantMazeKnown(t, runEvidence(t, options, fullTrials))
	options.Curiosity = true
	wantMazeKnown(t, runEvidence(t, options, fullTrials))
}

func TestEvidenceDoesWellOnWorldsDrawnAtRandom(t *testing.T) {
	wantAtLeast(t, runEvidence(t, StudyOptions(XOR), fullTrials), 0, 95, 95, effect)
	wantAtLeast(t, runEvidence(t, StudyOptions(RandomLaws), fullTrials), 0, 90, 90, effect, failure)
	wantAtLeast(t, runEvidence(t, StudyOptions(RandomRooms), fullTrials), 1, 90, 90, anyFeature, failure)
}
