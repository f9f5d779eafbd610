package storage

import (
	"bytes"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/mcap"
)

// rover drives down the corridor, towards a box in its last cell. Each of its fields is an oddity.
type rover struct {
	// tf gives the moving links, for the robot's pose on the map and in odom.
	tf func(r *recorder, onMap, inOdom tf.Transform)
	// odom and base are the frames in the odometry's messages.
	odom, base string
	detection  func(*rosmsgs.Detection3DArray)
	charge     float32
	// laser is the frame of the scans.
	laser string
	// channel changes how a topic is stored.
	channel func(*mcap.Channel)
}

var odomOrigin, laserMount = tf.Planar(-2, 1.3, 2), tf.Planar(0, 0, -math.Pi/2)

const roverSources = cellAndWalls + `, eye: {topic: seen, type: vision_msgs/Detection3DArray, allow: [box], required: false},
      battery: {topic: battery, type: sensor_msgs/BatteryState, feature: Low, below: 0.1}`

func newRover() rover {
	return rover{
		tf: func(r *recorder, _, inOdom tf.Transform) {
			r.link("/tf", "map", "odom", odomOrigin)
			r.link("/tf", "odom", "base_footprint", inOdom)
		},
		odom: "odom", base: "base_footprint", detection: func(*rosmsgs.Detection3DArray) {}, charge: 0.7, laser: "laser",
		channel: func(*mcap.Channel) {},
	}
}

func (v rover) sense(r *recorder, pose tf.Transform) {
	inOdom := odomOrigin.Inverse().Compose(pose)
	v.tf(r, pose, inOdom)
	odometry := &rosmsgs.Odometry{Header: r.header(v.odom), ChildFrameID: v.base}
	odometry.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point(inOdom.Translation), Orientation: inOdom.Rotation}
	r.write("/odom", odometry)
	r.scan(v.laser, pose.Compose(laserMount), 4, 1)
	r.write("/battery", &rosmsgs.BatteryState{Percentage: v.charge})
	box := rosmsgs.Detection3D{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: rosmsgs.ObjectHypothesis{ClassID: "box", Score: 0.8}}}}
	box.Bbox.Center.Position.X = 1.6 - pose.Translation.X
	seen := &rosmsgs.Detection3DArray{Header: r.header("base_footprint"), Detections: []rosmsgs.Detection3D{box}}
	v.detection(seen)
	r.write("/seen", seen)
}

// learnRover returns the report, and what came on standard error.
func (f folder) learnRover(v rover, arguments string) (report, log string) {
	f.record("bag", func(r *recorder) {
		r.link("/tf_static", "base_footprint", "laser", laserMount)
		r.along([][2]float64{{0, 0}, {3, 0}}, func(pose tf.Transform) { v.sense(r, pose) })
	})
	recording, err := bag.Open(f.path("bag"), func(error) {})
	require.NoError(f.t, err)
	var file bytes.Buffer
	writer, ids := mcap.NewWriter(&file, "ros2", "test"), map[*bag.Topic]uint16{}
	require.NoError(f.t, recording.Read(f.t.Context(), func(m bag.Message) error {
		if _, known := ids[m.Topic]; !known {
			t := m.Topic
			channel := mcap.Channel{Topic: t.Name, Encoding: t.Encoding, Schema: mcap.Schema{Name: t.Type, Encoding: t.SchemaEncoding, Data: t.Schema}}
			v.channel(&channel)
			ids[t], err = writer.AddChannel(channel)
			require.NoError(f.t, err)
		}
		return writer.Write(ids[m.Topic], uint64(m.Time), m.Data)
	}))
	require.NoError(f.t, writer.Close())
	f.write("odd.mcap", file.Bytes())
	f.write("shared.yaml", []byte("/**:\n  ros__parameters: {base_frame: base_footprint, settle: 0.2}\n"))
	var out, errs strings.Builder
	command := f.command("bag learn odd.mcap --memory new.snn" + f.writeSources(roverSources) + " " + arguments)
	command.Stdout, command.Stderr = &out, &errs
	_ = command.Run() // a failure shows in what it writes
	return out.String(), errs.String()
}

