package feed

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Seconds declares a duration.
func Seconds(n *node.Node, name string, fallback float64, allowed node.Range, description string) time.Duration {
	seconds := node.Declare(n, node.Param[float64]{Name: name, Default: fallback, Range: allowed, Description: description + ", in seconds"})
	return time.Duration(seconds * float64(time.Second))
}

// Topic declares the name of a topic that is needed.
func Topic(n *node.Node, name, fallback, description string) string {
	return node.Declare(n, node.Param[string]{Name: name, Default: fallback, Description: description, Check: rosargs.CheckTopic})
}

// OptionalTopic declares the name of a topic, which is empty if there is none.
func OptionalTopic(n *node.Node, name, fallback, description string) string {
	return node.Declare(n, node.Param[string]{
		Name: name, Default: fallback, Description: description + `; "" for none`,
		Check: func(topic string) error {
			if topic == "" {
				return nil
			}
			return rosargs.CheckTopic(topic)
		},
	})
}

// Type declares one of some message types, which may be written without its "msg/".
func Type(n *node.Node, name, fallback string, choices []string) string {
	return rosidl.FullName(node.Declare(n, node.Param[string]{
		Name: name, Default: fallback, Description: "One of " + strings.Join(choices, ", "),
		Check: func(given string) error {
			if full := rosidl.FullName(given); !slices.Contains(choices, full) {
				return fmt.Errorf("the type %.60q is not supported%s", given, suggest.Hint(full, choices))
			}
			return nil
		},
	}))
}

// Pose declares a pose on the floor.
func Pose(n *node.Node, name string, limit float64, description string) planar.Pose {
	numbers := node.Declare(n, node.Param[[]float64]{
		Name: name, Default: []float64{0, 0, 0}, Range: node.Between(-limit, limit), Description: description,
		Check: func(numbers []float64) error {
			if len(numbers) != 3 {
				return errors.New("must be three numbers: x, y and yaw")
			}
			return nil
		},
	})
	return planar.Pose{Position: planar.Vector{X: numbers[0], Y: numbers[1]}, Heading: numbers[2]}
}

// Laser declares how a laser's scans are read, in parameters under a prefix. The caller sets its Radius.
func Laser(n *node.Node, prefix string) planar.Laser {
	return planar.Laser{
		Mount:      Pose(n, prefix+".mount", 10, "The laser's x, y and yaw on the robot, in metres and radians, if tf does not have them"),
		MountGiven: n.Given(prefix + ".mount"),
		MountKey:   prefix + ".mount",
		InvalidIsClear: node.Declare(n, node.Param[bool]{
			Name: prefix + ".invalid_is_clear", Description: "Take NaN and ranges outside the laser's limits to mean that nothing is in reach",
		}),
		OpenSpace: node.Declare(n, node.Param[bool]{
			Name: prefix + ".open_space", Description: "Take a scan that shows nothing at all for a wide hall, and not for a covered laser",
		}),
	}
}

// Frames declares the names of a robot's frames.
func Frames(n *node.Node) locate.Frames {
	declare := func(name, fallback, description string) string {
		return node.Declare(n, node.Param[string]{Name: name, Default: fallback, Description: description})
	}
	return locate.Frames{
		Map:  declare("map_frame", "map", `The frame that the cells are fixed in if tf has it; "" for none`),
		Odom: declare("odom_frame", "", "The odometry's frame; by default the one in its messages, or else odom"),
		Base: declare("base_frame", "", "The robot's frame; by default the one in the odometry's messages, or else base_link"),
	}
}

// Geometry is the size of a robot and of its cells.
type Geometry struct {
	CellSize float64 `json:"cell_size" default:"0.5" range:"0.05,10" help:"Side of a cell, in metres"`
	Radius   float64 `json:"radius" default:"0.18" range:"0.01,5" help:"The robot's radius with a margin, in metres; what the laser finds this near to its path is an obstacle"`
}

// Grid declares the motor node's parameters that lay out a new grid. It also returns the robot's radius.
func Grid(n *node.Node) (layout locate.Layout, radius float64) {
	var geometry Geometry
	setting.SetDefaults(&geometry)
	params.Numbers(n, &geometry, nil)
	layout.CellSize = geometry.CellSize
	layout.Origin = Pose(n, "grid.origin", 1e7, "The x and y of the centre of the cell (0, 0), and the yaw of east, in metres and radians")
	layout.Align = locate.Alignment(node.Declare(n, node.Param[string]{
		Name: "grid.align", Default: string(locate.ToFrame),
		OneOf:       []string{string(locate.ToFrame), string(locate.ToRobot), string(locate.ToWalls), string(locate.Auto)},
		Description: "What a new grid is lined up with: grid.origin in its frame, the robot, the walls, or the walls only if they are askew",
	}))
	if n.Given("grid.origin") && layout.Align == locate.Auto {
		layout.Align = locate.ToFrame
	}
	if n.Given("grid.origin") && layout.Align != locate.ToFrame {
		n.Fail(n.Blame("grid.origin", fmt.Errorf("has no use with grid.align: %s; remove one of the two", layout.Align)))
	}
	return layout, geometry.Radius
}
