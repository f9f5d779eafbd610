package drive

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

const (
	// smearingTurnRate is the fastest turn in which a sweep still shows things where they are.
	smearingTurnRate = 0.3
	// MaxScanAge is the oldest that a scan may be.
	MaxScanAge = 2 * time.Second
	// rangeNoise is about the error of a cheap laser at close range, in metres.
	rangeNoise = 0.01
	// squareSize is the side of the squares by which obstacles are timed, in metres. It absorbs the drift of one move.
	squareSize = 0.1
	// keptViews is enough for a thin leg that only some scans hit.
	keptViews = 8
)

// guard knows the obstacles around the robot, in the odometry's frame.
type guard struct {
	config Config
	// trustedFrom is when the robot last turned fast. Earlier scans are smeared.
	trustedFrom time.Time
	scanMade    time.Time

	obstacles []planar.Vector // of the latest scan
	views     []view          // from the latest places
	squares   map[planar.Cell]occupant
}

// view is all the near hits of one scan.
type view struct {
	from planar.Pose
	hits []planar.Vector
}

// occupant is what has been in a square without a break.
type occupant struct {
	point       planar.Vector // as first seen
	first, last time.Time
}

// trusts is true without a laser too, as there is then nothing to wait for.
func (g *guard) trusts(s Senses) bool { return s.Scan == nil || !s.ScanMade.Before(g.trustedFrom) }

// sees tells whether the laser looks in a direction of the odometry's frame.
func (g *guard) sees(s Senses, direction float64) bool {
	return len(s.Scan.Toward(direction-s.ScanPose.Heading)) > 0
}

// follow takes in a new scan.
func (g *guard) follow(s Senses) {
	if s.Scan == nil || s.ScanMade.Equal(g.scanMade) {
		return
	}
	g.scanMade, g.obstacles = s.ScanMade, g.obstacles[:0]
	// That is far enough to time what may block the move after next.
	reach := 2*math.Sqrt2*g.config.CellSize + g.config.Radius
	latest := view{from: s.ScanPose}
	for _, beam := range s.Scan {
		if beam.Echo != planar.Hit || beam.End.Dot(beam.End) > reach*reach {
			continue
		}
		point := s.ScanPose.Place(beam.End)
		latest.hits = append(latest.hits, point)
		if !beam.Lone || g.seenFromElsewhere(beam.End, point) {
			g.obstacles = append(g.obstacles, point)
		}
	}
	g.keep(latest)
	g.time()
}

// seenFromElsewhere tells a thin thing from a stray beam: the thing stays where it is while the robot moves.
func (g *guard) seenFromElsewhere(end, point planar.Vector) bool {
	const same, other = 2 * rangeNoise, 4 * rangeNoise
	return slices.ContainsFunc(g.views, func(v view) bool {
		return v.from.Place(end).Minus(point).Length() > other &&
			slices.ContainsFunc(v.hits, func(hit planar.Vector) bool { return hit.Minus(point).Length() < same })
	})
}

func (g *guard) keep(latest view) {
	if n := len(g.views); n == 0 || (hold{at: g.views[n-1].from}).over(latest.from) {
		g.views = recent.Append(g.views, latest, keptViews)
	}
}

func (g *guard) time() {
	if g.squares == nil {
		g.squares = map[planar.Cell]occupant{}
	}
	maps.DeleteFunc(g.squares, func(_ planar.Cell, o occupant) bool { return g.scanMade.Sub(o.last) > MaxScanAge })
	for _, point := range g.obstacles {
		square := planar.Cell{X: int(math.Floor(point.X / squareSize)), Y: int(math.Floor(point.Y / squareSize))}
		o, known := g.squares[square]
		if !known {
			o = occupant{point: point, first: g.scanMade}
		}
		o.last = g.scanMade
		g.squares[square] = o
	}
}

// clearance returns the distance to the nearest obstacle.
func (g *guard) clearance(from planar.Vector) float64 {
	least := math.Inf(1)
	for _, point := range g.obstacles {
		offset := point.Minus(from)
		least = min(least, offset.Dot(offset))
	}
	return math.Sqrt(least)
}

// blocker returns the test for a point that the robot's radius would sweep. A robot
// that has strayed a little into its margin may go on, if that brings it no nearer.
func (g *guard) blocker(path planar.Segment) func(planar.Vector) bool {
	radius, ahead := g.config.Radius, path.To.Minus(path.From)
	width := min(max(g.clearance(path.From)-rangeNoise, radius-g.config.Tolerance), radius)
	return func(point planar.Vector) bool {
		return point.Minus(path.From).Dot(ahead) > 0 && (path.Distance(point) < width || point.Minus(path.To).Length() < radius)
	}
}

func (g *guard) blocked(path planar.Segment) bool {
	return slices.ContainsFunc(g.obstacles, g.blocker(path))
}

// longBlocked tells whether something that has outlasted the robot's patience stands squarely in a path. At the
// path's edge it may be a wall that drift has shifted there, while what blocks the path is a passer-by.
func (g *guard) longBlocked(path planar.Segment) bool {
	blocks := g.blocker(path)
	for _, o := range g.squares {
		standing := o.last.Equal(g.scanMade) && o.last.Sub(o.first).Seconds() >= g.config.ObstaclePatience
		if standing && blocks(o.point) && path.Distance(o.point) < g.config.Radius/2 {
			return true
		}
	}
	return false
}

// escape finds the shortest straight line or gentle arc, forward (1) or backward (-1),
// that leads to where the robot can turn, and never nearer to anything.
func (g *guard) escape(s Senses) (direction, curvature float64, found bool) {
	radius := g.config.Radius
	shortest, stride := 2*radius, radius/10
	least := g.clearance(s.Pose.Position) - rangeNoise
	for _, d := range []float64{1, -1} {
		if !g.sees(s, s.Pose.Heading+math.Acos(d)) {
			continue
		}
		// On a wider arc than the robot's own width, its tail hardly swings out.
		for _, k := range []float64{0, 0.4 / radius, -0.4 / radius} {
			pose, length := s.Pose, 0.0
			// An arc must be clearly shorter than the straight line.
			if k != 0 {
				length = 2 * stride
			}
			for length < shortest && g.clearance(pose.Position) >= least {
				pose = pose.Compose(planar.Pose{Position: planar.Vector{X: d * stride}, Heading: d * stride * k})
				length += stride
				if length < shortest && g.clearance(pose.Position) >= radius+2*rangeNoise {
					shortest, direction, curvature, found = length, d, k, true
				}
			}
		}
	}
	return direction, curvature, found
}
