package sense

import (
	"math"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

const (
	// keptLooks is how many readings of one direction or thing are remembered. A
	// detector that errs in one reading of twenty then misleads once in a thousand times.
	keptLooks = 5
	// leastSightings keeps a single false detection from being remembered.
	leastSightings = 2
	// maxCells is how many cells are surely remembered: 4,096 m² at the usual size.
	// At twice as many, those that were not visited for longest are forgotten.
	maxCells = 1 << 14
)

// looks is the latest readings of one direction or thing.
type looks [][]string

func (l *looks) add(features []string) { *l = recent.Append(*l, features, keptLooks) }

// recall returns the features that most of them had.
func (l looks) recall() (features []string) {
	if len(l) < leastSightings {
		return nil
	}
	var ballot Ballot
	for _, look := range l {
		ballot.Add(look)
	}
	return ballot.Winners(0.5)
}

// byCell keeps something for each cell, in bounded memory. The zero value is empty.
type byCell[T any] struct{ recent, older map[planar.Cell]*T }

// at returns a cell's entry, which is zero at first.
func (m *byCell[T]) at(cell planar.Cell) *T {
	if entry := m.recent[cell]; entry != nil {
		return entry
	}
	entry := m.older[cell]
	if entry == nil {
		entry = new(T)
	}
	if m.recent == nil || len(m.recent) == maxCells {
		m.older, m.recent = m.recent, map[planar.Cell]*T{}
	}
	m.recent[cell] = entry
	return entry
}

// View is the directions that a camera sees, counter-clockwise from the robot's front, in radians.
type View struct{ From, To float64 }

// Has tells whether a direction of the robot's frame is in view.
func (v View) Has(direction float64) bool {
	return math.Abs(planar.Turn((v.From+v.To)/2, direction)) <= (v.To-v.From)/2
}
