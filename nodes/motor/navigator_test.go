package motor_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/nav2test"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

type (
	navGoal     = nav2test.Goal
	navResult   = nav2test.Result
	navFeedback = nav2test.Feedback
)

const nav2Messages = "../../tools/ros/standins/nav2_msgs"

// navigator serves navigate_to_pose as a test dictates, message by message. The whole agent meets [nav2test.Server].
type navigator struct {
	*robot
	running  *nodetest.Running
	n        *node.Node
	server   *node.ActionServer[navGoal, navResult, navFeedback]
	goals    []rosmsgs.PoseStamped // yet to be looked at
	handle   node.GoalHandle
	rejects  bool
	canceled int
	code     uint16 // of a goal that is canceled
}

func withNav2(t *testing.T, test func(*testing.T, *navigator), parameters ...string) {
	nodetest.Install(t, nav2Messages)
	withRobot(t, append(parameters, "base:=nav2"), func(t *testing.T, r *robot) {
		v := &navigator{robot: r}
		v.start()
		r.arm()
		test(t, v)
		v.do(func() {
			if len(v.goals) > 0 {
				t.Errorf("it also sent the goals %+v", v.goals)
			}
		})
	})
}

func (v *navigator) start() {
	v.running = v.Start(node.Definition{Name: "bt_navigator", Setup: func(n *node.Node) error {
		v.n = n
		v.server = node.ServeAction[navGoal, navResult, navFeedback](n, "navigate_to_pose", node.Action[navGoal]{
			Check: func(*navGoal) error {
				if v.rejects {
					return errors.New("inactive")
				}
				return nil
			},
			Begin: func(handle node.GoalHandle, goal *navGoal) { v.handle, v.goals = handle, append(v.goals, goal.Pose) },
			Cancel: func(handle node.GoalHandle) {
				v.canceled++
				v.server.Canceled(handle, navResult{ErrorCode: v.code})
			},
		})
		return nil
	}})
}

// do runs f on the server's goroutine, once all that was sent has been handled.
func (v *navigator) do(f func()) {
	v.obey()
	require.NoError(v.t, v.n.Do(v.t.Context(), f))
}

func (v *navigator) expectGoal(want planar.Vector) (heading float64) {
	v.t.Helper()
	var goal *rosmsgs.PoseStamped
	v.until("a goal", func() bool {
		v.do(func() {
			if len(v.goals) > 0 {
				goal, v.goals = &v.goals[0], v.goals[1:]
			}
		})
		return goal != nil
	})
	pose, err := planar.PoseOf(goal.Pose)
	if err != nil || pose.Position.Minus(want).Length() > 1e-6 {
		v.t.Fatalf("the goal is %+v (%v), want %v", goal, err, want)
	}
	return pose.Heading
}

// succeed and abort end the goal before the odometry has told where the robot is.
func (v *navigator) succeed(at planar.Vector) {
	v.pose.Position = at
	v.do(func() { v.server.Succeed(v.handle, navResult{}) })
}

func (v *navigator) abort(at planar.Vector, code uint16) {
	v.pose.Position = at
	v.do(func() { v.server.Abort(v.handle, navResult{ErrorCode: code}) })
}

// report gives feedback once for each distance.
func (v *navigator) report(recoveries int16, distances ...float32) {
	pose := rosmsgs.PoseStamped{Header: msgs.Header{FrameID: "odom"}}
	pose.Pose.Position.X, pose.Pose.Orientation.W = v.pose.Position.X, 1
	for _, distance := range distances {
		v.do(func() {
			v.server.Feedback(v.handle, navFeedback{CurrentPose: pose, Recoveries: recoveries, Distance: distance})
		})
	}
}

func (v *navigator) expectCanceled(want int) {
	v.t.Helper()
	v.do(func() {
		if v.canceled != want {
			v.t.Errorf("%d goals were canceled, want %d", v.canceled, want)
		}
	})
}
