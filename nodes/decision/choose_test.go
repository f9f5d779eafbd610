package decision

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

func (r *rig) startPlanner(choose func(*msgs.ChooseRequest) *msgs.ChooseResponse) *nodetest.Running {
	return r.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
		protocol.ServeChoose(n, choose)
		node.Serve(n, protocol.ListLabels, func(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse { return &msgs.ListLabelsResponse{} })
		return nil
	}})
}

// goTo plans one move, which is named after the goal and is among no situation's predictions.
func goTo(request *msgs.ChooseRequest) *msgs.ChooseResponse {
	move := leadsTo("go("+request.Goal[0]+")", request.Goal...)
	return &msgs.ChooseResponse{Success: true, Mode: "planning", Prediction: move, Status: "following", Moves: []msgs.Prediction{move}}
}

func TestAGoalIsTakenAtOnceDuringASearchWhoseAnswerIsThenDropped(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse {
			time.Sleep(700 * time.Millisecond)
			return goTo(request)
		})
		r.wantMove(corridor(0, 0), "")
		_, goal := r.reach("client", "p2") // no time passes
		assert.Len(t, goal.Feedback(), 1)
		time.Sleep(time.Minute)
		r.wantPlans("0 [p1] pending", "0 [p2] pending", "0 [p2] following go(p2)>p2")
		moves := r.activities.Drain()
		require.Len(t, moves, 1)
		assert.Equal(t, []string{"go(p2)", "Move"}, moves[0].Features)
	}, "goal:=p1")
}

func TestALongSearchIsAwaitedAndItsRequestRepeatedAsItWas(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		requests := make(chan *msgs.ChooseRequest, 64)
		r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse {
			if requests <- request; len(requests) == 1 {
				time.Sleep(20500 * time.Millisecond)
			}
			return goTo(request)
		})
		r.wantMove(corridor(0, 0), "")
		time.Sleep(20600 * time.Millisecond)
		r.wantModes("planning")
		r.wantLog("waiting for the memory's predictions: call /semantic_memory/choose")
		require.Greater(t, len(requests), 1)
		assert.Equal(t, <-requests, <-requests)
	}, "goal:=p1")
}

func TestAPlannerThatRestartsOrGivesWayIsAskedAgain(t *testing.T) {
	for want, successor := range map[string]func(*rig){
		"go(p2)": func(r *rig) { r.startPlanner(goTo) },
		"On":     func(r *rig) { r.startMemory(func() {}) },
	} {
		withRig(t, func(t *testing.T, r *rig) {
			first := r.startPlanner(goTo)
			r.wantMove(corridor(0, 0), "go(p2)")
			require.NoError(t, first.Stop())
			r.wantMove(corridor(1, 1), "")
			time.Sleep(time.Minute)
			successor(r)
			r.Publish(protocol.Situation, corridor(1, 1)) // as the motor node repeats
			assert.Equal(t, want, r.activities.Next().Features[0])
		}, "goal:=p2")
	}
}

func TestAStepWithNoSearchNeedsNoPlanner(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startPlanner(func(*msgs.ChooseRequest) *msgs.ChooseResponse { return &msgs.ChooseResponse{Message: "asked"} })
		r.wantMove(fork(1, 0), "Good")
	}, "exploration_share:=0")
}

func TestARequestTellsOfANewEpisodeGoalOrPolicy(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		requests := make(chan *msgs.ChooseRequest, 8)
		r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse {
			requests <- request
			return goTo(request)
		})
		r.answers(corridor(0, 0))
		r.Publish(protocol.Proprioception, &msgs.MotorActivity{Run: 1, Step: 1, Result: msgs.MotorActivityInterrupted})
		r.setGoal("p2")
		require.NoError(t, nodetest.Set(r.Graph, "decision", "search_limit", 7))
		r.answers(corridor(1, 0))
		first, second := <-requests, <-requests
		assert.Equal(t, []uint64{9, 1, 2}, []uint64{first.Seed, first.Step, second.Step})
		assert.NotEqual(t, first.Episode, second.Episode)
		assert.NotEqual(t, first.GoalSerial, second.GoalSerial)
		assert.Contains(t, second.Policy, `"search_limit":7`)
	}, "goal:=p2", "seed:=9")
}

func TestASearchThatIsCutShortSaysSoEverywhere(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		diagnostics := nodetest.Listen[rosmsgs.DiagnosticArray](r.Graph, protocol.Diagnostics)
		r.startPlanner(func(*msgs.ChooseRequest) *msgs.ChooseResponse {
			return &msgs.ChooseResponse{Success: true, Mode: "exploration", Prediction: leadsTo("On"), Status: "cut_short", Warnings: []string{"mind the gap"}}
		})
		_, goal := r.reach("client", "p9")
		r.wantMove(corridor(0, 0), "On")
		r.wantPlans("0 [] none", "0 [p9] pending", "0 [p9] cut_short")
		assert.Equal(t, "cut_short", goal.Feedback()[1]["status"])
		r.wantLog("the search for the goal [p9] was cut short; a greater search_limit")
		r.wantLog("mind the gap")
		search := diagnostics.Next().Status[1]
		assert.EqualValues(t, rosmsgs.DiagnosticStatusWarn, search.Level)
		assert.Contains(t, search.Message, "search_limit")
	})
}

func TestTheAgentWaitsWhileThePlannerMakesNoSense(t *testing.T) {
	for cause, spoil := range map[string]func(*msgs.ChooseResponse){
		"out of order":      func(m *msgs.ChooseResponse) { *m = msgs.ChooseResponse{Message: "out of order"} },
		"names no activity": func(m *msgs.ChooseResponse) { m.Prediction.MotorFeatures = nil },
		"but 0 confidences": func(m *msgs.ChooseResponse) { m.Moves[0].Confidences = nil },
		"is no status":      func(m *msgs.ChooseResponse) { m.Status = "none" },
	} {
		withRig(t, func(_ *testing.T, r *rig) {
			mended := time.Now().Add(5 * time.Second)
			r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse {
				response := goTo(request)
				if time.Now().Before(mended) {
					spoil(response)
				}
				return response
			})
			r.wantMove(corridor(0, 0), "")
			time.Sleep(6 * time.Second)
			synctest.Wait()
			r.wantLog(cause)
			r.wantModes("planning")
		}, "goal:=p9")
	}
}
