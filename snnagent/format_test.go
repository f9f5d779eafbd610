package snnagent_test

import (
	"testing"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// Surveys of the store take many steps, so most of these saves come in the middle of one.
func TestAnEvidenceMemoryThatIsSavedAtAnyStepGoesOnExactly(t *testing.T) {
	for name, world := range map[string]testworld.World{
		"faults":      testworld.Room(4, testworld.Everywhere).With(testworld.Sensors{Missed: 0.05, False: 0.02, Blinking: 4}),
		"derivations": testworld.DoorKey(),
		"look-alikes": testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			original, restarted := testworld.NewPupil(t, world, 1), testworld.NewPupil(t, world, 1)
			original.MarkFailures, restarted.MarkFailures = true, true
			for range 60 {
				original.Teach(13)
				restarted.Teach(13)
				saved := bytesOf(t, restarted.Memory)
				if saved != bytesOf(t, original.Memory) {
					t.Fatalf("the two differ after %d steps", original.Memory.Steps())
				}
				restarted.Memory = must(snnagent.UnmarshalMemory([]byte(saved)))(t)
			}
			if a, b := original.Exact(), restarted.Exact(); a != b {
				t.Errorf("they predict %v%% and %v%%", a, b)
			}
		})
	}
}
