package locate

import (
	"fmt"
	"math"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Alignment says what a new grid takes its origin and heading from.
type Alignment string

// The alignments.
const (
	// ToFrame puts the grid at the Layout's Origin.
	ToFrame Alignment = "frame"
	// ToRobot centres a cell on the robot, with east ahead of it.
	ToRobot Alignment = "robot"
	// ToWalls runs the rows along the walls, and the borders of cells through them.
	ToWalls Alignment = "walls"
	// Auto is ToFrame if the walls run along the frame's axes, or if none is seen. Else it is ToWalls.
	Auto Alignment = "auto"
)

const (
	// askew is the angle to the walls, in radians, at which a row of cells leaves its lane
	// within a small room: it is 7 cm in 2 m.
	askew = 2 * math.Pi / 180
	// askewOnAMap is wider, since a localiser that has just started is itself off by a few degrees.
	askewOnAMap = 7 * math.Pi / 180
)

// Layout is how the user wants a new grid laid out.
type Layout struct {
	Align    Alignment
	Origin   planar.Pose
	CellSize float64
}

// Recall returns the grid that a memory has kept, or says why it cannot serve with this layout.
func (l Layout) Recall(kept *msgs.Grid) (planar.Grid, error) {
	grid, err := planar.GridOf(kept)
	switch {
	case err != nil:
		return grid, fmt.Errorf("the memory's grid is unusable: %w", err)
	case grid.CellSize != l.CellSize:
		return grid, fmt.Errorf("cell_size is %v, but the memory has learned in cells of %v; set that, or use a new memory", l.CellSize, grid.CellSize)
	}
	return grid, nil
}

// Lay returns the grid for a robot that stands at a pose in one of its frames, and sees a scan, which may be nil.
// It returns false if it needs walls and finds none.
func (l Layout) Lay(frames Frames, frame string, robot planar.Pose, scan planar.Scan) (planar.Grid, bool) {
	grid := planar.Grid{Frame: frame, Origin: l.Origin, CellSize: l.CellSize}
	allowed := askew
	if frame == frames.Map {
		allowed = askewOnAMap
	}
	switch l.Align {
	case ToRobot:
		grid.Origin = robot
	case ToWalls, Auto:
		fitted, found := planar.FitWalls(scan.Surfaces(robot), grid)
		if !found {
			return grid, l.Align == Auto
		}
		if l.Align == ToWalls || math.Abs(planar.Turn(grid.Origin.Heading, fitted.Origin.Heading)) > allowed {
			grid = fitted
		}
	}
	return grid, true
}
