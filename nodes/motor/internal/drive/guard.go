package drive

import (
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// smearingTurnRate is the fastest turn in which a sweep still shows things where they are.
	smearingTurnRate = 0.3
	// MaxScanAge is the oldest that a scan may be.
	MaxScanAge = 2 * time.Second
)

// view is what the laser says of a way.
type view int

const (
	free view = iota
	blocked
	unseen
	outdated // the scan is from before the robot stopped turning
)

// guard looks for obstacles. It remembers where the robot has lately been, to
// put each scan where it was made.
type guard struct {
	trail []visit
}

type visit struct {
	time time.Time
	pose planar.Pose
}

func (g *guard) follow(s Senses) {
	for len(g.trail) > 1 && s.Now.Sub(g.trail[1].time) > MaxScanAge {
		g.trail = g.trail[1:]
	}
	g.trail = append(g.trail, visit{s.Now, s.Pose})
}

// distrust makes all scans so far outdated.
func (g *guard) distrust() { g.trail = nil }

func (g *guard) poseAt(t time.Time) (pose planar.Pose, known bool) {
	for _, v := range g.trail {
		if v.time.After(t) {
			break
		}
		pose, known = v.pose, true
	}
	return pose, known
}

// look finds the way blocked by anything ahead of the robot's centre that its radius would sweep.
func (g *guard) look(s Senses, goal planar.Vector, radius float64) view {
	if s.Scan == nil {
		return free
	}
	from, known := g.poseAt(s.ScanMade)
	if !known {
		return outdated
	}
	way := planar.Segment{From: s.Pose.Position, To: goal}
	ahead := goal.Minus(way.From)
	for _, beam := range s.Scan {
		if beam.Echo != planar.Hit {
			continue
		}
		if point := from.Place(beam.End); point.Minus(way.From).Dot(ahead) > 0 && way.Distance(point) < radius {
			return blocked
		}
	}
	if len(s.Scan.Toward(ahead.Angle()-from.Heading)) == 0 {
		return unseen
	}
	return free
}
