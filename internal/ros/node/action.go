package node

import (
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// An action is three services and two topics under its name, as in rcl_action.
// So it needs nothing of its own from a transport.
const (
	sendGoalService = "/_action/send_goal"
	cancelService   = "/_action/cancel_goal"
	resultService   = "/_action/get_result"
	feedbackTopic   = "/_action/feedback"
	statusTopic     = "/_action/status"
)

// rcl_action's defaults.
var (
	feedbackQoS = QoS{Depth: 10}
	statusQoS   = QoS{Depth: 1, TransientLocal: true}
)

// The states of a goal.
const (
	goalUnknown   = rosmsgs.GoalStatusStatusUnknown
	goalAccepted  = rosmsgs.GoalStatusStatusAccepted
	goalExecuting = rosmsgs.GoalStatusStatusExecuting
	goalCanceling = rosmsgs.GoalStatusStatusCanceling
	goalSucceeded = rosmsgs.GoalStatusStatusSucceeded
	goalCanceled  = rosmsgs.GoalStatusStatusCanceled
	goalAborted   = rosmsgs.GoalStatusStatusAborted
)

// These wrap the generated goal, result or feedback T for the wire.
type (
	goalRequest[T any] struct {
		GoalID rosmsgs.UUID
		Goal   T
	}
	goalResponse[T any] struct {
		Accepted bool
		Stamp    msgs.Time
	}
	resultRequest[T any]  struct{ GoalID rosmsgs.UUID }
	resultResponse[T any] struct {
		Status int8
		Result T
	}
	feedbackMessage[T any] struct {
		GoalID   rosmsgs.UUID
		Feedback T
	}
)

func (*goalRequest[T]) ROSType() string     { return actionOf[T]() + "_SendGoal_Request" }
func (*goalResponse[T]) ROSType() string    { return actionOf[T]() + "_SendGoal_Response" }
func (*resultRequest[T]) ROSType() string   { return actionOf[T]() + "_GetResult_Request" }
func (*resultResponse[T]) ROSType() string  { return actionOf[T]() + "_GetResult_Response" }
func (*feedbackMessage[T]) ROSType() string { return actionOf[T]() + "_FeedbackMessage" }

func actionOf[T any]() string {
	return rosidl.InterfaceOf(any((*T)(nil)).(transport.Message).ROSType())
}
