package decision

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// corridor is a place in an endless row of them, p0, p1 and so on.
func corridor(step uint64, place int) *msgs.Situation {
	return &msgs.Situation{Run: 1, Step: step, Features: []string{fmt.Sprint("p", place)}, Predictions: []msgs.Prediction{
		leadsTo("Back", fmt.Sprint("p", max(place-1, 0))), leadsTo("On", fmt.Sprint("p", place+1)),
	}}
}

// startMemory serves predictions for the corridor, each after a call of before.
func (r *rig) startMemory(before func()) *nodetest.Running {
	return r.serve(func(request *msgs.PredictRequest) *msgs.PredictResponse {
		before()
		place, err := strconv.Atoi(request.Features[0][1:])
		return &msgs.PredictResponse{Success: err == nil, Predictions: corridor(0, place).Predictions}
	})
}

func (r *rig) serve(predict func(*msgs.PredictRequest) *msgs.PredictResponse) *nodetest.Running {
	return r.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
		node.Serve(n, protocol.Predict, predict)
		node.Serve(n, protocol.ListLabels, func(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse { return &msgs.ListLabelsResponse{} })
		return nil
	}})
}

func (r *rig) setGoal(features ...string) {
	r.t.Helper()
	var response msgs.SetGoalResponse
	r.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: features}, &response)
	if !response.Success {
		r.t.Fatal(response.Message)
	}
}

// wantPlans compares the unread plans, each as "step [goal] status On>p1 On>p2".
func (r *rig) wantPlans(want ...string) {
	r.t.Helper()
	synctest.Wait()
	var got []string
	for _, plan := range r.plans.Drain() {
		text := fmt.Sprint(plan.Step, " ", plan.Goal, " ", plan.Status)
		for _, move := range plan.Moves {
			text += " " + move.MotorFeatures[0] + ">" + strings.Join(move.Features, ",")
		}
		got = append(got, text)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("the plans are %q, want %q", got, want)
	}
}

func (r *rig) wantModes(want ...string) {
	r.t.Helper()
	synctest.Wait()
	var got []string
	for _, choice := range r.choices.Drain() {
		got = append(got, choice.Mode)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("the modes are %q, want %q", got, want)
	}
}

// wantPrompt checks that the node serves its callers at once, whenever they come.
func (r *rig) wantPrompt() {
	r.t.Helper()
	for range 5 {
		time.Sleep(130 * time.Millisecond)
		start := time.Now()
		r.Call("decision/list_parameters", &rosmsgs.ListParametersRequest{}, &rosmsgs.ListParametersResponse{})
		if took := time.Since(start); took > 0 {
			r.t.Errorf("a call took %v", took)
		}
	}
}

func TestAGoalFromStartToEnd(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startMemory(func() {})
		for step, place := range []int{0, 1, 0, 1, 2, 1} { // the second move slips back
			r.answers(corridor(uint64(step), place))
		}
		r.wantPlans("0 [p2] pending", "0 [p2] following On>p1 On>p2", "1 [p2] following On>p2",
			"2 [p2] following On>p1 On>p2", "3 [p2] following On>p2", "4 [p2] reached")
		r.wantModes("planning", "planning", "planning", "planning", "exploitation", "exploitation")
		r.wantLog("reached the goal [p2] step=4")
	}, "goal:=p2", "exploration_share:=0")
}

func TestTheGoalParameterTakesTextOrAList(t *testing.T) {
	for value, want := range map[string]string{
		"'#12'": "0 [#12] pending", "Sound, OK": "0 [OK Sound] pending", `["N", "OK"]`: "0 [N OK] pending", "''": "0 [] none",
		`shelf\, top, OK`: "0 [OK shelf, top] pending", `['shelf\, top']`: "0 [shelf, top] pending",
	} {
		withRig(t, func(_ *testing.T, r *rig) { r.wantPlans(want) }, "goal:="+value)
	}
}

func TestTheServiceSetsAndClearsAGoal(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.startMemory(func() {})
		r.answers(corridor(0, 5))
		r.setGoal("p4")
		var refusal msgs.SetGoalResponse
		r.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: []string{""}}, &refusal)
		if refusal.Success || !strings.Contains(refusal.Message, "empty") {
			t.Errorf("an empty label got %+v", refusal)
		}
		r.answers(corridor(1, 6))
		r.setGoal()
		r.answers(corridor(2, 5))
		r.wantPlans("0 [] none", "0 [p4] pending", "1 [p4] following Back>p5 Back>p4", "1 [] none")
		r.wantModes("exploitation", "planning", "exploitation")
	}, "exploration_share:=0")
}