func TestOtherPeoplesDrives(t *testing.T) {
	const (
		cells = "cell_0_0 1, cell_1_0 1, cell_2_0 1, cell_3_0 1\n"
		right = "\nNorthWall 4, SouthWall 4, box@near 2, EastWall 1, WestWall 1, box 1, box@E 1, " + cells
		noBox = "\nNorthWall 4, SouthWall 4, EastWall 1, WestWall 1, " + cells
	)
	usual := newRover().tf
	first := func(change func(*rosmsgs.Detection3D)) func(*rover) {
		return func(v *rover) { v.detection = func(m *rosmsgs.Detection3DArray) { change(&m.Detections[0]) } }
	}
	stored := func(topic string, change func(*mcap.Channel)) func(*rover) {
		return func(v *rover) {
			v.channel = func(c *mcap.Channel) {
				if strings.Contains(c.Topic, topic) {
					change(c)
				}
			}
		}
	}
	inNamespace := func(except string) func(*rover) {
		return stored("", func(c *mcap.Channel) {
			if c.Topic != except {
				c.Topic = "/r2" + c.Topic
			}
		})
	}
	for name, c := range map[string]struct {
		odd                      func(*rover)
		arguments, report, warns string
	}{
		"nothing odd":    {func(*rover) {}, "", "Source battery: read 31 of 31 messages; its value was always 0.7; gave no feature.\n\nFeatures, and how often each was observed:" + right, ""},
		"nothing to see": {func(v *rover) { v.detection = func(m *rosmsgs.Detection3DArray) { m.Detections = nil } }, "", noBox, ""},
		"values for all": {func(*rover) {}, "--params-file shared.yaml", right, ""},
		"no odom in tf": {func(v *rover) {
			v.tf = func(r *recorder, p, _ tf.Transform) { r.link("/tf", "map", "base_footprint", p) }
		}, "", right, ""},
		"blank frames":    {func(v *rover) { v.odom, v.base = "", "" }, "", right, ""},
		"prefixed frames": {func(v *rover) { v.odom, v.base = "r2/odom", "r2/base_footprint" }, "", right, ""},
		"no localiser": {func(v *rover) {
			v.tf = func(r *recorder, _, p tf.Transform) { r.link("/tf", "odom", "base_footprint", p) }
		}, "", `there is no map, as tf has no frame "map". The cells lie in odom.`, ""},
		"another map": {func(*rover) {}, "-p motor:map_frame:=site -p perception:map_frame:=site", "The cells lie in odom", `if "map" is the map, set map_frame`},
		"frames for one node": {func(v *rover) {
			v.tf = func(r *recorder, p, _ tf.Transform) { r.link("/tf", "map", "base_footprint", p) }
		}, "-p motor:base_frame:=body", "The cells lie in odom", "the motor's frames are not perception's"},
		"two publishers": {func(v *rover) {
			v.tf = func(r *recorder, onMap, inOdom tf.Transform) {
				r.link("/tf", "odom", "base_footprint", inOdom.Compose(tf.Planar(0, 0.2, 0)))
				usual(r, onMap, inOdom)
			}
		}, "", "Learned", "flips between two poses"},
		"a bad link": {func(v *rover) {
			v.tf = func(r *recorder, onMap, _ tf.Transform) {
				r.write("/tf", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{
					{Header: r.header("base_footprint"), ChildFrameID: "arm"},
					{Header: r.header("map"), ChildFrameID: "base_footprint", Transform: rosmsgs.Transform(onMap)},
				}})
			}
		}, "", "/tf         31        31    0", `to "arm" is ignored`},
		"late localiser": {func(v *rover) {
			v.tf = func(r *recorder, onMap, inOdom tf.Transform) {
				if onMap.Translation.X > 0.72 {
					usual(r, onMap, inOdom)
				}
			}
		}, "", "Learned 2 of", "had driven 0.7 m when it could first be placed in a cell of map"},
		"tf that stops": {func(v *rover) {
			v.tf = func(r *recorder, onMap, inOdom tf.Transform) {
				if onMap.Translation.X < 0.6 {
					usual(r, onMap, inOdom)
				}
			}
		}, "", "Learned 1 of", "tf has no new pose"},
		"scans in no frame": {func(v *rover) { v.laser = "" }, "", "Learned", "the laser's scans name no frame"},

		"namespace":        {inNamespace(""), "--namespace r2 -p perception:tf_topic:=tf", right, ""},
		"statics outside":  {inNamespace("/tf_static"), "--namespace r2", right, ""},
		"poses outside":    {inNamespace("/tf"), "--namespace r2", right, ""},
		"bare topics":      {stored("", func(c *mcap.Channel) { c.Topic = c.Topic[1:] }), "", right, ""},
		"two slashes":      {stored("", func(c *mcap.Channel) { c.Topic = "/" + c.Topic }), "", right, ""},
		"tf's old type":    {stored("/tf", func(c *mcap.Channel) { c.Schema.Name = "tf/tfMessage" }), "", right, ""},
		"tf of other type": {stored("/tf_static", func(c *mcap.Channel) { c.Schema.Name = "lab/Mounts" }), "", "Learned", "is of the type lab/msg/Mounts"},
		"broken schema":    {stored("/seen", func(c *mcap.Channel) { c.Schema.Data = "Missing[] detections" }), "", right, "usual definition"},
		"outdated schema":  {stored("/battery", func(c *mcap.Channel) { c.Schema.Data = "float32 percentage" }), "", right, "usual definition"},
		"one topic's JSON": {stored("/seen", func(c *mcap.Channel) { c.Encoding = "json" }), "", "", `perception: the bag's topic /seen cannot be decoded: its messages are in "json"`},
		"ROS 1":            {stored("", func(c *mcap.Channel) { c.Encoding = "ros1" }), "", "", "odd.mcap cannot be learned: its messages are from a ROS 1 bag; convert"},

		"short depth": {first(func(d *rosmsgs.Detection3D) {
			if d.Bbox.Center.Position.X > 1 {
				d.Bbox.Center.Position.X = 0
			}
		}), "", right, ""},
		"no depth":     {first(func(d *rosmsgs.Detection3D) { d.Bbox.Center.Position.X = 0 }), "", noBox, "31 had a position of exactly zero"},
		"centimetres":  {first(func(d *rosmsgs.Detection3D) { d.Bbox.Center.Position.X *= 100 }), "", noBox, "too far off to count, taken as metres (10 to 160)"},
		"low scores":   {first(func(d *rosmsgs.Detection3D) { d.Results[0].Hypothesis.Score = 0.4 }), "", noBox, "under min_score (always 0.4)"},
		"other labels": {first(func(d *rosmsgs.Detection3D) { d.Results[0].Hypothesis.ClassID = "crate" }), "", noBox, `the source eye has given no feature`},
		"line ends":    {first(func(d *rosmsgs.Detection3D) { d.Results[0].Hypothesis.ClassID = "box\r\n" }), "", right, ""},
		"optical axes": {first(func(d *rosmsgs.Detection3D) { d.Bbox.Center.Position = rosmsgs.Point{Z: d.Bbox.Center.Position.X} }), "", "Learned", "do not lie ahead"},
		"percent":      {func(v *rover) { v.charge = 7 }, "", right, "the source battery reads a percentage of up to 7"},
		"finds in an unknown frame": {func(v *rover) {
			v.detection = func(m *rosmsgs.Detection3DArray) {
				if m.Header.FrameID = "lens"; m.Detections[0].Bbox.Center.Position.X > 1 {
					m.Detections = nil
				}
			}
		}, "", noBox, "of its messages were unusable: a position cannot be placed"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := newRover()
			c.odd(&v)
			report, log := newFolder(t).learnRover(v, c.arguments)
			require.Contains(t, log, c.warns)
			require.Equal(t, c.warns == "", log == "", log)
			require.Contains(t, report, c.report)
		})
	}
}

