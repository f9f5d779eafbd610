package feed

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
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

// Laser declares how a laser's scans are read, in parameters under a prefix.
func Laser(n *node.Node, prefix string) planar.Laser {
	mount := node.Declare(n, node.Param[[]float64]{
		Name: prefix + ".mount", Default: []float64{0, 0, 0}, Range: node.Between(-10, 10),
		Description: "The laser's x, y and yaw on the robot, in metres and radians",
		Check: func(mount []float64) error {
			if len(mount) != 3 {
				return errors.New("must be three numbers: x, y and yaw")
			}
			return nil
		},
	})
	return planar.Laser{
		Mount: planar.Pose{Position: planar.Vector{X: mount[0], Y: mount[1]}, Heading: mount[2]},
		InvalidIsClear: node.Declare(n, node.Param[bool]{
			Name: prefix + ".invalid_is_clear", Description: "Take NaN and ranges under range_min to mean that nothing is in reach",
		}),
	}
}
