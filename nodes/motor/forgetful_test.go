package motor_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// The messages of an action's two services, for its goal or result T.
type (
	goalRequest[T any] struct {
		ID   rosmsgs.UUID
		Goal T
	}
	goalResponse[T any] struct {
		Accepted bool
		Stamp    msgs.Time
	}
	resultRequest[T any]  struct{ ID rosmsgs.UUID }
	resultResponse[T any] struct {
		Status int8
		Result T
	}
)

func (*goalRequest[T]) ROSType() string    { return actionOf[T]() + "_SendGoal_Request" }
func (*goalResponse[T]) ROSType() string   { return actionOf[T]() + "_SendGoal_Response" }
func (*resultRequest[T]) ROSType() string  { return actionOf[T]() + "_GetResult_Request" }
func (*resultResponse[T]) ROSType() string { return actionOf[T]() + "_GetResult_Response" }

func actionOf[T any]() string { return rosidl.InterfaceOf(any(new(T)).(transport.Message).ROSType()) }

// forgetful is a server whose result_timeout is 0, as rclpy and rclcpp have them: each goal ends at once, and is
// gone before its result is asked for. The status that says how it ended may come before that answer, or after it.
func forgetful[Goal, Result any](action string, status int8, statusLag time.Duration) node.Definition {
	return node.Definition{Name: "forgetful", Setup: func(n *node.Node) error {
		statuses := node.Advertise[*rosmsgs.GoalStatusArray](n, action+"/_action/status", node.QoS{Depth: 1, TransientLocal: true})
		node.Serve(n, action+"/_action/send_goal", func(request *goalRequest[Goal]) *goalResponse[Goal] {
			n.Log().Info("request")
			ended := func() {
				statuses.Publish(&rosmsgs.GoalStatusArray{StatusList: []rosmsgs.GoalStatus{{GoalInfo: rosmsgs.GoalInfo{GoalID: request.ID}, Status: status}}})
			}
			if statusLag == 0 {
				ended()
			} else {
				n.AfterWall(statusLag, ended)
			}
			return &goalResponse[Goal]{Accepted: true}
		})
		node.Serve(n, action+"/_action/get_result", func(*resultRequest[Result]) *resultResponse[Result] {
			return &resultResponse[Result]{Status: rosmsgs.GoalStatusStatusUnknown}
		})
		node.Serve(n, action+"/_action/cancel_goal", func(*rosmsgs.CancelGoalRequest) *rosmsgs.CancelGoalResponse {
			return &rosmsgs.CancelGoalResponse{ReturnCode: rosmsgs.CancelGoalResponseErrorUnknownGoalID}
		})
		return nil
	}}
}

const (
	succeeded, aborted = rosmsgs.GoalStatusStatusSucceeded, rosmsgs.GoalStatusStatusAborted
	keptNoResult       = "did not keep the goal's result"
)

func TestASkillsServerNeedKeepNoResultThatIsNotRead(t *testing.T) {
	for _, c := range []struct {
		status          int8
		failure         string
		want            uint8
		wantDiagnostics string
	}{
		{succeeded, "aborted", msgs.MotorActivityDone, ""},
		{aborted, "aborted", msgs.MotorActivityFailed, ""},
		{aborted, "[aborted, moves > 3]", msgs.MotorActivityFailed, ""},
		{succeeded, "[aborted, moves > 3]", msgs.MotorActivityInterrupted, keptNoResult},
		{aborted, "moves > 3", msgs.MotorActivityInterrupted, keptNoResult},
		{rosmsgs.GoalStatusStatusCanceled, "aborted", msgs.MotorActivityInterrupted, "ended the goal as canceled"},
		{rosmsgs.GoalStatusStatusExecuting, "aborted", msgs.MotorActivityInterrupted, "no longer knows the goal"},
	} {
		for _, lag := range []time.Duration{0, 300 * time.Millisecond} {
			t.Run(fmt.Sprint(c.status, c.failure, lag), func(t *testing.T) {
				withRobot(t, append(skill(asAction, "failure:="+c.failure), "base:=none"), func(_ *testing.T, r *robot) {
					r.Start(forgetful[msgs.ReachGoal, msgs.ReachResult]("work", c.status, lag))
					r.arm()
					r.choose("do")
					r.expect(1, c.want, home)
					if c.wantDiagnostics != "" {
						r.expectStatus("skill do", warning, "/work "+c.wantDiagnostics)
					}
					r.expectLogged("[forgetful]: request", 1)
				})
			})
		}
	}
}

func TestNav2NeedKeepNoResultOfAGoalThatSucceeds(t *testing.T) {
	nodetest.Install(t, nav2Messages)
	for status, want := range map[int8]uint8{succeeded: msgs.MotorActivityDone, aborted: msgs.MotorActivityInterrupted} {
		withRobot(t, []string{"base:=nav2"}, func(_ *testing.T, r *robot) {
			r.Start(forgetful[navGoal, navResult]("navigate_to_pose", status, 300*time.Millisecond))
			r.arm()
			r.choose("E")
			r.until("a goal", func() bool { return strings.Contains(r.Logs(), "[forgetful]: request") })
			if status == succeeded {
				r.pose.Position = east
			}
			r.expect(1, want, r.pose.Position)
			if status == aborted { // only the lost code would tell an obstacle from a fault
				r.expectStatus("nav2", warning, "/navigate_to_pose "+keptNoResult)
			}
		})
	}
}
