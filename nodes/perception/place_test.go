package perception_test

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
)

const cellSource = "sources: {cell: {type: cell}}"

func odometryAt(x, y float64) *rosmsgs.Odometry {
	m := &rosmsgs.Odometry{Header: now()}
	m.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point{X: x, Y: y}, Orientation: rosmsgs.Quaternion{W: 1}}
	return m
}

func link(parent, child string, lead time.Duration, pose tf.Transform) rosmsgs.TransformStamped {
	header := msgs.Header{Stamp: node.Stamp(time.Now().Add(lead)), FrameID: parent}
	return rosmsgs.TransformStamped{Header: header, ChildFrameID: child, Transform: rosmsgs.Transform(pose)}
}

func transforms(links ...rosmsgs.TransformStamped) *rosmsgs.TFMessage {
	return &rosmsgs.TFMessage{Transforms: links}
}

func TestTheCellIsLabelledByTheMotorsGrid(t *testing.T) {
	onRig(t, cellSource, func(_ *testing.T, r *rig) {
		there := func(int) readings { return readings{"odom": odometryAt(1.1, -0.4)} }
		r.endMove()
		r.expect("cell_2_-1", there)
		r.Publish(protocol.Grid, &msgs.Grid{Header: msgs.Header{FrameID: "odom"}, X: 3, Y: -3.5, Heading: math.Pi / 2, CellSize: 1})
		r.endMove()
		r.expect("cell_3_2", there)
	})
}

func TestTheCellWaitsForAMotorThatHasNotLaidItsGrid(t *testing.T) {
	onRig(t, cellSource, func(t *testing.T, r *rig) {
		port, err := r.Bus.Join("/", "motor")
		if err == nil {
			_, err = port.Advertise("/grid", new(msgs.Grid).ROSType(), protocol.Latched)
		}
		require.NoError(t, err)
		r.endMove()
		r.expect(nothing, func(int) readings { return readings{"odom": odometryAt(1, 0)} })
		r.expectStatus("observation", rosmsgs.DiagnosticStatusError, "without the motor node's grid")
	})
}

func TestTheCellFollowsTheMapAndNeedsAFreshPose(t *testing.T) {
	onRig(t, cellSource, func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect(nothing, steady(nil))
		r.expectStatus("observation", rosmsgs.DiagnosticStatusError, "without the robot's pose")
		r.expect("cell_5_1", func(int) readings {
			return readings{"/tf": transforms(link("map", "odom", time.Second, tf.Planar(2, 0, 0)), link("odom", "base_link", 0, tf.Planar(0.5, 0.5, 0)))}
		})
		r.endMove()
		r.expect(nothing, func(int) readings { return readings{"odom": odometryAt(0, 0)} })
		r.expectStatus("odometry", rosmsgs.DiagnosticStatusError, "the transform from odom to base_link is stale")
	})
}

func TestAMountThatContradictsTFIsNamed(t *testing.T) {
	onRig(t, "sources: {walls: {topic: scan, type: sensor_msgs/LaserScan, mount: [0.0, 0.0, 0.0]}}", func(_ *testing.T, r *rig) {
		r.Publish("/tf_static", transforms(link("base_link", "laser", 0, tf.Planar(0, 0, math.Pi))))
		scan := &rosmsgs.LaserScan{Header: msgs.Header{FrameID: "laser"}, AngleIncrement: math.Pi / 2, RangeMax: 3, Ranges: []float32{0.25, 2, 2, 2}}
		r.endMove()
		r.expect(nothing, func(int) readings { return readings{"scan": scan, "odom": odometryAt(0, 0)} })
		r.expectStatus("source walls", rosmsgs.DiagnosticStatusError, "contradicts tf")
	})
}

func TestASlowStateNeedsNoReadingInTheWindow(t *testing.T) {
	const sources = `sources: {floor: {topic: in, type: std_msgs/String},
    battery: {topic: battery, type: sensor_msgs/BatteryState, feature: Low, below: 0.2, readings: 0, timeout: 15}}`
	onRig(t, sources, func(_ *testing.T, r *rig) {
		r.send(readings{"battery": &rosmsgs.BatteryState{Header: now(), Percentage: 0.1}})
		r.endMove()
		r.expect("KO Low", steady(text("KO")))
		time.Sleep(15 * time.Second)
		r.endMove()
		r.expect(nothing, steady(text("KO")))
		r.send(readings{"battery": &rosmsgs.BatteryState{Header: now(), Percentage: 0.9}})
		r.expect("KO", steady(text("KO")))
	})
}

func TestALatchedStateStandsUntilItChanges(t *testing.T) {
	onRig(t, "sources: {door: {topic: in, type: std_msgs/Bool, feature: Open, latched: true}}", func(_ *testing.T, r *rig) {
		r.endMove()
		r.expect(nothing, steady(nil))
		r.send(readings{"in": &rosmsgs.Bool{Data: true}})
		r.expect("Open", steady(nil))
		time.Sleep(2 * time.Hour)
		r.endMove()
		r.expect("Open", steady(nil))
		r.endMove()
		r.send(readings{"in": &rosmsgs.Bool{}})
		r.expect("", steady(nil))
	})
}
