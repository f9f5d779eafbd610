package node_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

type reachServer = node.ActionServer[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback]

// worker serves the action "work", and does what each goal's first feature says.
// It logs each goal that it begins, and each that it is asked to cancel.
var worker = node.Definition{Name: "worker", Setup: func(n *node.Node) error {
	var server *reachServer
	orders := map[node.GoalHandle]string{}
	server = node.ServeAction[msgs.ReachGoal, msgs.ReachResult, msgs.ReachFeedback](n, "work", node.Action[msgs.ReachGoal]{
		Check: func(goal *msgs.ReachGoal) error {
			if goal.Features[0] == "dawdle" {
				time.Sleep(8 * time.Second)
			}
			if goal.Features[0] == "reject" {
				return errors.New("as ordered")
			}
			return nil
		},
		Begin: func(handle node.GoalHandle, goal *msgs.ReachGoal) {
			orders[handle] = goal.Features[0]
			n.Log().Info("began " + goal.Features[0])
			switch goal.Features[0] {
			case "succeed":
				n.After(time.Second, func() { server.Feedback(handle, msgs.ReachFeedback{Moves: 1}) })
				n.After(time.Minute, func() { server.Succeed(handle, msgs.ReachResult{Moves: 2}) })
			case "abort":
				server.Abort(handle, msgs.ReachResult{Moves: 2})
			}
		},
		Cancel: func(handle node.GoalHandle) {
			n.Log().Info("canceling " + orders[handle])
			if orders[handle] != "hang" {
				server.Canceled(handle, msgs.ReachResult{Moves: 2})
			}
		},
	})
	return nil
}}

type workshop struct {
	*nodetest.Graph
	t      *testing.T
	server *nodetest.Running
	client *nodetest.ActionClient
}

func inWorkshop(t *testing.T, test func(*workshop)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		test(&workshop{Graph: g, t: t, server: g.Start(worker), client: g.ActionClient("client", "work", msgs.ReachAction)})
	})
}

func order(text string) cdr.Fields { return cdr.Fields{"features": []any{text}} }

func (w *workshop) wantEnd(goal *nodetest.Goal, want error) {
	w.t.Helper()
	synctest.Wait()
	ended, result, err := goal.End()
	hasResult := want == nil || errors.Is(want, node.ErrAborted) || errors.Is(want, node.ErrCanceled)
	if !ended || !errors.Is(err, want) || hasResult != (result["moves"] == uint64(2)) {
		w.t.Errorf("ended: %v, with %v and %v; want %v", ended, result, err, want)
	}
}

func (w *workshop) wantLogged(text string, times int) {
	w.t.Helper()
	synctest.Wait()
	if got := strings.Count(w.Logs(), text); got != times {
		w.t.Errorf("%q is logged %d times, want %d", text, got, times)
	}
}

func TestEachEndOfAGoalReachesItsClient(t *testing.T) {
	inWorkshop(t, func(w *workshop) {
		goal := w.client.Send(order("succeed"))
		time.Sleep(time.Minute)
		w.wantEnd(goal, nil)
		if feedback := goal.Feedback(); len(feedback) != 1 || feedback[0]["moves"] != uint64(1) {
			w.t.Errorf("the feedback is %v", feedback)
		}
		w.wantEnd(w.client.Send(order("abort")), node.ErrAborted)
		w.wantEnd(w.client.Send(order("reject")), node.ErrRejected)
		goal = w.client.Send(order("idle"))
		w.client.Cancel()
		w.wantEnd(goal, node.ErrCanceled)
		goal = w.client.Send(order("hang"))
		w.client.Cancel()
		time.Sleep(5 * time.Second)
		w.wantEnd(goal, node.ErrNoAnswer)
	})
}