func TestADetectorThatNeverWinsTheVoteIsNamed(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		count := 0
		r.along(toAndFro, func(pose tf.Transform) {
			r.odometry(pose)
			r.write("/labels", &rosmsgs.String{Data: []string{"Lamp", "", ""}[count%3]})
			count++
		})
	})
	f.expect(0, "bag learn bag --memory new.snn"+f.writeSources("cell: {type: cell}, "+placeSource), `lost the vote, by vote_share ("Lamp")`)
}

func TestARobotThatNeverMovesIsNamed(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) { r.along(toAndFro, func(tf.Transform) { r.odometry(tf.Identity()) }) })
	f.expect(1, "bag learn bag --memory new.snn"+f.writeSources("cell: {type: cell}"), "never left its first cell, going by the odometry")
}

func TestADriveThatCannotBeFollowedIsExplained(t *testing.T) {
	const battery = ", battery: {topic: battery, type: sensor_msgs/BatteryState, feature: Low, below: 0.1}"
	for name, c := range map[string]struct {
		sense         func(r *recorder, pose tf.Transform)
		sources, says string
		status        int
	}{
		"millimetres": {func(r *recorder, pose tf.Transform) { r.odometry(tf.Planar(1000*pose.Translation.X, 0, 0)) }, "", "check that it is in metres", 1},
		"no orientation": {func(r *recorder, pose tf.Transform) {
			r.odometry(tf.Transform{Translation: pose.Translation})
		}, "", "the odometry on /odom is unusable: its orientation", 1},
		"another topic": {func(r *recorder, _ tf.Transform) {
			r.link("/tf_static", "base_link", "laser", laserMount)
			r.write("/wheels", &rosmsgs.Odometry{})
		}, "", "has that type on /wheels; odom_topic chooses", 1},
		"a sensor that fails": {func(r *recorder, pose tf.Transform) {
			r.odometry(pose)
			r.write("/battery", &rosmsgs.BatteryState{Percentage: float32(math.Sqrt(0.6 - pose.Translation.X))})
		}, battery, "the source battery gave no reading for 7s, as its messages were unusable: its value is NaN", 0},
		"poses in simulated time": {func(r *recorder, pose tf.Transform) {
			wall := r.now
			r.now, r.skew = time.Unix(0, wall.UnixNano()%int64(time.Hour)+1), time.Duration(wall.UnixNano()/int64(time.Hour))*time.Hour
			r.odometry(pose)
			r.now, r.skew = wall, 0
			r.write("/battery", &rosmsgs.BatteryState{Header: r.header(""), Percentage: 0.5})
		}, battery, "", 0},
		"written in no time": {func(r *recorder, pose tf.Transform) {
			r.odometry(pose)
			r.skew -= 199 * time.Millisecond
		}, "", "left most cells within settle", 0},
		"regions elsewhere": {(*recorder).odometry, ", place: {type: region}", "has been in none of the regions", 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := newFolder(t)
			f.record("bag", func(r *recorder) { r.along(toAndFro, func(pose tf.Transform) { c.sense(r, pose) }) })
			f.write("regions.yaml", []byte("/**:\n  ros__parameters: {map_frame: '', regions: {yard: [70.0, 0.0, 20.0]}}\n"))
			f.expect(c.status, "bag learn bag --memory new.snn --params-file regions.yaml"+f.writeSources("cell: {type: cell}"+c.sources), c.says)
		})
	}
}
