package drive

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

const (
	// keptJumps is about three moves' worth of a localiser's corrections.
	keptJumps = 15
	// mostDoubt is the share of a cell by which a move may end off the centre, because the pose is in doubt.
	mostDoubt = 0.2
)

// jumps remembers by how much the map's latest corrections moved the cells around the robot.
type jumps struct {
	grid   planar.Grid
	metres []float64
}

func (j *jumps) follow(s Senses) {
	before := j.grid
	j.grid = s.Grid
	if before.CellSize == 0 || before == s.Grid {
		return
	}
	shift := before.Origin.Place(s.onGrid()).Minus(s.Pose.Position).Length()
	// A turn counts by how far it moves the next cell.
	turn := math.Abs(planar.Turn(before.Origin.Heading, s.Grid.Origin.Heading)) * s.Grid.CellSize
	j.metres = recent.Append(j.metres, math.Hypot(shift, turn), keptJumps)
}

// doubt returns how far a centre may truly be from where the map has it, in metres. It is
// the median jump, which a few great ones, as after a slip, do not sway. Without a map it is 0.
func (j *jumps) doubt() float64 {
	if len(j.metres) <= keptJumps/3 {
		return 0
	}
	return min(slices.Sorted(slices.Values(j.metres))[len(j.metres)/2], mostDoubt*j.grid.CellSize)
}

// leeway finds the roomiest place near the end of a blocked path to which the path is free, and returns its offset.
func (g *guard) leeway(path planar.Segment, doubt float64) (offset planar.Vector, found bool) {
	const directions = 8
	most := 0.0
	for i := range directions {
		shift := planar.Polar(doubt, fullTurn*float64(i)/directions)
		end := path.To.Plus(shift)
		if room := g.clearance(end); room > most && !g.blocked(planar.Segment{From: path.From, To: end}) {
			most, offset, found = room, shift, true
		}
	}
	return offset, found
}
