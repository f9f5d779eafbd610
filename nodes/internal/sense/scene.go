package sense

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Scene is where the robot is, and where its cells lie.
type Scene struct {
	Locator *locate.Locator
	// Odometry is the freshness of the odometry's topic. Its timeout also serves for tf.
	Odometry *feed.Freshness
	// Recorded says that the caller's clock is a recorder's, which need not agree with the robot's.
	// Stamps are then judged against those of the robot's poses.
	Recorded bool
	Regions  []Region

	grid   planar.Grid
	radius float64

	tf      feed.Freshness
	tfStamp time.Time
	// skew is how far the robot's clock is ahead of a recorder's, if skewKnown.
	skew      time.Duration
	skewKnown bool
}

// plainCellSize serves where no motor node lays out cells. It is that node's default.
const plainCellSize = 0.5

// SetGrid gives the cells, and the robot's radius.
func (s *Scene) SetGrid(grid planar.Grid, radius float64) { s.grid, s.radius = grid, radius }

// HasGrid tells whether the cells were given.
func (s *Scene) HasGrid() bool { return s.grid.CellSize > 0 }

// Grid returns the cells that were given, or else some around the origin of the fixed frame.
func (s *Scene) Grid() planar.Grid {
	if s.HasGrid() {
		return s.grid
	}
	return planar.Grid{Frame: s.Locator.FixedFrame(), CellSize: plainCellSize}
}

// AddOdometry takes in a nav_msgs/Odometry that arrived at now, or says why it is unusable.
func (s *Scene) AddOdometry(data []byte, now time.Time) error {
	var m rosmsgs.Odometry
	err := cdr.Unmarshal(data, &m)
	defer s.HeardTF(now) // the odometry names the frames that tf is asked for
	if err == nil && !s.FollowsTF() {
		s.noteSkew(m.Header.Stamp, now)
	}
	s.Odometry.Take(s.localStamp(m.Header.Stamp), now, func(time.Time) error {
		if err != nil {
			return err
		}
		return s.Locator.AddOdometry(&m, now)
	})
	return s.Odometry.Flaw()
}

// HeardTF is to be called when the Locator has been given transforms.
func (s *Scene) HeardTF(now time.Time) {
	stamp := s.Locator.TFStamp()
	if stamp.Equal(s.tfStamp) {
		return
	}
	s.tfStamp = stamp
	if !stamp.IsZero() {
		s.noteSkew(node.Stamp(stamp), now)
		s.tf.Timeout = s.Odometry.Timeout
		s.tf.Take(s.localStamp(node.Stamp(stamp)), now, func(time.Time) error { return nil })
	}
}

// FollowsTF tells whether the robot's pose comes from tf, and not from the odometry's topic.
func (s *Scene) FollowsTF() bool { return !s.tfStamp.IsZero() }

func (s *Scene) poses() *feed.Freshness {
	if s.FollowsTF() {
		return &s.tf
	}
	return s.Odometry
}

// Posed returns the time of the latest pose, by the caller's clock.
func (s *Scene) Posed() time.Time { return s.poses().Made() }

// Pose returns where the robot was at a stamp, or at [locate.Latest], in the grid's frame.
func (s *Scene) Pose(stamp, now time.Time) (planar.Pose, error) {
	return s.poseIn(s.Grid().Frame, stamp, now)
}

func (s *Scene) poseIn(frame string, stamp, now time.Time) (planar.Pose, error) {
	switch frames := s.Locator.Frames(); {
	case s.poses().Fresh(now):
		return s.Locator.Pose(frame, stamp)
	case s.FollowsTF():
		return planar.Pose{}, fmt.Errorf("the transform from %s to %s is stale", frames.Odom, frames.Base)
	case s.Odometry.Flaw() != nil:
		return planar.Pose{}, fmt.Errorf("the odometry is unusable: %w", s.Odometry.Flaw())
	}
	return planar.Pose{}, errors.New("there is no odometry to give the robot's pose")
}

// skewJitter is how much the delay of a recorder may vary before the skew is taken anew.
// In between it stays put, so that a stamp that stands still is seen to.
const skewJitter = 100 * time.Millisecond

func (s *Scene) noteSkew(stamp msgs.Time, now time.Time) {
	if !s.Recorded || stamp == (msgs.Time{}) {
		return
	}
	if skew := node.Time(stamp).Sub(now); !s.skewKnown || (skew-s.skew).Abs() > skewJitter {
		s.skew, s.skewKnown = skew, true
	}
}

// localStamp puts a stamp on the caller's clock. It returns none while that cannot be done.
func (s *Scene) localStamp(stamp msgs.Time) msgs.Time {
	local := node.Time(stamp).Add(-s.skew)
	// A stamp by the wall clock, beside poses in simulated time, lies farther ahead than a stamp can say.
	if stamp == (msgs.Time{}) || s.Recorded && !s.skewKnown || local.Unix() > math.MaxInt32 {
		return msgs.Time{}
	}
	return node.Stamp(local)
}
