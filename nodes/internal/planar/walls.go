package planar

import "math"

const (
	// leastWall is the fewest patches that make walls to go by: a metre in all.
	leastWall = 10
	// wallTurn is how far noise turns a patch from its wall, in radians.
	wallTurn = 0.15
)

// FitWalls turns a grid by up to 45° and shifts it by up to half a cell, so that the
// borders of its cells follow the walls. It returns false unless most patches are square to each other.
func FitWalls(patches []Patch, grid Grid) (Grid, bool) {
	angles := make([]float64, len(patches))
	for i, patch := range patches {
		angles[i] = patch.Normal.Angle() - grid.Origin.Heading
	}
	turn, agreeing := commonest(angles, math.Pi/2, wallTurn)
	if agreeing < max(leastWall, len(patches)/2) {
		return grid, false
	}
	grid.Origin.Heading += turn
	for _, axis := range []Vector{Polar(1, grid.Origin.Heading), Polar(1, grid.Origin.Heading+math.Pi/2)} {
		var centres []float64 // along the axis, of the cells that lie against a wall
		for _, patch := range patches {
			if math.Abs(patch.Normal.Dot(axis)) > math.Cos(wallTurn) {
				centres = append(centres, patch.Centre.Minus(grid.Origin.Position).Dot(axis)+grid.CellSize/2)
			}
		}
		shift, _ := commonest(centres, grid.CellSize, grid.CellSize/8)
		grid.Origin.Position = grid.Origin.Position.Plus(axis.Times(shift))
	}
	return grid, true
}

// commonest returns the mean of the largest cluster of values that repeat with a period, and its size.
// The mean is within half a period of zero.
func commonest(values []float64, period, spread float64) (mean float64, size int) {
	around := func(centre float64) (float64, int) {
		sum, count := 0.0, 0
		for _, value := range values {
			if offset := math.Remainder(value-centre, period); math.Abs(offset) <= spread {
				sum += offset
				count++
			}
		}
		return math.Remainder(centre+sum/float64(max(count, 1)), period), count
	}
	for _, value := range values {
		if m, count := around(value); count > size {
			mean, size = m, count
		}
	}
	return around(mean) // once more, now that the cluster's middle is known
}
