package planar

import (
	"errors"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// Echo is what became of a beam.
type Echo int

// The echoes.
const (
	// Invalid says nothing of what is there.
	Invalid Echo = iota
	// Clear found nothing within the laser's reach.
	Clear
	// Hit found something.
	Hit
	// Own found a part of the robot, such as a post.
	Own
)

// Beam is one reading of a scan, in the robot's frame.
type Beam struct {
	Echo  Echo
	Angle float64
	// End is where it hit.
	End Vector
	// Lone marks a hit that neither of its neighbours bears out. It is a thin thing, or a stray beam.
	Lone bool
	// TooNear marks a hit that is somewhere short of End, under the laser's least range.
	TooNear bool
}

// Scan is the beams of one sweep.
type Scan []Beam

// Laser is how a scanner's messages are to be read.
type Laser struct {
	// Mount is its pose on the robot according to the parameters, and MountGiven says that the user set it.
	Mount      Pose
	MountGiven bool
	// MountKey is the name of that parameter.
	MountKey string
	// InvalidIsClear suits a driver that reports "nothing in reach" as 0, NaN or a number beyond its range.
	InvalidIsClear bool
	// OpenSpace says that there may truly be nothing in reach, in any direction.
	OpenSpace bool
	// Radius is the robot's outline. What lies wholly inside is part of the robot.
	Radius float64
}

const (
	// leastHitShare is the share of its beams that must hit something for a laser
	// to count as seeing. A covered one may still have a stray beam.
	leastHitShare = 0.01
	// surfaceGap is how far noise may part two neighbouring hits on one surface, in metres.
	surfaceGap = 0.03
	// outlineNoise is how far noise may put a part of the robot outside its radius, in metres.
	outlineNoise = 0.02
	// blindOverhang is how far the least range of a laser that sits off-centre may reach out of the radius, in
	// metres, for what is too near to count as a part of the robot. With more, a person could stand there.
	blindOverhang = 0.06
	// coarseStep is the angle between beams, in radians, at which a table's leg has one beam to itself.
	coarseStep = 0.1
	// mostSweep is more than any laser's scan covers, in radians.
	mostSweep = 4 * math.Pi
	// floorHeight is the height under which a beam that points down has met the floor, in metres.
	floorHeight = 0.02
)

// Read is [Laser.ReadFrom] for an upright laser at its Mount.
func (l Laser) Read(m *rosmsgs.LaserScan) (Scan, error) { return l.ReadFrom(l.Mount.Transform(), m) }

// ReadFrom sorts the ranges as REP 117 defines them, and puts them on the floor.
// It refuses a scan that shows nothing, which is what a covered or broken laser sends.
func (l Laser) ReadFrom(mount tf.Transform, m *rosmsgs.LaserScan) (Scan, error) {
	first, step, least, most := float64(m.AngleMin), float64(m.AngleIncrement), float64(m.RangeMin), float64(m.RangeMax)
	if !finite(first, step) || step == 0 {
		return nil, errors.New("its angle_min and angle_increment give no angles")
	}
	if math.Abs(step)*float64(len(m.Ranges)) > mostSweep {
		return nil, errors.New("its beams go round more than twice; its angles must be in radians")
	}
	if !finite(least) || least < 0 || !(most > least) {
		return nil, errors.New("its range_min and range_max give no range")
	}
	origin, ahead, left := mount.Translation, mount.Rotate(tf.Vector{X: 1}), mount.Rotate(tf.Vector{Y: 1})
	scan := make(Scan, len(m.Ranges))
	for i, r := range m.Ranges {
		sin, cos := math.Sincos(first + step*float64(i))
		direction := Vector{cos*ahead.X + sin*left.X, cos*ahead.Y + sin*left.Y}
		echo, distance := l.sort(float64(r), least, most)
		scan[i] = Beam{Echo: echo, Angle: direction.Angle(), TooNear: math.IsInf(float64(r), -1)}
		if echo != Hit {
			continue
		}
		if drop := -distance * (cos*ahead.Z + sin*left.Z); drop > floorHeight && origin.Z > floorHeight && origin.Z-drop < floorHeight {
			scan[i].Echo = Clear
			continue
		}
		scan[i].End = Vector{origin.X, origin.Y}.Plus(direction.Times(distance))
	}
	scan.markSurfaces(Vector{origin.X, origin.Y}, math.Abs(step), l.Radius)
	if err := l.checkSight(scan); err != nil {
		return nil, err
	}
	return scan, nil
}

func (l Laser) sort(distance, least, most float64) (Echo, float64) {
	switch {
	case math.IsInf(distance, -1): // too near to measure
		return Hit, least
	case math.IsInf(distance, 1):
		return Clear, 0
	case distance >= least && distance <= most && distance > 0:
		return Hit, distance
	case l.InvalidIsClear, l.OpenSpace && distance > most:
		return Clear, 0
	}
	return Invalid, 0
}

// markSurfaces finds the runs of hits that lie on one surface. A wall that reaches
// into the outline goes on outside it, which tells it from a part of the robot.
func (s Scan) markSurfaces(laser Vector, step, radius float64) {
	var surface []*Beam
	outside := false
	end := func() {
		for _, beam := range surface {
			beam.Lone = len(surface) == 1 && step < coarseStep
			if !outside {
				beam.Echo = Own
			}
		}
		surface, outside = surface[:0], false
	}
	for i := range s {
		beam := &s[i]
		if beam.Echo == Invalid {
			continue
		}
		// Twice the spacing of the beams allows for a slanting surface, or for a beam that was lost.
		gap := surfaceGap + 2*step*beam.End.Minus(laser).Length()
		if len(surface) > 0 && (beam.Echo != Hit || beam.End.Minus(surface[len(surface)-1].End).Length() > gap) {
			end()
		}
		if beam.Echo == Hit {
			surface = append(surface, beam)
			outside = outside || beam.outside(radius)
		}
	}
	end()
}

func (b *Beam) outside(radius float64) bool {
	if b.TooNear {
		return b.End.Length() >= radius+blindOverhang
	}
	return b.End.Length() >= radius+outlineNoise
}

func (l Laser) checkSight(scan Scan) error {
	var count [Own + 1]int
	for _, beam := range scan {
		count[beam.Echo]++
	}
	switch {
	case count[Hit]+count[Clear] == 0 && count[Own] > 0:
		return errors.New("all that it sees is inside the robot's radius: is the laser covered?")
	case count[Hit]+count[Clear] == 0:
		return errors.New("it has no valid range, which is one in metres between its range_min and range_max")
	case !l.OpenSpace && float64(count[Hit]) <= leastHitShare*float64(len(scan)):
		return errors.New("it has no valid range to anything: the laser is covered, or else this is a wide hall and open_space should be set")
	}
	return nil
}

// sectorHalfWidth is how far to each side of a direction the beams count as looking that way.
const sectorHalfWidth = 15 * math.Pi / 180

// Toward returns the valid beams that look in a direction of the robot's frame. It
// returns none unless they are at least half of those that get past the robot's own parts.
func (s Scan) Toward(direction float64) Scan {
	var valid Scan
	all := 0
	for _, beam := range s {
		if beam.Echo == Own || math.Abs(Turn(direction, beam.Angle)) > sectorHalfWidth {
			continue
		}
		all++
		if beam.Echo != Invalid {
			valid = append(valid, beam)
		}
	}
	if 2*len(valid) < all {
		return nil
	}
	return valid
}
