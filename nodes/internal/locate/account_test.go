package locate_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// publish sends links that are written "parent>child=pose", or with >> if they are static. One from topic:FRAME is the odometry.
func (r *robot) publish(links string, poses map[string]tf.Transform) {
	for link := range strings.FieldsSeq(links) {
		frames, pose, _ := strings.Cut(link, "=")
		parent, child, _ := strings.Cut(frames, ">")
		child, static := strings.CutPrefix(child, ">")
		parent, isOdometry := strings.CutPrefix(parent, "topic:")
		header := msgs.Header{Stamp: node.Stamp(r.now), FrameID: parent}
		if isOdometry {
			m := &rosmsgs.Odometry{Header: header, ChildFrameID: child}
			m.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point(poses[pose].Translation), Orientation: poses[pose].Rotation}
			require.NoError(r.t, r.AddOdometry(m, r.now))
		} else {
			m := rosmsgs.TransformStamped{Header: header, ChildFrameID: child, Transform: rosmsgs.Transform(poses[pose])}
			require.NoError(r.t, r.AddTransforms(&rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{m}}, static, r.now))
		}
	}
}

var start, lidar = tf.Planar(4, -3, 0.7), tf.Planar(0.2, 0, 2)

// posesAt has the robot drive a curve, ten ticks a second.
func posesAt(tick int) map[string]tf.Transform {
	wheels := tf.Planar(0.02*float64(tick), 0, 0.01*float64(tick))
	return map[string]tf.Transform{
		"": tf.Identity(), "start": start, "wheels": wheels, "true": start.Compose(wheels), "mount": lidar,
		"lidar": start.Compose(wheels).Compose(lidar), "other": tf.Planar(0, 0.3, 0).Compose(wheels),
	}
}

func (r *robot) drive(ticks int, links func(tick int) string) {
	for tick := range ticks + 1 {
		r.now = r.now.Add(100 * time.Millisecond)
		r.publish(links(tick), posesAt(tick))
	}
}

func (r *robot) wantPose(frame string, want tf.Transform) {
	r.t.Helper()
	pose, err := r.Pose(frame, locate.Latest)
	require.NoError(r.t, err)
	assert.InDelta(r.t, 0, pose.Position.Minus(planar.Flatten(want).Position).Length()+math.Abs(planar.Turn(pose.Heading, want.Yaw())), 1e-6)
}

const (
	wheels  = "topic:odom>base_link=wheels "
	regular = "map>odom=start odom>base_link=wheels "
)

func TestTheRobotIsOnTheMapWhateverTheShapeOfTF(t *testing.T) {
	for _, links := range []string{
		regular + wheels,
		"map>base_link=true " + wheels,
		"map>base_link=true",
		"map>base_link=true odom>base_link=wheels",
		"odom>base_link=wheels map>base_link=true " + wheels,
		"odom>base_link=wheels map>base_link=true " + regular,
		"base_link>>lidar=mount odom>base_link=wheels map>lidar=lidar",
		"base_footprint>>base_link odom>base_footprint=wheels map>base_link=true",
		"map>odom=true odom>>base_link " + wheels,
		"map>ekf=start ekf>base_link=wheels " + wheels,
		"map>ekf=start ekf>base_link=wheels",
		"map>odom=start odom>base_footprint=wheels",
		"map>odom=start odom>base_footprint=wheels topic:odom>=wheels",
		regular + "base_link>>lidar=mount topic:r2/odom>r2/base_link=wheels",
		"world>>map=other map>base_link=true " + wheels,
	} {
		t.Run(links, func(t *testing.T) {
			r := newRobot(t)
			r.drive(30, func(int) string { return links })
			r.wantPose("map", posesAt(30)["true"])
			if strings.Contains(links, "=mount") {
				require.True(t, r.HasMount("lidar"))
			}
			account := r.Account(time.Time{})
			require.Equal(t, "map", account.Fixed)
			require.Empty(t, account.Warnings)
			require.NoError(t, r.Stale("map", r.now))
		})
	}
}