func TestALateSubscriberGetsThePlan(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.startMemory(func() {})
		r.answers(corridor(0, 0))
		plans := make(chan *msgs.Plan, 8)
		r.Start(node.Definition{Name: "late", Setup: func(n *node.Node) error {
			node.Subscribe(n, protocol.Plan, protocol.Latched, func(plan *msgs.Plan) { plans <- plan })
			return nil
		}})
		if plan := <-plans; len(plan.Moves) != 3 || plan.Run != 1 || !slices.Equal(plan.Moves[2].MotorFeatures, []string{"On", "Move"}) {
			t.Errorf("it got %+v", plan)
		}
	}, "goal:=p3")
}

func TestItExploresWhileNoWayIsKnown(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.startMemory(func() {})
		r.answers(corridor(0, 0))
		r.answers(corridor(1, 1))
		r.wantPlans("0 [Garden] pending", "0 [Garden] cut_short") // the corridor has no end
		r.wantModes("exploration", "exploration")
		require.NoError(t, r.decision.Stop())
		r.wantLog("the goal [Garden] was not reached")
	}, "goal:=Garden", "exploration_share:=0")
}

func TestItCanWaitAtTheGoal(t *testing.T) {
	for name, release := range map[string]func(*rig){
		"a new goal": func(r *rig) { r.setGoal("p2") },
		"no goal":    func(r *rig) { r.setGoal() },
		"the parameter": func(r *rig) {
			require.NoError(r.t, nodetest.Set(r.Graph, "decision", "wait_at_goal", false))
		},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, func(t *testing.T, r *rig) {
				r.startMemory(func() {})
				r.answers(corridor(3, 1))
				r.setGoal("p1")
				time.Sleep(time.Minute)
				r.answers(corridor(3, 1))
				r.wantModes()
				release(r)
				if a := r.activities.Next(); a.Step != 4 {
					t.Errorf("it went on with %+v", a)
				}
			}, "goal:=p1", "wait_at_goal:=true")
		})
	}
}

func TestAnAbsentMemoryIsAwaitedAndNamed(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		for range 20 { // as the motor node repeats
			r.Publish(protocol.Situation, corridor(0, 0))
			time.Sleep(500 * time.Millisecond)
		}
		r.wantPrompt()
		r.wantModes()
		r.wantLog("waiting for the memory's predictions: call /semantic_memory/predict")
		r.startMemory(func() {})
		if c := r.choices.Next(); c.Step != 1 || c.Mode != "planning" {
			t.Errorf("once the memory was there, the choice was %+v", c)
		}
	}, "goal:=p3")
}

func TestClearingTheGoalEndsTheWaitForTheMemory(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.answers(corridor(0, 0))
		r.setGoal()
		r.wantModes("exploitation")
	}, "goal:=p3", "exploration_share:=0")
}

func TestASlowMemoryIsAskedEachQuestionOnce(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		var questions atomic.Int32
		r.startMemory(func() {
			questions.Add(1)
			time.Sleep(400 * time.Millisecond)
		})
		r.answers(corridor(0, 0))
		r.wantPrompt()
		if c := r.choices.Next(); c.Mode != "planning" || questions.Load() != 30 {
			t.Errorf("after %d questions the choice was %+v", questions.Load(), c)
		}
		r.wantLog("the memory answers slowly")
	}, "goal:=p30")
}

func TestASearchOutlivesARestartOfTheMemory(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		memory := r.startMemory(func() { time.Sleep(100 * time.Millisecond) })
		r.answers(corridor(0, 0))
		time.Sleep(time.Second)
		require.NoError(t, memory.Stop())
		time.Sleep(3 * time.Second)
		r.wantModes()
		r.startMemory(func() {})
		if c := r.choices.Next(); c.Mode != "planning" {
			t.Errorf("the choice was %+v", c)
		}
	}, "goal:=p30")
}

func TestANewerSituationReplacesOneThatWaits(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.answers(corridor(8, 0))
		newRun := corridor(0, 5)
		newRun.Run = 2
		r.answers(newRun)
		time.Sleep(5 * time.Second)
		r.startMemory(func() {})
		if a := r.activities.Next(); a.Run != 2 || a.Step != 1 || a.Features[0] != "Back" {
			t.Errorf("the activity is %+v", a)
		}
	}, "goal:=p3")
}

func TestABadAnswerIsADeadEnd(t *testing.T) {
	for cause, response := range map[string]*msgs.PredictResponse{
		"too many features": {Message: "too many features"},
		"names no activity": {Success: true, Predictions: make([]msgs.Prediction, 1)},
	} {
		withRig(t, func(_ *testing.T, r *rig) {
			r.serve(func(*msgs.PredictRequest) *msgs.PredictResponse { return response })
			r.answers(corridor(0, 0))
			r.wantModes("exploration")
			r.wantLog(cause)
		}, "goal:=p3")
	}
}
