package perception_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

// fromCamera is a message of any type, with its fields as ros2 topic pub takes them.
func fromCamera(t *testing.T, messageType, fields string) transport.Message {
	definition, err := rosmsgs.Find(messageType)
	require.NoError(t, err)
	now := time.Now()
	text := fmt.Sprintf("{header: {stamp: {sec: %d, nanosec: %d}, frame_id: camera}, %s}", now.Unix(), now.Nanosecond(), fields)
	var tree cdr.Fields
	require.NoError(t, yaml.Unmarshal([]byte(text), &tree))
	data, err := cdr.EncodeFields(definition, tree)
	require.NoError(t, err)
	return &transport.Serialized{Type: definition.Name, Data: data}
}

// expectOfFile has a robot at the origin face east, with a wall to its north. Its
// laser is turned to the left, and its camera's z axis points ahead.
func expectOfFile(t *testing.T, file, want string, sense func(*testing.T) readings) {
	nodetest.Install(t, "../testdata/interfaces.txtar")
	path := filepath.Join(t.TempDir(), "robot.yaml")
	require.NoError(t, os.WriteFile(path, []byte(file), 0o600))
	onRigWithFile(t, path, func(t *testing.T, r *rig) {
		optical := tf.Transform{Rotation: rosmsgs.Quaternion{X: -0.5, Y: 0.5, Z: -0.5, W: 0.5}}
		r.Publish("/tf_static", transforms(link("base_link", "camera", 0, optical), link("base_link", "laser", 0, tf.Planar(0, 0, math.Pi/2))))
		r.send(readings{"odom": odometryAt(0, 0)})
		r.endMove()
		r.expect(want, func(int) readings {
			all := sense(t)
			scan := &rosmsgs.LaserScan{Header: now(), AngleIncrement: math.Pi / 2, RangeMax: 3, Ranges: []float32{0.25, 2, 2, 2}}
			scan.Header.FrameID = "laser"
			all["odom"], all["scan"] = odometryAt(0, 0), scan
			return all
		})
	})
}

func TestTheRecipesOfTheManual(t *testing.T) {
	_, recipes, _ := strings.Cut(read(t, "../../docs/perception.md"), "## Recipes")
	file := strings.TrimPrefix(strings.Split(recipes, "```")[1], "yaml")
	const want = "Charging box@NE box@near marker3@E marker3@near marker4@SE marker4@near marker5 marker5@near tag7"
	expectOfFile(t, file, want, func(t *testing.T) readings {
		return readings{
			"detections": fromCamera(t, "apriltag_msgs/AprilTagDetectionArray",
				"detections: [{id: 7, decision_margin: 80}, {id: 8, decision_margin: 5}]"),
			"aruco_detections": fromCamera(t, "aruco_opencv_msgs/ArucoDetection",
				"markers: [{marker_id: 3, pose: {position: {z: 0.6}}}]"),
			"aruco_markers": fromCamera(t, "ros2_aruco_interfaces/ArucoMarkers",
				"marker_ids: [4, 5, 6], poses: [{position: {x: 0.3, z: 0.7}}, {position: {z: 0.2}}, {position: {z: 1.5}}]"),
			"detections_3d": fromCamera(t, "vision_msgs/Detection3DArray",
				"detections: [{results: [{hypothesis: {class_id: box, score: 0.9}, pose: {pose: {position: {x: -0.3, z: 0.7}}}}]}]"),
			"battery_state": fromCamera(t, "sensor_msgs/BatteryState", "power_supply_status: 1"),
		}
	})
}

func TestEachFileOfTheManualStarts(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(read(t, "../../docs/perception.md"), -1)
	require.NotEmpty(t, blocks)
	nodetest.Install(t, "../testdata/interfaces.txtar")
	for _, block := range blocks {
		path := filepath.Join(t.TempDir(), "robot.yaml")
		require.NoError(t, os.WriteFile(path, []byte(block[1]), 0o600))
		onRigWithFile(t, path, func(t *testing.T, r *rig) { require.NotContains(t, r.Logs(), "WARN") })
	}
}

func TestTheTurtleBot4sFile(t *testing.T) {
	expectOfFile(t, read(t, "../../config/turtlebot4.yaml"), "Docked LowBattery NorthWall cell_0_0", func(t *testing.T) readings {
		return readings{
			"dock_status":   fromCamera(t, "irobot_create_msgs/DockStatus", "is_docked: true"),
			"battery_state": fromCamera(t, "sensor_msgs/BatteryState", "percentage: 0.15, temperature: .nan"),
		}
	})
}

func TestTheYOLOFile(t *testing.T) {
	const detections = `detections: [
	  {class_name: cat, score: 0.9, bbox: {size: {y: 200}}, bbox3d: {center: {position: {x: 0.6, y: 0.3}}, frame_id: base_link}},
	  {class_name: cup, score: 0.9, bbox: {size: {y: 20}}, bbox3d: {center: {position: {x: 1.9}}, frame_id: base_link}},
	  {class_name: person, score: 0.55, bbox: {size: {y: 400}}},
	  {class_name: kite, score: 0.9, bbox: {size: {y: 400}}}]`
	sense := func(t *testing.T) readings {
		return readings{"yolo/detections": fromCamera(t, "yolo_msgs/DetectionArray", strings.ReplaceAll(detections, "\t", " "))}
	}
	file := read(t, "../../config/yolo.yaml")
	expectOfFile(t, file, "NorthWall OK cat cell_0_0", sense)

	withDepth := regexp.MustCompile(`(?m)^ *(sizes|min_size|per_cell):.*$`).ReplaceAllString(file, "")
	withDepth = regexp.MustCompile(`# (positions|frames):`).ReplaceAllString(withDepth, "$1:")
	expectOfFile(t, withDepth, "NorthWall OK cat@NE cat@near cell_0_0", sense)
}

func TestThePresetOf3DDetections(t *testing.T) {
	file := "perception:\n  ros__parameters: {sources: {s: {topic: in, type: vision_msgs/Detection3DArray}}}"
	expectOfFile(t, file, "box@E box@near", func(t *testing.T) readings {
		return readings{"in": fromCamera(t, "vision_msgs/Detection3DArray",
			"detections: [{results: [{hypothesis: {class_id: box, score: 0.9}}, {hypothesis: {class_id: bin, score: 0.1}}], bbox: {center: {position: {z: 0.5}}}}]")}
	})
}

func TestADetectorThatSpeaksOnlyOfFindsIsRemembered(t *testing.T) {
	for keys, want := range map[string]string{"": "box@E box@near cell_0_0", `, positions: "", per_cell: true`: "box cell_0_0"} {
		sources := "sources: {cell: {type: cell}, s: {topic: in, type: vision_msgs/Detection3DArray, required: false" + keys + "}}"
		onRig(t, sources, func(t *testing.T, r *rig) {
			r.Publish("/tf_static", transforms(link("base_link", "camera", 0, tf.Identity())))
			r.endMove()
			r.expect(want, func(int) readings {
				return readings{"odom": odometryAt(0, 0), "in": fromCamera(t, "vision_msgs/Detection3DArray",
					"detections: [{results: [{hypothesis: {class_id: box, score: 0.9}}], bbox: {center: {position: {x: 0.5}}}}]")}
			})
			r.endMove()
			r.expect(want, func(int) readings { return readings{"odom": odometryAt(0, 0)} })
		})
	}
}
