//go:build ros2

package skills

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestThreeSkillsAreChainedToAGoalThatOutlivesTheDecisionNode(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	house := u.Python("testdata/house.py")
	run := func(name string) *rostest.Process {
		return u.Start(rostest.Binary(t), "run", name, "--ros-args", "--params-file", "testdata/house.yaml")
	}
	for _, name := range []string{"perception", "semantic_memory", "motor"} {
		run(name)
	}
	decision := run("decision")
	u.Arm(true)

	// The house has four situations, and each has three skills to try.
	tried := map[string]bool{}
	u.Until("every skill to be tried everywhere", func() bool {
		for _, e := range u.experiences {
			tried[fmt.Sprint(e.Before, e.Activity)] = true
		}
		return len(tried) >= 12
	})
	t.Logf("it had tried everything after %d moves", len(u.experiences))
	u.wantEnd(u.reach("Dark"), `succeeded after [01] moves: reached the goal \[Dark\]`)
	for situation, want := range map[string]string{"Dark": "door dock", "Power": "dock", "Open Power": ""} {
		var response msgs.PredictResponse
		u.Call(protocol.Predict, &msgs.PredictRequest{Features: strings.Fields(situation)}, &response)
		var failing []string
		for _, prediction := range response.Predictions {
			if prediction.Fails {
				failing = append(failing, prediction.MotorFeatures[0])
			}
		}
		if len(response.Predictions) != 3 || strings.Join(failing, " ") != want {
			t.Errorf("in [%s] it expects %q to fail, want %q", situation, failing, want)
		}
	}

	u.Arm(false)
	before := len(printed(house, "did"))
	u.wantEnd(u.reach("Open", "cancel"), "canceled after 0 moves: the goal was canceled")
	client := u.reach("Open")
	u.awaitCaller("Open")
	decision.Stop()
	u.wantEnd(client, "aborted after 0 moves: the decision node was stopped")

	decision = run("decision")
	client = u.reach("Docked")
	client.Await("feedback")
	u.awaitCaller("Docked")
	decision.Kill()
	run("decision").Await("going on with the goal [Docked]")
	// Feedback and a result are lost unless the new node has found the client. One more may be the old node's.
	heard := len(printed(client, "feedback"))
	u.Until("the new node's feedback", func() bool { return len(printed(client, "feedback")) > heard+1 })
	u.Arm(true)
	u.wantEnd(client, `succeeded after 3 moves: reached the goal \[Docked\]`)
	client.Await("feedback following door dock")
	if did := printed(house, "did")[before:]; !slices.Equal(did, []string{"switch", "door", "dock"}) {
		t.Errorf("from the dark to the dock it did %q", did)
	}
}

// awaitCaller waits until the decision node has a client's request for a goal's result, and the motor node a copy of it.
func (u *user) awaitCaller(goal string) {
	u.t.Helper()
	var latest string
	rostest.Listen(u.Probe, protocol.GoalBackup, protocol.Latched, func(m *rosmsgs.String) { latest = m.Data })
	u.Until("the request for the result of "+goal, func() bool { return strings.Contains(latest, goal) && strings.Contains(latest, `"Client"`) })
}
