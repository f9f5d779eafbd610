package storage

import (
	"math"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
)

// recorder writes a bag of a robot that knows nothing of the agent.
type recorder struct {
	f      folder
	writer *bag.Writer
	topics map[string]int
	// now is the robot's time, and skew how far the recorder's clock is ahead of that.
	now  time.Time
	skew time.Duration
}

func (f folder) record(name string, drive func(*recorder)) {
	writer, err := bag.Create(f.path(name))
	require.NoError(f.t, err)
	drive(&recorder{f: f, writer: writer, topics: map[string]int{}, now: time.Unix(1_700_000_000, 0)})
	require.NoError(f.t, writer.Close())
}

func (r *recorder) write(topic string, message transport.Message) {
	if _, known := r.topics[topic]; !known {
		definition, err := rosmsgs.Definition(message.ROSType())
		require.NoError(r.f.t, err)
		r.topics[topic], err = r.writer.AddTopic(topic, definition, transport.QoS{})
		require.NoError(r.f.t, err)
	}
	data, err := cdr.Append(nil, message)
	require.NoError(r.f.t, err)
	require.NoError(r.f.t, r.writer.Write(r.topics[topic], r.now.Add(r.skew).UnixNano(), data))
}

func (r *recorder) header(frame string) msgs.Header {
	return msgs.Header{Stamp: node.Stamp(r.now), FrameID: frame}
}

func (r *recorder) odometry(pose tf.Transform) {
	m := &rosmsgs.Odometry{Header: r.header("odom"), ChildFrameID: "base_link"}
	m.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point(pose.Translation), Orientation: pose.Rotation}
	r.write("/odom", m)
}

func (r *recorder) link(topic, parent, child string, pose tf.Transform) {
	link := rosmsgs.TransformStamped{Header: r.header(parent), ChildFrameID: child, Transform: rosmsgs.Transform(pose)}
	r.write(topic, &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}})
}

// scan sees a room of whole cells, whose south-western one is at the origin.
func (r *recorder) scan(frame string, laser tf.Transform, columns, rows float64) {
	const beams = 72
	m := &rosmsgs.LaserScan{Header: r.header(frame), AngleIncrement: 2 * math.Pi / beams, RangeMin: 0.05, RangeMax: 8}
	at := laser.Translation
	for i := range beams {
		sin, cos := math.Sincos(float64(i) * float64(m.AngleIncrement))
		d := laser.Rotate(tf.Vector{X: cos, Y: sin})
		nearness := max(d.X/(columns*side-side/2-at.X), d.Y/(rows*side-side/2-at.Y), -d.X/(side/2+at.X), -d.Y/(side/2+at.Y))
		m.Ranges = append(m.Ranges, float32(1/nearness))
	}
	r.write("/scan", m)
}

// side is that of a cell, in metres.
const side = 0.5

// along drives through some points, given in cells, at 0.25 m/s, and calls sense five times a second.
func (r *recorder) along(points [][2]float64, sense func(pose tf.Transform)) {
	for i := 1; i < len(points); i++ {
		from, dx, dy := points[i-1], points[i][0]-points[i-1][0], points[i][1]-points[i-1][1]
		ticks := max(math.Ceil(10*math.Hypot(dx, dy)), 1)
		for tick := 0.0; tick <= ticks; tick++ {
			sense(tf.Planar(side*(from[0]+dx*tick/ticks), side*(from[1]+dy*tick/ticks), math.Atan2(dy, dx)))
			r.now = r.now.Add(200 * time.Millisecond)
		}
	}
}

// The corridor runs east from the origin, and the robot goes along it and back twice.
var (
	corridor  = []string{"Dock", "Hall", "Mat", "Door"}
	toAndFro  = [][2]float64{{0, 0}, {3, 0}, {0, 0}, {3, 0}, {0, 0}}
	robotFile = " --params-file builtin:/config/robot.yaml"
)

func placeAt(pose tf.Transform) string { return corridor[int(math.Round(pose.Translation.X/side))] }

func (r *recorder) senseCorridor(pose tf.Transform) {
	r.odometry(pose)
	r.scan("base_link", pose, 4, 1)
	r.write("/labels", &rosmsgs.String{Data: placeAt(pose)})
}
