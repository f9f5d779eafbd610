package sense_test

import (
	"math"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

const (
	degree = math.Pi / 180
	north  = math.Pi / 2
)

// robot has one sensor, in the frame "sensor", and stands on cells of 0.5 m.
type robot struct {
	now    time.Time
	pose   planar.Pose
	mount  tf.Transform
	scene  *sense.Scene
	source *sense.Source
}

func newRobot(rule sense.Rule, sample transport.Message, mount tf.Transform) *robot {
	r := &robot{now: time.Unix(1000, 0), mount: mount}
	r.scene = &sense.Scene{Locator: locate.New(locate.Frames{Map: "map"}), Odometry: &feed.Freshness{Timeout: time.Second}}
	r.scene.SetGrid(planar.Grid{Frame: "odom", CellSize: 0.5}, 0.18)
	r.source = &sense.Source{Definition: definitionOf(sample), Rule: rule, Freshness: &feed.Freshness{Timeout: time.Second}, Readings: 1}
	link := rosmsgs.TransformStamped{Header: msgs.Header{FrameID: "base_link"}, ChildFrameID: "sensor", Transform: rosmsgs.Transform(mount)}
	must(0, r.scene.Locator.AddTransforms(&rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}}, true, r.now))
	return r
}

// moveTo lets a tenth of a second pass.
func (r *robot) moveTo(x, y, heading float64) {
	r.now = r.now.Add(100 * time.Millisecond)
	r.pose = planar.Pose{Position: planar.Vector{X: x, Y: y}, Heading: heading}
	odometry := &rosmsgs.Odometry{Header: msgs.Header{Stamp: node.Stamp(r.now), FrameID: "odom"}, ChildFrameID: "base_link"}
	odometry.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point{X: x, Y: y}, Orientation: r.pose.Transform().Rotation}
	must(0, r.scene.AddOdometry(encoded(odometry), r.now))
}

func (r *robot) header() msgs.Header { return msgs.Header{Stamp: node.Stamp(r.now), FrameID: "sensor"} }

// sensor is its pose in the room.
func (r *robot) sensor() tf.Transform { return r.pose.Transform().Compose(r.mount) }

// read returns a message's features, or its flaw.
func (r *robot) read(message transport.Message) string {
	reading, err := r.source.Take(encoded(message), r.now, r.scene)
	if err != nil {
		return err.Error()
	}
	return strings.Join(label.Set(reading.Features), " ")
}
