// Package passage follows a robot that someone else drives, and says when it
// passes from one cell to another. It knows no node and no clock.
package passage

import (
	"math"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// margin is how far beyond a border, in cells, the robot has left a cell. A robot that
	// drives along a border then stays in one, and one that passes a corner goes diagonally.
	margin = 0.15
	// topSpeed is more than an indoor robot drives, in m/s.
	topSpeed = 3.0
	// core is how far from the centre, in cells, a robot is as good as there.
	core = 0.25
)

// Jump is the Doubt about a passage that was too fast to be driven.
const Jump = "came from a jump of the robot's pose"

// Fix is where the robot was at one time.
type Fix struct {
	Time time.Time
	// Position is in the grid's frame, which a localiser may correct in jumps. Odometry is in one that never jumps.
	Position, Odometry planar.Vector
}

// Stay is the time that the robot spends in one cell.
type Stay struct {
	Cell planar.Cell
	// Entered is when the robot was last inside the cell before. Ended is zero while the stay lasts.
	Entered, Ended time.Time
	// Doubt says why the passage into the cell may not have been driven, and goes on from "3 moves".
	Doubt string
	// Clipped says that the robot kept to the cell's corners.
	Clipped bool
}

// Tracker divides a drive into stays.
type Tracker struct {
	Grid planar.Grid
	// MaxGap is the longest time between two fixes over which the path is taken to be straight.
	MaxGap time.Duration

	stay   *Stay
	last   Fix
	inside time.Time
	// nearest is the least distance from the centre during the stay, in cells.
	nearest float64
}

// Add takes the next fix, and returns the stay that it begins, or nil.
func (t *Tracker) Add(fix Fix) *Stay {
	last, cell := t.last, t.Grid.Cell(fix.Position)
	t.last = fix
	var begun *Stay
	if t.stay == nil {
		begun = &Stay{Cell: cell}
	} else if offset := t.offset(fix); max(math.Abs(offset.X), math.Abs(offset.Y)) > 0.5+margin {
		t.stay.Ended = fix.Time
		begun = &Stay{Cell: cell, Entered: t.inside, Doubt: t.doubt(last, fix)}
	}
	if begun != nil {
		t.stay, t.nearest = begun, math.Inf(1)
	}
	t.nearest = min(t.nearest, t.offset(fix).Length())
	if cell == t.stay.Cell {
		t.inside = fix.Time
	}
	t.stay.Clipped = t.nearest > 0.5
	return begun
}

// Central tells whether the robot is about at its cell's centre, or as near as it has come during this stay.
func (t *Tracker) Central() bool {
	return t.stay != nil && t.offset(t.last).Length() <= max(core, t.nearest)
}

// offset is from the centre of the present cell, in cells east and north.
func (t *Tracker) offset(fix Fix) planar.Vector {
	return fix.Position.Minus(t.Grid.Centre(t.stay.Cell)).Rotated(-t.Grid.Origin.Heading).Times(1 / t.Grid.CellSize)
}

func (t *Tracker) doubt(from, to Fix) string {
	elapsed, half := to.Time.Sub(from.Time), t.Grid.CellSize/2
	moved, driven := to.Position.Minus(from.Position).Length(), to.Odometry.Minus(from.Odometry).Length()
	switch {
	case elapsed > t.MaxGap:
		return "fell into a gap between the robot's poses"
	case moved-driven > half, moved > half+topSpeed*elapsed.Seconds():
		return Jump
	}
	return ""
}

// Activity names the move from one cell to another, if they are neighbours.
func Activity(from, to planar.Cell) (name string, ok bool) {
	for name, move := range planar.Moves {
		if from.Plus(move) == to {
			return name, true
		}
	}
	return "", false
}
