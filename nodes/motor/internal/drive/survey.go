package drive

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

const (
	// ConfinedMoves is how many moves in a row must end in at most confinedCells cells for a robot to be confined.
	ConfinedMoves, confinedCells = 40, 4
	// driftShare is the share of a cell by which the room may shift before moves along walls fail.
	driftShare = 0.2
	// driftChecks is how many of the latest returns to a cell are remembered. Two of them must show drift.
	driftChecks = 20
	// maxSurveyed bounds the cells whose view is kept.
	maxSurveyed = 4096
)

// Survey watches, from move to move, for what makes a robot learn little or wrongly.
type Survey struct {
	latest []planar.Cell
	views  map[planar.Cell][]planar.Patch // from the first visit, on the grid
	shifts []float64                      // in cells
}

// Visit notes where a move has ended, and tells whether that is the first time in this cell.
func (v *Survey) Visit(s Senses) (first bool) {
	cell := s.Grid.Cell(s.Pose.Position)
	v.latest = recent.Append(v.latest, cell, ConfinedMoves)
	pose := s.Grid.Origin.Inverse().Compose(s.ScanPose)
	patches := s.Scan.Surfaces(pose)
	earlier, visited := v.views[cell]
	if !visited {
		if v.views == nil || len(v.views) == maxSurveyed {
			v.views = map[planar.Cell][]planar.Patch{}
		}
		v.views[cell] = patches
		return true
	}
	fit := planar.Match(earlier, patches, pose.Position, s.Grid.CellSize)
	if len(fit.Agreeing) >= max(len(patches)/2, 2*leastSupport) {
		// A turn counts by how far it moves the next cell.
		shift := fit.Correction.Place(pose.Position).Minus(pose.Position).Length()/s.Grid.CellSize + math.Abs(fit.Correction.Heading)
		v.shifts = recent.Append(v.shifts, shift, driftChecks)
	}
	return false
}

// Moves counts the latest visits, up to [ConfinedMoves].
func (v *Survey) Moves() int { return len(v.latest) }

// Confined tells whether the robot has long kept to a few cells.
func (v *Survey) Confined() bool {
	cells := map[planar.Cell]bool{}
	for _, cell := range v.latest {
		cells[cell] = true
	}
	return len(v.latest) == ConfinedMoves && len(cells) <= confinedCells
}

// Drift returns how far the room has lately been seen to shift against the grid, in cells, and whether that is too far.
func (v *Survey) Drift() (float64, bool) {
	if len(v.shifts) < 2 {
		return 0, false
	}
	shift := slices.Sorted(slices.Values(v.shifts))[len(v.shifts)-2]
	return shift, shift > driftShare
}