func TestTheOdometryCarriesALocalisersPoseOn(t *testing.T) {
	r := newRobot(t)
	r.drive(200, func(tick int) string {
		if tick%10 == 0 && tick < 50 {
			return "map>base_link=true " + wheels
		}
		return wheels
	})
	r.wantPose("map", posesAt(200)["true"])
	r.wantPose("odom", posesAt(200)["wheels"])
	require.ErrorContains(t, r.Stale("map", r.now), "from map to odom is stale")
}

func TestALocaliserThatCorrectsOdomTakesOver(t *testing.T) {
	r := newRobot(t)
	r.drive(30, func(tick int) string {
		if tick < 10 {
			return "odom>base_link=wheels map>base_link=other"
		}
		return regular
	})
	r.wantPose("map", posesAt(30)["true"])
}

func TestTheAccountNamesWhatIsAmiss(t *testing.T) {
	for links, want := range map[string]string{
		wheels: "",
		"world>>odom=start odom>base_link=wheels":                "",
		regular + "r2/odom>r2/base=wheels r2/odom>r2/base=other": "",
		"map>>odom=start map>>odom=other odom>base_link=wheels":  "",
		"world>base_link=true " + wheels:                         `if "world" is the map`,
		"odom_ekf>base_link=wheels " + wheels:                    "",
		regular + "base_link>map=true":                           `a loop above the frame "base_link"`,
		"odom>base_link " + wheels:                               `holds "base_link" still in "odom" while the odometry moves`,
		"map>odom=start odom>>base_link " + wheels:               `holds "base_link" still in "map" while the odometry moves`,
		"earth>odom=start odom>base_link=wheels":                 `if "earth" is the map, set map_frame`,
		"r2/map>>odom=start " + wheels:                           `if "r2/map" is the map`,
		"map>r2/odom=start r2/odom>r2/base=wheels " + wheels:     `connects "map" to neither "odom" nor "base_link"; it moves map -> r2/odom, r2/odom -> r2/base`,
		"map>>base_link=start " + wheels:                         `holds "base_link" still in "map"`,
		"r2/odom>r2/base=wheels":                                 "tf has r2/odom -> r2/base, so set odom_frame and base_frame",
		regular + "topic:r2/odom>r2/base_link=wheels":            `"base_link" is taken for the robot`,
		regular + "odom>base_link=other":                         `from "odom" to "base_link" flips between two poses`,
		regular + regular + regular + "map>odom=other":           `from "map" to "odom" flips`,
		wheels + "topic:odom>base_link=other":                    "the odometry flips",
		wheels + "odom>base_link=wheels ekf>base_link=wheels":    `the parents "ekf" and "odom" in turn`,
		wheels + "base_link>>lidar=mount base_link>>lidar=other": `two static transforms to "lidar"`,
	} {
		r := newRobot(t)
		r.drive(30, func(int) string { return links })
		r.HasMount("lidar")
		warnings := r.Account(time.Time{}).Warnings
		assert.Len(t, warnings, min(len(want), 1), links)
		assert.Contains(t, strings.Join(warnings, ""), want, links)
	}
}

func TestTFThatFallsBehindTheOdometryIsNamed(t *testing.T) {
	for every, want := range map[int]int{5: 0, 25: 1} {
		r := newRobot(t)
		r.drive(100, func(tick int) string {
			if tick%every == 0 {
				return regular + wheels
			}
			return wheels
		})
		require.Len(t, r.Account(time.Time{}).Warnings, want)
	}
	r := newRobot(t)
	r.drive(30, func(tick int) string {
		unstamped := rosmsgs.TransformStamped{Header: msgs.Header{FrameID: "odom"}, ChildFrameID: "base_link", Transform: rosmsgs.Transform(posesAt(tick)["wheels"])}
		require.NoError(t, r.AddTransforms(&rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{unstamped}}, false, r.now))
		return wheels
	})
	require.Contains(t, strings.Join(r.Account(time.Time{}).Warnings, ""), "a stamp that does not advance")
}

func TestANoisyLocaliserIsNotTakenForTwo(t *testing.T) {
	r, random := newRobot(t), rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		r.now = r.now.Add(50 * time.Millisecond)
		r.transform("map", "odom", 0, tf.Planar(0.1*random.NormFloat64(), 0, 0))
	}
	require.False(t, r.Flips(time.Time{}))
}
