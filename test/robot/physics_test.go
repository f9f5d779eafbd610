//go:build ros2

package robot

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// The example as a user runs it, with its clock at four times the real pace.
func TestTheExampleRobotIsDrivenAndHasACamera(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	robot := p.physics(example+"robot.py", "--speed=4")
	var image []byte
	require.NoError(p.t, p.Port.Subscribe(transport.Subscription{
		Topic: "/camera/image_raw", QoS: node.QoS{Depth: 1},
		New:    func() transport.Message { return &transport.Serialized{Type: "sensor_msgs/msg/Image"} },
		Handle: func(m transport.Message) { image = slices.Clone(m.(*transport.Serialized).Data) },
	}))
	p.Python("../../examples/chessboard.py")
	agent := p.launchShipped()
	p.Arm(true)
	p.Until("a move to another cell", func() bool { return slices.ContainsFunc(p.experiences, succeeded) })
	p.Until("an image", func() bool { return image != nil })
	const pixels = 320 * 240 * 3
	if len(image) < pixels || slices.Max(image[len(image)-pixels:]) == 0 {
		t.Errorf("the image has %d bytes, or is black", len(image))
	}
	agent.Stop()
	robot.Stop()
}

// One run has all that is odd: the laser is turned, upside down, among posts and blind behind, and the start is askew.
func TestThePhysicsRobotLearnsNothingFalse(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	robot := p.physics("testdata/physics.py", "--laser-yaw=20", "--upside-down", "--laser-field=270", "--posts", "--start", "-0.4", "0.1", "0.6")
	agent := p.launchShipped()
	p.Arm(true)
	p.awaitSteps(1)
	faults := []string{"person", "hold", "cover", "freeze"}
	for _, fault := range faults {
		p.suffer(robot, fault)
	}
	p.awaitSteps(max(len(p.experiences)+1, 20))
	agent.Stop()
	known, moves := p.judge(robot)
	p.expectNoFalseFailure(known, moves)
	if len(known.Faults) != len(faults) {
		t.Fatalf("the faults were %+v", known.Faults)
	}
	for _, fault := range known.Faults {
		after := time.Duration(fault.Stopped - fault.Began)
		t.Logf("%s: the wheels stood still after %v", fault.Name, after)
		if fault.Stopped == 0 || after > 500*time.Millisecond {
			t.Error("that is too late")
		}
	}
}
