package planar

import (
	"errors"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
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
)

// Beam is one reading of a scan, in the robot's frame.
type Beam struct {
	Echo  Echo
	Angle float64
	// End is where it hit.
	End Vector
}

// Scan is the beams of one sweep.
type Scan []Beam

// Laser is how a scanner's messages are to be read.
type Laser struct {
	// Mount is its pose in the robot's frame.
	Mount Pose
	// InvalidIsClear suits a driver that reports "nothing in reach" as 0 or NaN.
	InvalidIsClear bool
}

// Read sorts the ranges as REP 117 defines them. It refuses a scan with no
// valid one, which is what a covered or broken laser sends.
func (l Laser) Read(m *rosmsgs.LaserScan) (Scan, error) {
	first, step, least, most := float64(m.AngleMin), float64(m.AngleIncrement), float64(m.RangeMin), float64(m.RangeMax)
	if !finite(first, step) || step == 0 {
		return nil, errors.New("its angle_min and angle_increment give no angles")
	}
	if !finite(least) || least < 0 || !(most > least) {
		return nil, errors.New("its range_min and range_max give no range")
	}
	scan, valid := make(Scan, len(m.Ranges)), 0
	for i, r := range m.Ranges {
		beam, distance := &scan[i], float64(r)
		beam.Angle = l.Mount.Heading + first + step*float64(i)
		switch {
		case math.IsInf(distance, -1): // too near to measure
			beam.Echo, distance = Hit, least
		case distance > most || math.IsInf(distance, 1):
			beam.Echo = Clear
		case distance >= least && distance > 0:
			beam.Echo = Hit
		default:
			if l.InvalidIsClear {
				beam.Echo = Clear
			}
			continue
		}
		valid++
		if beam.Echo == Hit {
			beam.End = l.Mount.Position.Plus(Polar(distance, beam.Angle))
		}
	}
	if valid == 0 {
		return nil, errors.New("it has no valid range")
	}
	return scan, nil
}

// sectorHalfWidth is how far to each side of a direction the beams count as looking that way.
const sectorHalfWidth = 15 * math.Pi / 180

// Toward returns the valid beams that look in a direction of the robot's frame.
// It returns none unless they are at least half of those that do.
func (s Scan) Toward(direction float64) Scan {
	var valid Scan
	all := 0
	for _, beam := range s {
		if math.Abs(Turn(direction, beam.Angle)) > sectorHalfWidth {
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
