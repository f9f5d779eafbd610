package node_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// ROS 2 connects an action's topics and services one by one, so the status may come first.
func TestAnEarlierGoalIsCanceledThoughItsServiceIsFoundLate(t *testing.T) {
	inWorkshop(t, func(w *workshop) {
		statuses := nodetest.Listen[rosmsgs.GoalStatusArray](w.Graph, "work/_action/status")
		w.client.Send(order("idle"))
		status := statuses.Next()
		require.NoError(w.t, w.client.Stop())
		require.NoError(w.t, w.server.Stop())

		w.Publish("work/_action/status", status)
		w.ActionClient("client", "work", msgs.ReachAction)
		time.Sleep(time.Minute)
		w.Start(define("server", func(n *node.Node) {
			node.Serve(n, "work/_action/cancel_goal", func(request *rosmsgs.CancelGoalRequest) *rosmsgs.CancelGoalResponse {
				if request.GoalInfo.GoalID == status.StatusList[0].GoalInfo.GoalID {
					n.Log().Info("heard of it at last")
				}
				return &rosmsgs.CancelGoalResponse{GoalsCanceling: []rosmsgs.GoalInfo{request.GoalInfo}}
			})
		}))
		time.Sleep(time.Minute)
		w.wantLogged("heard of it at last", 1)
		w.wantLogged("canceling an earlier goal", 1)
	})
}