func TestAServerThatLeavesOrRestartsGetsNoGoalTwice(t *testing.T) {
	for _, want := range []error{node.ErrServerLeft, node.ErrGoalLost} {
		inWorkshop(t, func(w *workshop) {
			goal := w.client.Send(order("idle"))
			synctest.Wait()
			require.NoError(w.t, w.server.Stop())
			if errors.Is(want, node.ErrGoalLost) {
				w.Start(worker)
			}
			time.Sleep(2 * time.Second)
			if errors.Is(want, node.ErrGoalLost) {
				time.Sleep(time.Second) // in which a status might yet say that the goal has ended
			}
			w.wantEnd(goal, want)
			w.wantLogged("began idle", 1)
		})
	}
}

func TestAGoalThatIsAcceptedTooLateIsCanceled(t *testing.T) {
	inWorkshop(t, func(w *workshop) {
		goal := w.client.Send(order("dawdle"))
		time.Sleep(5 * time.Second)
		w.wantEnd(goal, node.ErrNoAnswer)
		time.Sleep(5 * time.Second)
		w.wantLogged("canceling dawdle", 1)
	})
}

func TestAClientThatStopsCancelsItsOwnGoalOnly(t *testing.T) {
	inWorkshop(t, func(w *workshop) {
		w.client.Send(order("idle"))
		w.ActionClient("other", "work", msgs.ReachAction).Send(order("wait"))
		synctest.Wait()
		w.wantLogged("canceling", 0)
		require.NoError(w.t, w.client.Stop())
		w.wantLogged("canceling idle", 1)
		w.wantLogged("canceling wait", 0)
	})
}

func TestRequestsToCancelAreReadAsInROS2(t *testing.T) {
	const none, unknown, ended = 0, rosmsgs.CancelGoalResponseErrorUnknownGoalID, rosmsgs.CancelGoalResponseErrorGoalTerminated
	// Goal 0 has ended, and goals 1 to 3 are under way. -1 names nothing.
	for _, c := range []struct {
		id, stamp int
		code      int8
		want      string
	}{
		{-1, -1, none, "123"}, {2, -1, none, "2"}, {-1, 2, none, "12"}, {3, 1, none, "13"}, {0, -1, ended, ""}, {4, -1, unknown, ""},
	} {
		inWorkshop(t, func(w *workshop) {
			statuses := nodetest.Listen[rosmsgs.GoalStatusArray](w.Graph, "work/_action/status")
			for i, text := range []string{"abort", "idle", "idle", "idle"} {
				w.ActionClient(fmt.Sprint("client", i), "work", msgs.ReachAction).Send(order(text))
				time.Sleep(time.Second)
			}
			all := statuses.Drain()
			goals := all[len(all)-1].StatusList
			goals = append(goals, rosmsgs.GoalStatus{GoalInfo: rosmsgs.GoalInfo{GoalID: rosmsgs.UUID{UUID: [16]byte{1}}}})
			var request rosmsgs.CancelGoalRequest
			if c.id >= 0 {
				request.GoalInfo.GoalID = goals[c.id].GoalInfo.GoalID
			}
			if c.stamp >= 0 {
				request.GoalInfo.Stamp = goals[c.stamp].GoalInfo.Stamp
			}
			var response rosmsgs.CancelGoalResponse
			w.Call("work/_action/cancel_goal", &request, &response)
			got := ""
			for _, info := range response.GoalsCanceling {
				got += fmt.Sprint(info.Stamp.Sec - goals[0].GoalInfo.Stamp.Sec)
			}
			if got != c.want || response.ReturnCode != c.code {
				w.t.Errorf("%+v: got goals %q and the code %d", c, got, response.ReturnCode)
			}
		})
	}
}

func TestAServerKeepsOnlyItsLatestResults(t *testing.T) {
	inWorkshop(t, func(w *workshop) {
		statuses := nodetest.Listen[rosmsgs.GoalStatusArray](w.Graph, "work/_action/status")
		for range 100 {
			w.wantEnd(w.client.Send(order("abort")), node.ErrAborted)
		}
		if all := statuses.Drain(); len(all[len(all)-1].StatusList) != 32 {
			w.t.Errorf("it keeps %d", len(all[len(all)-1].StatusList))
		}
	})
}
