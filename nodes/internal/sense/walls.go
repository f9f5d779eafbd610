package sense

import (
	"fmt"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Sides are the compass directions in which walls are looked for.
var Sides = [4]string{"north", "east", "south", "west"}

// plainWithin serves where no motor node gives the size of the cells and of the robot.
const plainWithin = 0.4

// Walls is the rule for a laser. A side that it cannot see now is as it was last seen from the same cell.
type Walls struct {
	// Features names a wall on each of the [Sides].
	Features [len(Sides)]string
	Laser    planar.Laser
	// Within is the farthest that a wall is from the cell's centre. With 0 it is
	// the distance at which a wall stops the move to the next cell.
	Within float64

	seen    byCell[[len(Sides)]looks]
	unknown []string
}

func (w *Walls) forget() { w.seen = byCell[[len(Sides)]looks]{} }

// Unknown lists the sides of the robot's cell that the laser had never seen, at the latest reading.
func (w *Walls) Unknown() []string { return w.unknown }

// Scan returns a message and its beams, in the frame of a robot of some radius.
func (w *Walls) Scan(data []byte, locator *locate.Locator, radius float64) (*rosmsgs.LaserScan, planar.Scan, error) {
	m := new(rosmsgs.LaserScan)
	if err := cdr.Unmarshal(data, m); err != nil {
		return nil, nil, err
	}
	laser := w.Laser
	laser.Radius = radius
	scan, err := locator.ReadScan(laser, m)
	return m, scan, err
}

// Read implements [Rule].
func (w *Walls) Read(in Input) (features []string, err error) {
	m, scan, err := w.Scan(in.Data, in.Scene.Locator, in.Scene.radius)
	if err != nil {
		return nil, err
	}
	suspect(in.Account, otherAngles, anglesDisagree(m), m.AngleMax)
	nearest, invalid := math.Inf(1), 0
	for _, beam := range scan {
		switch beam.Echo { //nolint:exhaustive // the others are not counted
		case planar.Hit:
			nearest = min(nearest, beam.End.Length())
		case planar.Invalid:
			invalid++
		}
	}
	in.Account.measure("the distance to the nearest hit", nearest)
	grid := in.Scene.Grid()
	cell := grid.Cell(in.Pose.Position)
	// A robot that Nav2 or a joystick drives is seldom at the centre, where a move would start.
	centre, within := in.Pose.Inverse().Place(grid.Centre(cell)), grid.CellSize+in.Scene.radius
	if !in.Scene.HasGrid() {
		centre, within = planar.Vector{}, plainWithin
	}
	if w.Within > 0 {
		within = w.Within
	}
	sides := w.seen.at(cell)
	w.unknown = nil
	for i := range sides {
		outward := planar.Polar(1, grid.Origin.Heading+math.Pi/2*float64(1-i)-in.Pose.Heading)
		wall, seen := findWall(scan, centre, outward, within)
		var found []string
		if wall {
			found = []string{w.Features[i]}
		}
		if seen {
			sides[i].add(found)
		} else {
			found = sides[i].recall()
		}
		if len(sides[i]) == 0 {
			w.unknown = append(w.unknown, Sides[i])
		}
		features = append(features, found...)
	}
	// A laser that does not see all round also leaves sides unseen, but by having no beams there.
	if len(w.unknown) > 0 && invalid > len(scan)/12 {
		in.Account.drop(noRanges, nil, false)
	}
	if len(features) > 0 {
		in.Account.pass()
	}
	return features, nil
}

// anglesDisagree allows for drivers that are off by a beam or two, or leave angle_max at zero.
func anglesDisagree(m *rosmsgs.LaserScan) bool {
	step := float64(m.AngleIncrement)
	last := float64(m.AngleMin) + step*float64(len(m.Ranges)-1)
	return (m.AngleMax != 0 || m.AngleMin > 0) && math.Abs(last-float64(m.AngleMax)) > 0.1+2*math.Abs(step)
}

// implausible judges the nearest hit of each scan.
func (w *Walls) implausible(nearest Span, _ bool) string {
	// In centimetres, even a wall that touches a small robot is farther than this.
	const hall = 12
	if nearest.Least <= hall || w.Laser.OpenSpace {
		return ""
	}
	return fmt.Sprintf("has never seen anything nearer than %.4g m; its ranges and its mount must be in metres, or else set open_space", nearest.Least)
}

// findWall finds one if most of the beams towards a side end near enough to the centre.
func findWall(scan planar.Scan, centre, outward planar.Vector, within float64) (wall, seen bool) {
	// A robot beyond a short Within must still look outwards.
	aim := max(within, 2*centre.Length())
	beams, hits := scan.Toward(centre.Plus(outward.Times(aim)).Angle()), 0
	for _, beam := range beams {
		if beam.Echo == planar.Hit && beam.End.Minus(centre).Dot(outward) <= within {
			hits++
		}
	}
	return 2*hits > len(beams), len(beams) > 0
}
