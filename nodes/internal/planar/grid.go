package planar

import (
	"errors"
	"math"

	"github.com/snn-agent/snn-ros/msgs"
)

// Cell is a square of the grid, counted east and north from the cell at its origin.
type Cell struct{ X, Y int }

// Plus returns the cell that a move leads to.
func (c Cell) Plus(move Cell) Cell { return Cell{c.X + move.X, c.Y + move.Y} }

// Moves gives the neighbouring cell that each of the eight activities leads to.
var Moves = map[string]Cell{
	"N": {0, 1}, "NE": {1, 1}, "E": {1, 0}, "SE": {1, -1}, "S": {0, -1}, "SW": {-1, -1}, "W": {-1, 0}, "NW": {-1, 1},
}

// Grid is the cells of a floor.
type Grid struct {
	// Frame is the tf frame that they are fixed in.
	Frame string
	// Origin is the centre of the cell (0, 0), facing east.
	Origin   Pose
	CellSize float64
}

// Cell returns the cell that holds a position of the grid's frame.
func (g Grid) Cell(position Vector) Cell {
	local := g.Origin.Inverse().Place(position).Times(1 / g.CellSize)
	return Cell{int(math.Round(local.X)), int(math.Round(local.Y))}
}

// Centre returns the middle of a cell, in the grid's frame.
func (g Grid) Centre(cell Cell) Vector {
	return g.Origin.Place(Vector{float64(cell.X), float64(cell.Y)}.Times(g.CellSize))
}

// In returns the same cells in another frame, given the pose of the grid's frame in that one.
func (g Grid) In(frame string, pose Pose) Grid {
	return Grid{Frame: frame, Origin: pose.Compose(g.Origin), CellSize: g.CellSize}
}

// Message describes the grid, for a robot of some radius.
func (g Grid) Message(id uint32, radius float64) *msgs.Grid {
	return &msgs.Grid{
		Header: msgs.Header{FrameID: g.Frame}, ID: id,
		X: g.Origin.Position.X, Y: g.Origin.Position.Y, Heading: g.Origin.Heading, CellSize: g.CellSize, Radius: radius,
	}
}

// GridOf is the inverse of [Grid.Message].
func GridOf(m *msgs.Grid) (Grid, error) {
	switch {
	case m.Header.FrameID == "":
		return Grid{}, errors.New("the grid names no frame")
	case !finite(m.X, m.Y, m.Heading, m.CellSize, m.Radius) || m.CellSize <= 0 || m.Radius < 0:
		return Grid{}, errors.New("the grid's origin, cell_size or radius is not a usable number")
	}
	return Grid{Frame: m.Header.FrameID, Origin: Pose{Vector{m.X, m.Y}, m.Heading}, CellSize: m.CellSize}, nil
}
