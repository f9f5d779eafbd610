package decision

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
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
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

// ways are those of a flat, by place and activity. The stairs are the short way to the garden, and nothing leaves the cellar.
var ways = map[[2]string]string{
	{"hall", "stairs"}: "garden", {"hall", "ramp"}: "porch", {"porch", "ramp"}: "garden", {"garden", "ramp"}: "hall",
}

// flat is the whole loop with a base in that flat. A move takes a second.
type flat struct {
	*rig
	memory     *nodetest.Running
	memoryArgs []string

	mutex sync.Mutex
	place string
	moves []string
}

// withFlat starts the agent in the hall, with a memory that knows the ways. hidden is what the decision node cannot reach.
func withFlat(t *testing.T, hidden []string, test func(*testing.T, *flat), parameters ...string) {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities = snnagent.Evidence, []snnagent.Activity{{Name: "stairs"}, {Name: "ramp"}}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	for range 40 {
		for _, place := range []string{"hall", "porch", "garden", "cellar"} {
			for _, activity := range config.ActivityNames() {
				next, ok := ways[[2]string{place, activity}]
				e := snnagent.Experience{Before: []string{place}, Activity: activity, Failed: !ok, After: []string{either(ok, next, place)}}
				require.NoError(t, memory.Learn(e))
			}
		}
	}
	data, err := memory.MarshalBinary()
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "flat.snn")
	require.NoError(t, os.WriteFile(file, data, 0o600))

	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		f := &flat{place: "hall", memoryArgs: arguments("memory:=" + file), rig: &rig{
			Graph: g, t: t, choices: nodetest.Listen[msgs.Choice](g, protocol.Choice), plans: nodetest.Listen[msgs.Plan](g, protocol.Plan),
		}}
		args := arguments(parameters...)
		for i, name := range hidden {
			args = append(args, "-r", fmt.Sprint(name, ":=nowhere", i))
		}
		g.Start(node.Definition{Name: "base", Setup: f.setUpBase})
		g.Start(perception.Node)
		f.memory, f.decision = g.Start(semanticmemory.Node, f.memoryArgs...), g.Start(Node, args...)
		g.Start(motor.Node)
		test(t, f)
	})
}

func (f *flat) setUpBase(n *node.Node) error {
	feedback := node.Advertise[*msgs.ActuatorFeedback](n, protocol.ActuatorFeedback, protocol.Sending)
	detections := node.Advertise[*msgs.Detections](n, protocol.Detections, protocol.Sending)
	var last *msgs.ActuatorCommand
	var answer func()
	node.Subscribe(n, protocol.ActuatorCommand, protocol.Receiving, func(c *msgs.ActuatorCommand) {
		if last == nil || c.Run != last.Run || c.Step != last.Step {
			place, result := f.perform(c.Activity)
			last, answer = c, func() {
				feedback.Publish(&msgs.ActuatorFeedback{Run: c.Run, Step: c.Step, Result: result})
				detections.Publish(&msgs.Detections{Run: c.Run, Step: c.Step, Labels: []string{place}})
			}
			time.Sleep(either(c.Step > 0, time.Second, 0))
		}
		answer()
	})
	return nil
}

func (f *flat) perform(activity string) (place string, result uint8) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if activity == "" {
		return f.place, msgs.ActuatorFeedbackDone
	}
	f.moves = append(f.moves, activity)
	next, ok := ways[[2]string{f.place, activity}]
	f.place = either(ok, next, f.place)
	return f.place, either[uint8](ok, msgs.ActuatorFeedbackDone, msgs.ActuatorFeedbackFailed)
}

// carry puts the robot somewhere else, and tells nobody.
func (f *flat) carry(to string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.place = to
}

// movesIn waits, and returns the moves that have begun since its last call.
func (f *flat) movesIn(wait time.Duration) (moves []string) {
	time.Sleep(wait)
	synctest.Wait()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	moves, f.moves = f.moves, nil
	return moves
}

