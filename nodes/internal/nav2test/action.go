package nav2test

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// Goal is that of nav2_msgs/action/NavigateToPose.
type Goal struct {
	Pose         rosmsgs.PoseStamped
	BehaviorTree string
}

// Result is that of Jazzy and later.
type Result struct {
	ErrorCode uint16
	ErrorMsg  string
}

type humbleResult struct{ Empty uint8 }

// Feedback is that of Humble, Jazzy and Kilted.
type Feedback struct {
	CurrentPose        rosmsgs.PoseStamped
	Elapsed, Remaining rosmsgs.Duration
	Recoveries         int16
	Distance           float32
}

// ROSType names the message.
func (*Goal) ROSType() string { return "nav2_msgs/action/NavigateToPose_Goal" }

// ROSType names the message.
func (*Result) ROSType() string { return "nav2_msgs/action/NavigateToPose_Result" }

func (*humbleResult) ROSType() string { return new(Result).ROSType() }

// ROSType names the message.
func (*Feedback) ROSType() string { return "nav2_msgs/action/NavigateToPose_Feedback" }

// action is the server, whichever result its release has.
type action struct {
	feedback                 func(node.GoalHandle, Feedback)
	succeed, abort, canceled func(goal node.GoalHandle, code uint16)
}

func serve[R any](n *node.Node, handlers node.Action[Goal], result func(code uint16) R) action {
	server := node.ServeAction[Goal, R, Feedback](n, "navigate_to_pose", handlers)
	with := func(end func(node.GoalHandle, R)) func(node.GoalHandle, uint16) {
		return func(goal node.GoalHandle, code uint16) { end(goal, result(code)) }
	}
	return action{server.Feedback, with(server.Succeed), with(server.Abort), with(server.Canceled)}
}
