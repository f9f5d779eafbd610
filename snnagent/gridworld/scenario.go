// Package gridworld simulates a robot on a grid of cells, with rooms, walls,
// doors and features that may change. docs/worlds.md describes its files.
package gridworld

import (
	"io/fs"

	snnros "github.com/snn-agent/snn-ros"
)

// Scenario is a world as its file describes it. Its exported fields may be
// changed before [Scenario.New]; a copy shares the rest, which never changes.
type Scenario struct {
	Name string
	// Steps is the length of its story, or 0 if that has no end.
	Steps uint64
	// Miss is the chance that the sensors miss a feature.
	Miss float64
	// False is the chance that they report a feature that is absent, for each
	// label that the world ever has.
	False float64
	// Slip is the chance that a move goes in the direction of a neighbouring move,
	// on either hand alike: 45° off if there are eight moves, and 90° if four.
	Slip    float64
	Changes []Change

	grid       grid
	start      Box
	moves      []string
	directions []direction // by move
	wallLabels [4]string
}

// Change is something that can happen to a world.
type Change struct {
	Name string
	// At is the step after which it happens, or 0 if it waits for [World.Apply].
	At uint64

	open, close []edge
	remove, add []marking
}

// Paper returns the world of the paper: the door opens after step 2048, Sound
// moves after 4548, and the story ends at 7048.
func Paper() *Scenario {
	scenario, err := Load("config/worlds/paper.yaml", func(path string) ([]byte, error) { return fs.ReadFile(snnros.Share, path) })
	if err != nil {
		panic(err) // the file is compiled in, and tested
	}
	return scenario
}
