package locate_test

import (
	"math"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

// robot feeds a locator. Its frames have a prefix, as in a fleet.
type robot struct {
	*locate.Locator
	t   *testing.T
	now time.Time
}

func newRobot(t *testing.T) *robot {
	return &robot{Locator: locate.New(locate.Frames{Map: "map"}), t: t, now: time.Unix(100, 0)}
}

func (r *robot) odometry(frame string, x float64) {
	m := &rosmsgs.Odometry{Header: msgs.Header{Stamp: node.Stamp(r.now), FrameID: frame}, ChildFrameID: "a/base"}
	m.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point{X: x}, Orientation: rosmsgs.Quaternion{W: 1}}
	require.NoError(r.t, r.AddOdometry(m, r.now))
}

func (r *robot) transform(parent, child string, ahead time.Duration, pose tf.Transform) {
	link := rosmsgs.TransformStamped{
		Header: msgs.Header{Stamp: node.Stamp(r.now.Add(ahead)), FrameID: parent}, ChildFrameID: child, Transform: rosmsgs.Transform(pose),
	}
	require.NoError(r.t, r.AddTransforms(&rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}}, false, r.now))
}

func (r *robot) expect(frame string, x float64) {
	r.t.Helper()
	if pose, err := r.Pose(r.FixedFrame(), locate.Latest); r.FixedFrame() != frame || math.Abs(pose.Position.X-x) > 1e-9 || err != nil {
		r.t.Errorf("the robot is at %v in %s (%v), and not at %v in %s", pose, r.FixedFrame(), err, x, frame)
	}
}

func TestThePoseComesFromTheBestThatThereIs(t *testing.T) {
	r := newRobot(t)
	r.odometry("a/odom", 1)
	r.transform("map", "b/odom", 0, tf.Planar(50, 0, 0))
	r.expect("a/odom", 1)
	r.transform("a/odom", "a/base", 0, tf.Planar(2, 0, 0))
	r.expect("a/odom", 2)
	r.transform("map", "a/odom", 0, tf.Planar(20, 0, 0))
	r.transform("map", "a/odom", time.Second, tf.Planar(10, 0, 0))
	r.expect("map", 12)
	r.odometry("map", 11.9)
	r.expect("map", 11.9)
}

func TestASensorIsPlacedWhereTheRobotWasAtItsStamp(t *testing.T) {
	r := newRobot(t)
	r.odometry("a/odom", 0)
	r.transform("a/base", "camera", 0, tf.Planar(0.1, 0, math.Pi/2))
	r.now = r.now.Add(time.Second)
	r.odometry("a/odom", 1)
	camera, err := r.Place("a/odom", "camera", r.now.Add(-time.Second/4))
	if diff := cmp.Diff(tf.Vector{X: 0.85, Y: 2}, camera.Apply(tf.Vector{X: 2}), cmpopts.EquateApprox(0, 1e-9)); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestAMapIsStaleByItsOwnPeriod(t *testing.T) {
	for period, patience := range map[time.Duration]time.Duration{20 * time.Millisecond: 300 * time.Millisecond, time.Second: 1300 * time.Millisecond} {
		r := newRobot(t)
		for range 5 {
			r.now = r.now.Add(period)
			r.transform("map", "odom", time.Second, tf.Identity())
		}
		early, late := r.Stale("map", r.now.Add(patience-time.Millisecond)), r.Stale("map", r.now.Add(patience))
		if early != nil || late == nil || r.Stale("odom", r.now.Add(patience)) != nil {
			t.Errorf("with a period of %v, it is first %v and then %v", period, early, late)
		}
	}
}

func TestAPoseThatTrailsTheOdometryIsStale(t *testing.T) {
	for lag, stale := range map[time.Duration]bool{100 * time.Millisecond: false, time.Second: true} {
		r := newRobot(t)
		r.odometry("odom", 0)
		r.transform("odom", "a/base", -lag, tf.Identity())
		if err := r.Stale("odom", r.now); (err != nil) != stale {
			t.Errorf("a lag of %v gives %v", lag, err)
		}
	}
}

func TestAClockThatGoesBackStartsAfresh(t *testing.T) {
	r := newRobot(t)
	r.transform("odom", "base_link", 0, tf.Planar(5, 0, 0))
	r.now = time.Unix(1, 0)
	r.transform("odom", "base_link", 0, tf.Planar(1, 0, 0))
	r.expect("odom", 1)
}
