//go:build ros2

package ros2

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// The requests and responses of the action Reach.
type (
	reachRequest struct {
		GoalID rosmsgs.UUID
		Goal   msgs.ReachGoal
	}
	reachResponse struct {
		Accepted bool
		Stamp    msgs.Time
	}
	resultRequest  struct{ GoalID rosmsgs.UUID }
	resultResponse struct {
		Status int8
		Result msgs.ReachResult
	}
)

func (*reachRequest) ROSType() string   { return msgs.ReachAction + "_SendGoal_Request" }
func (*reachResponse) ROSType() string  { return msgs.ReachAction + "_SendGoal_Response" }
func (*resultRequest) ROSType() string  { return msgs.ReachAction + "_GetResult_Request" }
func (*resultResponse) ROSType() string { return msgs.ReachAction + "_GetResult_Response" }

// sendGoal returns once the server has answered. A repeat is rejected, but the goal stands.
func (p *probe) sendGoal(features ...string) rosmsgs.UUID {
	request := &reachRequest{Goal: msgs.ReachGoal{Features: features}}
	_, _ = rand.Read(request.GoalID.UUID[:]) // it never fails
	call[reachResponse](p, protocol.Reach+"/_action/send_goal", request)
	return request.GoalID
}

func (p *probe) reach(features ...string) msgs.ReachResult {
	return call[resultResponse](p, protocol.Reach+"/_action/get_result", &resultRequest{p.sendGoal(features...)}).Result
}

func TestAToldRobotMovesOnlyByPlansThatItsGuardsAllowAlsoAfterSIGKILL(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	commands, choices := listen[msgs.ActuatorCommand](p, protocol.ActuatorCommand), listen[msgs.Choice](p, protocol.Choice)
	var backup string
	rostest.Listen(p.Probe, protocol.GoalBackup, protocol.Latched, func(m *rosmsgs.String) { backup = m.Data })
	parameters := map[string][]string{
		"gridworld":       {"world:=house", "chores:=false"},
		"semantic_memory": {"plasticity:=evidence", `activities:=["go(?is_place)", "open"]`},
		"decision":        {"explore:=false"},
	}
	started := processes{}
	for _, name := range five {
		started[name] = p.Start(rostest.Binary(t), runArguments(name, parameters[name]...)...)
	}
	assert.Equal(t, string(snnagent.Waiting), choices.await(1)[0].Mode)

	told := call[msgs.TellResponse](p, protocol.Tell, &msgs.TellRequest{Laws: []string{"[at(?y), next_to(?y,?x)] + go(?x) -> [at(?x), not at(?y)]"}})
	require.True(t, told.Success, told.Message)
	plan := call[msgs.FindPlanResponse](p, protocol.FindPlan, &msgs.FindPlanRequest{Goal: []string{"at(larder)"}})
	require.Equal(t, []string{"go(kitchen)", "go(larder)"}, plan.Activities, plan.Message)

	guard := &rosmsgs.SetParametersRequest{Parameters: []rosmsgs.Parameter{node.Parameter("never", []string{"[] + go(kitchen)"})}}
	require.True(t, call[rosmsgs.SetParametersResponse](p, "decision/set_parameters", guard).Results[0].Successful)
	p.Until("the guard's copy", func() bool { return strings.Contains(backup, "kitchen") })
	started["decision"].Kill()
	started["decision"] = p.Start(rostest.Binary(t), runArguments("decision", parameters["decision"]...)...)
	choices.await(len(choices.messages) + 1)

	assert.EqualValues(t, msgs.ReachResultNoPlan, p.reach("at(larder)").Outcome)
	assert.Contains(t, p.reach("at(dsk)").Message, `no object "dsk"; did you mean "desk"`)
	assert.Equal(t, msgs.ReachResult{Outcome: msgs.ReachResultReached, Message: "reached the goal [at(desk)]", Moves: 2}, p.reach("at(desk)"))
	var moves []string
	p.Until("the last move", func() bool {
		return len(commands.messages) > 0 && commands.messages[len(commands.messages)-1].Step == 2
	})
	for _, command := range commands.messages {
		if command.Step > 0 {
			moves = append(moves, command.Activity)
		}
	}
	assert.Equal(t, []string{"go(study)", "go(desk)"}, slices.Compact(moves))
	started.stop()
}

// The time that decision/reach takes to accept a goal, which comes as a search of 500 situations for another has begun.
// Each case is a service by which a memory node lets the decision node plan.
func BenchmarkROS2Accept(b *testing.B) {
	for service, hidden := range map[string][]string{
		"choose": nil, "imagine": {protocol.PlannerSign}, "predict": {protocol.PlannerSign, protocol.MemoryInfo},
	} {
		b.Run(service, func(b *testing.B) {
			var remaps []string
			for i, name := range hidden {
				remaps = append(remaps, "-r", fmt.Sprint(name, ":=nowhere", i))
			}
			h := &hall{width: 25, height: 20}
			s := newShuttle(b, h, h.teach(b, snnagent.Evidence), remaps...)
			var announced uint64
			rostest.Listen(s.Probe, protocol.Situation, protocol.Latched, func(m *msgs.Situation) { announced = m.Step })
			nowhere := []string{"col=0", "col=1"}
			s.sendGoal(nowhere...)
			var times []time.Duration
			for b.Loop() {
				s.step(func() {
					s.Until("the search", func() bool { return announced == s.last.Step })
					start := time.Now()
					s.sendGoal(nowhere...)
					times = append(times, time.Since(start))
				})
			}
			reportTimes(b, times)
		})
	}
}