func (f *flat) wantMoves(want string) {
	f.t.Helper()
	assert.Equal(f.t, want, strings.Join(f.movesIn(20*time.Second), " "))
}

func (f *flat) wantStatus(plan string, level uint8, message string) {
	f.t.Helper()
	plans := f.plans.Drain()
	require.NotEmpty(f.t, plans)
	assert.Equal(f.t, plan, plans[len(plans)-1].Status)
	choices := f.choices.Drain()
	require.NotEmpty(f.t, choices)
	assert.Equal(f.t, "waiting", choices[len(choices)-1].Mode)
	for diagnostics := nodetest.Listen[rosmsgs.DiagnosticArray](f.Graph, protocol.Diagnostics); ; {
		if statuses := diagnostics.Next().Status; statuses[0].HardwareID == "/decision" {
			assert.Equal(f.t, fmt.Sprint(level, message), fmt.Sprint(statuses[1].Level, statuses[1].Message))
			break
		}
	}
	f.wantLog(message)
}

func setParameter[T node.Value](f *flat, name string, value T) {
	f.t.Helper()
	require.NoError(f.t, nodetest.Set(f.Graph, "decision", name, value))
}

// memoryNodes has what each release of the memory node lacks.
var memoryNodes = map[string][]string{
	"today's":            nil,
	"the second release": {protocol.PlannerSign, protocol.Choose},
	"the first release":  {protocol.PlannerSign, protocol.Choose, protocol.MemoryInfo, protocol.Imagine},
}

func TestWithoutExplorationTheRobotMovesOnlyByAPlanAndSaysWhyItWaits(t *testing.T) {
	for name, hidden := range memoryNodes {
		t.Run(name, func(t *testing.T) {
			withFlat(t, hidden, func(_ *testing.T, f *flat) {
				f.wantMoves("")
				f.wantStatus("none", rosmsgs.DiagnosticStatusOK, "waiting, as there is no goal, and explore is false")
				f.carry("porch") // a plan from the last reading would take the stairs
				f.setGoal("garden")
				f.wantMoves("ramp")
				f.wantStatus("reached", rosmsgs.DiagnosticStatusOK, "waiting, as there is no goal, and explore is false")
				f.carry("cellar")
				f.setGoal("garden")
				f.wantMoves("")
				f.wantStatus("no_plan", rosmsgs.DiagnosticStatusWarn, "waiting, as no way is known to the goal [garden]")
				f.carry("hall")
				f.wantMoves("stairs")
			}, "explore:=false")
		})
	}
}

func TestGuardsHoldOnEveryPath(t *testing.T) {
	for name, hidden := range memoryNodes {
		for _, policy := range []string{"curiosity:=true", "exploration_share:=1", "seek:=garden", "goal:=garden", "goal:=cellar"} {
			t.Run(name+" "+policy, func(t *testing.T) {
				withFlat(t, hidden, func(t *testing.T, f *flat) {
					moves := f.movesIn(20 * time.Second)
					assert.Greater(t, len(moves), 10)
					assert.NotContains(t, moves, "stairs")
				}, `never:=["[] + stairs"]`, policy)
			})
		}
	}
}

func TestARobotThatMayMakeNoMoveWaitsUntilOneIsAllowed(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		f.wantMoves("")
		f.wantStatus("none", rosmsgs.DiagnosticStatusWarn, "waiting, as the guards forbid every move")
		f.carry("garden")
		f.wantMoves("ramp")
		setParameter(f, "never", []string{})
		assert.NotEmpty(t, f.movesIn(time.Second))
	}, `never:=["[] + stairs", "[hall] + ramp"]`)
}

func TestLimitsThatWereSetInTheRunOutlastARestartOfEitherNode(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		setParameter(f, "explore", false)
		setParameter(f, "never", []string{"[] + stairs"})
		f.movesIn(5 * time.Second)
		f.restart()
		f.wantMoves("")
		require.NoError(t, f.memory.Stop())
		f.Start(semanticmemory.Node, f.memoryArgs...)
		f.carry("hall")
		f.setGoal("garden")
		f.wantMoves("ramp ramp")

		f.restart(`never:=["[] + ramp"]`) // a value that the user has changed is the newer one
		f.carry("hall")
		f.setGoal("garden")
		f.wantMoves("stairs")
	})
}

