package node_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

// A robot may arrive while its decision node restarts, and the new node then ends the goal at once.
func TestAResumedGoalsResultReachesAClientThatIsFoundLate(t *testing.T) {
	for _, endsAfter := range []time.Duration{time.Millisecond, time.Minute} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			port, err := g.Bus.Join("/", "client")
			require.NoError(t, err)
			var callers []transport.Caller
			require.NoError(t, port.Serve(transport.Service{
				Name: "/earlier", Type: rosmsgs.TriggerService, NewRequest: func() transport.Message { return new(rosmsgs.TriggerRequest) },
				Defer: func(_ transport.Message, from transport.Caller) { callers = append(callers, from) },
			}))
			client, err := port.Connect("/earlier", rosmsgs.TriggerService)
			require.NoError(t, err)
			_, err = client.Send(new(rosmsgs.TriggerRequest))
			require.NoError(t, err)
			require.NoError(t, port.Spin(0))

			g.Start(define("server", func(n *node.Node) {
				server := node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](n, "work", node.Action[msgs.ReachGoal]{})
				goal := server.Resume(node.SavedGoal{Callers: callers})
				n.After(endsAfter, func() { server.Succeed(goal, msgs.ReachResult{}) })
			}))
			time.Sleep(5 * time.Second) // in which replies are lost
			results := 0
			client.Listen(transport.Replies{
				New:    func() transport.Message { return &transport.Serialized{Type: msgs.ReachAction + "_GetResult_Response"} },
				Handle: func(int64, transport.Message) { results++ },
			})
			time.Sleep(time.Hour)
			require.NoError(t, port.Spin(0))
			require.Equal(t, 1, results, "results of a goal that ends after %v", endsAfter)
		})
	}
}
