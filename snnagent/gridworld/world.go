package gridworld

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// World is a running scenario, with an agent's body in it. It implements
// snnagent.Body. Its other methods are ground truth, for evaluation and display.
type World struct {
	scenario Scenario
	grid     grid
	seed     uint64
	position Box
	steps    uint64
	applied  []Change
	sensed   []string
	// everLabels is what the sensors may report falsely, or nil if they never do.
	everLabels []string
}

// New starts the scenario. The seed decides which moves slip, and where the sensors err.
func (s *Scenario) New(seed uint64) *World {
	w := &World{scenario: *s, grid: s.grid.clone(), seed: seed, position: s.start}
	w.scenario.Changes = slices.Clone(s.Changes)
	if s.False > 0 {
		w.everLabels = w.listLabels()
	}
	return w
}

// Sense returns what the sensors report in the agent's cell in this step: its
// features, less those missed, and any false ones. They are valid until the next call.
func (w *World) Sense() []string {
	w.sensed = w.appendFeatures(w.sensed[:0], w.position)
	present := len(w.sensed)
	w.sensed = w.appendFalseLabels(w.sensed)
	w.sensed = append(w.dropMissed(w.sensed[:present]), w.sensed[present:]...)
	return w.sensed
}

// Move makes a step, after the changes that are due.
func (w *World) Move(name string) (failed bool, err error) {
	d, err := w.direction(name)
	if err != nil {
		return false, err
	}
	for i := range w.scenario.Changes {
		if change := &w.scenario.Changes[i]; change.At == w.steps && change.At > 0 {
			w.apply(*change)
		}
	}
	w.steps++
	w.position, failed = w.grid.step(w.position, w.slip(d))
	return failed, nil
}

func (w *World) direction(move string) (direction, error) {
	i := slices.Index(w.scenario.moves, move)
	if i < 0 {
		return 0, fmt.Errorf("the world %q has no move %.40q%s", w.scenario.Name, move, suggest.Hint(move, w.scenario.moves))
	}
	return w.scenario.directions[i], nil
}

// Apply makes a change happen now. It then no longer happens at its own step.
func (w *World) Apply(name string) error {
	var names []string
	for i, change := range w.scenario.Changes {
		if change.Name == name {
			w.scenario.Changes[i].At = 0
			w.apply(change)
			return nil
		}
		names = append(names, change.Name)
	}
	return fmt.Errorf("the world %q has no change %.40q%s", w.scenario.Name, name, suggest.Hint(name, names))
}

func (w *World) apply(change Change) {
	for _, door := range change.open {
		w.grid.setWall(door, false)
	}
	for _, door := range change.close {
		w.grid.setWall(door, true)
	}
	w.grid.labels.remove(change.remove)
	w.grid.labels.add(change.add)
	change.At = w.steps
	w.applied = append(w.applied, change)
}

// Applied lists the changes so far, each with the step after which it happened.
// The caller must not change the list.
func (w *World) Applied() []Change { return w.applied }

// Steps counts the moves made, failed ones included.
func (w *World) Steps() uint64 { return w.steps }

// Moves lists the names that [World.Move] takes.
func (w *World) Moves() []string { return slices.Clone(w.scenario.moves) }

// Directions gives the compass point of each of [World.Moves], such as "northeast".
func (w *World) Directions() []string {
	names := make([]string, len(w.scenario.directions))
	for i, d := range w.scenario.directions {
		names[i] = directionNames[d]
	}
	return names
}

// Position is the agent's cell.
func (w *World) Position() Box { return w.position }

// Place puts the agent in a cell, which takes no step.
func (w *World) Place(b Box) error {
	if err := w.checkFree(b); err != nil {
		return err
	}
	w.position = b
	return nil
}

func (w *World) checkFree(b Box) error {
	if !w.grid.at(b).free() {
		return fmt.Errorf("%v is an obstacle, or outside the rooms", b)
	}
	return nil
}

// Outcome says where a move from a cell would end, if it did not slip.
func (w *World) Outcome(from Box, move string) (to Box, failed bool, err error) {
	d, err := w.direction(move)
	if err == nil {
		err = w.checkFree(from)
	}
	if err != nil {
		return from, false, err
	}
	to, failed = w.grid.step(from, d)
	return to, failed, nil
}

// Boxes lists the cells that an agent can be in, from west to east and from south to north.
func (w *World) Boxes() []Box { return w.cells((*cell).free) }

// Obstacles lists the cells within the rooms that it cannot be in.
func (w *World) Obstacles() []Box { return w.cells(func(c *cell) bool { return c.obstacle }) }

// Food lists the cells that a map marks as food.
func (w *World) Food() []Box { return w.cells(func(c *cell) bool { return c.food }) }

func (w *World) cells(wanted func(*cell) bool) (cells []Box) {
	for b := range w.grid.bounds.cells {
		if wanted(w.grid.at(b)) {
			cells = append(cells, b)
		}
	}
	return cells
}

// Room names the room of a cell, or is empty outside the rooms.
func (w *World) Room(b Box) string { return w.grid.roomAt(b) }

// HasWall tells whether a side of a cell is closed.
func (w *World) HasWall(b Box, side Side) bool {
	c := w.grid.at(b)
	return c != nil && side >= North && side <= West && c.walls[side]
}

// Labels returns the features of a cell apart from its walls or its neighbours.
func (w *World) Labels(b Box) []string { return slices.Clone(w.grid.labels[b]) }

// Features returns all that perfect sensors would find in a cell.
func (w *World) Features(b Box) []string { return w.appendFeatures(nil, b) }

func (w *World) appendFeatures(features []string, b Box) []string {
	c := w.grid.at(b)
	if !c.free() {
		return features
	}
	features = append(features, w.grid.labels[b]...)
	if w.grid.maze {
		return w.grid.appendNeighbours(features, b)
	}
	for side, closed := range c.walls {
		if closed {
			features = append(features, w.scenario.wallLabels[side])
		}
	}
	return features
}