func TestAGoalsMovesAreCountedAcrossRestarts(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		f.setGoal("attic")
		moves := f.movesIn(2500 * time.Millisecond)
		f.restart("goal_moves:=6", "wait_at_goal:=true", "goal:=hall")
		require.NoError(t, f.memory.Stop())
		f.Start(semanticmemory.Node, f.memoryArgs...)
		assert.Len(t, slices.Concat(moves, f.movesIn(time.Minute)), 6)
		f.wantLog("gave up the goal [attic], as goal_moves is 6")
	}, "goal_moves:=6", "wait_at_goal:=true", "goal:=hall")
}

func TestAClientIsToldOfNoPlanAndItsGoalIsDropped(t *testing.T) {
	withFlat(t, nil, func(_ *testing.T, f *flat) {
		_, misspelt := f.reach("first", "gardn")
		f.wantMoves("")
		f.wantEnd(misspelt, node.ErrAborted,
			`5 0 no way is known to the goal [gardn]. "gardn" in the goal has never been perceived; the nearest known label is "garden"`)
		f.carry("cellar")
		_, hopeless := f.reach("second", "garden")
		f.wantEnd(hopeless, node.ErrAborted, "5 0 no way is known to the goal [garden]")
		f.carry("hall")
		f.wantMoves("")
		_, sound := f.reach("third", "garden")
		f.wantMoves("stairs")
		f.wantEnd(sound, nil, "1 1 reached the goal [garden]")
	}, "explore:=false", "goal_moves:=1")
}

func TestAClientIsToldOfAnUnknownLabelWhileTheAgentExploresAndThenGivesUp(t *testing.T) {
	const doubt = `"gardn" in the goal has never been perceived; the nearest known label is "garden"`
	withFlat(t, nil, func(t *testing.T, f *flat) {
		_, goal := f.reach("client", "gardn")
		assert.Len(t, f.movesIn(time.Minute), 3)
		assert.Equal(t, "unknown_label: "+doubt, goal.Feedback()[2]["status"])
		f.wantEnd(goal, node.ErrAborted, "6 3 gave up the goal [gardn], as goal_moves is 3. "+doubt)
	}, "goal_moves:=3", "wait_at_goal:=true", "goal:=hall")
}

func TestThePlanServiceHeedsTheGuardsAndMovesNothing(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		find := func(goal string, situation ...string) (plan msgs.FindPlanResponse) {
			synctest.Wait()
			f.Call(protocol.FindPlan, &msgs.FindPlanRequest{Situation: situation, Goal: []string{goal}}, &plan)
			return plan
		}
		assert.Equal(t, []string{"stairs"}, find("garden").Activities)
		setParameter(f, "never", []string{"[] + stairs"})
		assert.Equal(t, []string{"ramp", "ramp"}, find("garden").Activities)
		assert.Greater(t, find("garden", "porch").Chance, 0.9)
		assert.Equal(t, "no way is known to the goal [garden] that the guards allow", find("garden", "cellar").Why)
		assert.Contains(t, find("").Message, "empty")
		f.wantMoves("")
	}, "explore:=false")
}

func TestASlipInAGuardIsRefusedAndChangesNothing(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		synctest.Wait()
		for guard, cause := range map[string]string{"ramp": "square brackets", "[] + rmap": `did you mean "ramp"`} {
			err := nodetest.Set(f.Graph, "decision", "never", []string{"[] + ramp", guard})
			assert.ErrorContains(t, err, `parameter "never": item 2: `)
			assert.ErrorContains(t, err, cause)
		}
		f.setGoal("garden")
		f.wantMoves("ramp ramp")
		f.wantLog(`"hal" in never has never been perceived; the nearest known label is "hall"`)
	}, "explore:=false", `never:=["[] + stairs", "[hal] + ramp"]`)
}

