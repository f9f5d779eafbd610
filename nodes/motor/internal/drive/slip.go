package drive

import (
	"math"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// Scans are compared each slipStride, with the one from slipSpan before. Both are in metres.
	slipStride, slipSpan = 0.025, 0.1
	// leastSlip is the shortfall, in metres, that no noise in the match explains.
	leastSlip = 0.02
	// odometryError is the share by which sound wheels may overstate a distance.
	odometryError = 0.12
	// stampError is by how many seconds a scan's stamp may be off. It shows when the speed changes.
	stampError = 0.15
	// leastSupport is how many patches must face along the path. In a bare corridor there are none.
	leastSupport = 4
)

// slipMeter compares what the laser sees during a drive with what the odometry claims.
type slipMeter struct {
	sightings []sighting  // the first is from before the robot set off
	grid      planar.Grid // as it then lay
	suspected planar.Pose
	stopped   time.Time
}

type sighting struct {
	made    time.Time
	pose    planar.Pose
	speed   float64
	patches []planar.Patch
}

func sight(s Senses) sighting {
	return sighting{s.ScanMade, s.ScanPose, s.Velocity.Linear.Length(), s.Scan.Surfaces(s.ScanPose)}
}

// shortfall returns the pose that corrects the odometry since an earlier sighting, and how
// much less far than claimed the robot has come. It returns false if the scans cannot tell.
func (now sighting) shortfall(earlier sighting) (planar.Pose, float64, bool) {
	claimed := now.pose.Position.Minus(earlier.pose.Position)
	along := planar.Polar(1, claimed.Angle())
	fit := planar.Match(earlier.patches, now.patches, now.pose.Position, min(claimed.Length(), 3*slipSpan)+slipSpan)
	return fit.Correction, now.pose.Position.Minus(fit.Correction.Place(now.pose.Position)).Dot(along), fit.Support(along) >= leastSupport
}

// suspects takes in a scan, and tells whether the robot seems to have fallen behind its odometry.
func (m *slipMeter) suspects(s Senses) bool {
	if s.Scan == nil {
		return false
	}
	if len(m.sightings) == 0 {
		m.sightings, m.grid = []sighting{sight(s)}, s.Grid
		return false
	}
	since := func(earlier sighting) float64 { return s.ScanPose.Position.Minus(earlier.pose.Position).Length() }
	last, stride := m.sightings[len(m.sightings)-1], slipStride
	if !m.stopped.IsZero() {
		stride = leastDistance // the last look, at the goal
	}
	if s.ScanMade.Equal(last.made) || since(last) < stride {
		return false
	}
	reference, now := m.sightings[0], sight(s)
	for _, earlier := range m.sightings {
		if since(earlier) >= slipSpan {
			reference = earlier
		}
	}
	m.sightings = append(m.sightings, now)
	correction, shortfall, known := now.shortfall(reference)
	if !known || shortfall <= leastSlip+odometryError*since(reference)+stampError*math.Abs(now.speed-reference.speed) {
		return false
	}
	m.suspected, m.stopped = correction, time.Time{}
	return true
}

// awaitsScan is for a robot that has come to rest after a drive. It is true until there is a scan from then.
func (m *slipMeter) awaitsScan(s Senses) bool {
	if len(m.sightings) < 2 {
		return false
	}
	if m.stopped.IsZero() {
		m.stopped = s.Now
	}
	return s.ScanMade.Before(m.stopped)
}

// measure checks a suspicion against the scans from before and after the drive, which no
// error of timing spoils. The pose takes what the odometry said of a place before the slip to what it says now.
func (m *slipMeter) measure(s Senses) (planar.Pose, bool) {
	correction, shortfall, known := sight(s).shortfall(m.sightings[0])
	if !known {
		return m.suspected.Inverse(), true
	}
	return correction.Inverse(), shortfall > leastSlip
}
