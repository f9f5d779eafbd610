//go:build !ros2

package rcl

import (
	"errors"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

var errAbsent = errors.New("this snnagent was built without ROS 2: build it with colcon in a ROS 2 workspace, " +
	"or in the clone with `tools/ros/env go build -tags ros2 ./cmd/snnagent` (see docs/launch.md)")

// Context stands in for the real one, so that callers need no build tag.
type Context struct{}

// Open says how to get a build that has ROS 2.
func Open() (*Context, error) { return nil, errAbsent }

// Join fails as [Open] does.
func (*Context) Join(_, _ string) (transport.Port, error) { return nil, errAbsent }

// Close has nothing to release.
func (*Context) Close() error { return nil }