func TestASlipInAFilesGuardIsBlamedOnItsLineBeforeAnyMove(t *testing.T) {
	t.Chdir(t.TempDir())
	file := func(guard string) []string {
		text := "decision:\n  ros__parameters:\n    never:\n      - '[] + On'\n      - '" + guard + "'\n"
		require.NoError(t, os.WriteFile("p.yaml", []byte(text), 0o600))
		return []string{"--params-file", "p.yaml"}
	}
	assert.ErrorContains(t, nodetest.New(t).Refusal(Node, file("[p0 + Back")...), `p.yaml:5: parameter "never": item 2: `)
	withRig(t, func(t *testing.T, r *rig) {
		require.NoError(t, r.decision.Stop())
		r.decision = r.Start(Node, file("[] + Bak")...)
		r.wantMove(corridor(0, 0), "")
		assert.ErrorContains(t, r.decision.Wait(), `p.yaml:5: parameter "never": item 2: "[] + Bak": there is no activity "Bak"; did you mean "Back"`)
	})
}

func TestANewGuardVoidsASearchAndAMoveThatWasNotHeard(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.wantMove(fork(1, 0), "Good")
		require.NoError(t, nodetest.Set(r.Graph, "decision", "never", []string{"[] + Good"}))
		r.wantMove(fork(1, 0), "Unknown")
	}, "exploration_share:=0")
	withRig(t, func(t *testing.T, r *rig) {
		r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse {
			time.Sleep(100 * time.Millisecond)
			move := leadsTo(either(strings.Contains(request.Policy, "never"), "Back", "On"))
			return &msgs.ChooseResponse{Success: true, Mode: "exploration", Prediction: move, Status: "exploring"}
		})
		r.wantMove(corridor(0, 0), "")
		require.NoError(t, nodetest.Set(r.Graph, "decision", "never", []string{"[] + On"}))
		assert.Equal(t, "Back", r.activities.Next().Features[0])
	}, "goal:=p9")
}

func TestAMoveThatWasNotHeardIsNotRepeatedOnceItsGoalIsGone(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startPlanner(goTo)
		r.wantMove(corridor(0, 0), "go(p9)")
		r.setGoal()
		r.wantMove(corridor(0, 0), "")
	}, "goal:=p9", "explore:=false")
}

func TestAPlannerThatWouldExploreAgainstOrdersIsNotObeyed(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startPlanner(func(*msgs.ChooseRequest) *msgs.ChooseResponse {
			return &msgs.ChooseResponse{Success: true, Mode: "exploration", Prediction: leadsTo("On"), Status: "exploring"}
		})
		r.wantMove(corridor(0, 0), "")
		r.AwaitLog("though explore is false")
	}, "goal:=p9", "explore:=false")
}

func TestThePlannersOwnCauseOfAWaitIsPassedOn(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startPlanner(func(*msgs.ChooseRequest) *msgs.ChooseResponse {
			return &msgs.ChooseResponse{Success: true, Message: "the door sticks", Mode: "waiting", Status: "no_plan"}
		})
		r.wantMove(corridor(0, 0), "")
		r.AwaitLog("waiting, as the door sticks")
	}, "goal:=p9", "explore:=false")
}

func TestARobotThatWaitsTakesUpItsGoalOnceItIsToldAWay(t *testing.T) {
	withFlat(t, nil, func(t *testing.T, f *flat) {
		var forgot msgs.ForgetResponse
		f.Call(protocol.Forget, &msgs.ForgetRequest{Activity: "stairs"}, &forgot)
		require.True(t, forgot.Success, forgot.Message)
		f.setGoal("garden")
		f.wantMoves("")
		var told msgs.TellResponse
		f.Call(protocol.Tell, &msgs.TellRequest{Laws: []string{"[hall] + stairs -> [garden, not hall]"}}, &told)
		require.True(t, told.Success, told.Message)
		f.wantMoves("stairs")
	}, "explore:=false", `never:=["[] + ramp"]`)
}
