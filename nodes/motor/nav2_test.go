package motor_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

type navGoal struct {
	Pose         rosmsgs.PoseStamped
	BehaviorTree string
}

type navResult struct {
	ErrorCode uint16
	ErrorMsg  string
}

type navFeedback struct {
	CurrentPose        rosmsgs.PoseStamped
	Elapsed, Remaining rosmsgs.Duration
	Recoveries         int16
	Distance           float32
}

func (*navGoal) ROSType() string     { return "nav2_msgs/action/NavigateToPose_Goal" }
func (*navResult) ROSType() string   { return "nav2_msgs/action/NavigateToPose_Result" }
func (*navFeedback) ROSType() string { return "nav2_msgs/action/NavigateToPose_Feedback" }

const nav2Messages = "../../tools/ros/standins/nav2_msgs"

// navigator serves navigate_to_pose. The test moves the robot, and ends each goal.
type navigator struct {
	*robot
	running  *nodetest.Running
	n        *node.Node
	server   *node.ActionServer[navGoal, navResult, navFeedback]
	goals    []rosmsgs.PoseStamped // yet to be looked at
	handle   node.GoalHandle
	rejects  bool
	canceled int
}

func withNav2(t *testing.T, test func(*testing.T, *navigator), parameters ...string) {
	nodetest.Install(t, nav2Messages)
	withRobot(t, append(parameters, "base:=nav2"), func(t *testing.T, r *robot) {
		v := &navigator{robot: r}
		v.start()
		r.arm()
		test(t, v)
		v.do(func() {
			if len(v.goals) > 0 {
				t.Errorf("it also sent the goals %+v", v.goals)
			}
		})
	})
}

func (v *navigator) start() {
	v.running = v.Start(node.Definition{Name: "bt_navigator", Setup: func(n *node.Node) error {
		v.n = n
		v.server = node.ServeAction[navGoal, navResult, navFeedback](n, "navigate_to_pose", node.Action[navGoal]{
			Check: func(*navGoal) error {
				if v.rejects {
					return errors.New("inactive")
				}
				return nil
			},
			Begin: func(handle node.GoalHandle, goal *navGoal) { v.handle, v.goals = handle, append(v.goals, goal.Pose) },
			Cancel: func(handle node.GoalHandle) {
				v.canceled++
				v.server.Canceled(handle, navResult{})
			},
		})
		return nil
	}})
}

// do runs f on the server's goroutine, once all that was sent has been handled.
func (v *navigator) do(f func()) {
	v.obey()
	require.NoError(v.t, v.n.Do(v.t.Context(), f))
}

func (v *navigator) expectGoal(want planar.Vector) (heading float64) {
	v.t.Helper()
	var goal *rosmsgs.PoseStamped
	v.until("a goal", func() bool {
		v.do(func() {
			if len(v.goals) > 0 {
				goal, v.goals = &v.goals[0], v.goals[1:]
			}
		})
		return goal != nil
	})
	pose, err := planar.PoseOf(goal.Pose)
	if err != nil || pose.Position.Minus(want).Length() > 1e-6 {
		v.t.Fatalf("the goal is %+v (%v), want %v", goal, err, want)
	}
	return pose.Heading
}

// succeed and abort end the goal before the odometry has told where the robot is.
func (v *navigator) succeed(at planar.Vector) {
	v.pose.Position = at
	v.do(func() { v.server.Succeed(v.handle, navResult{}) })
}

func (v *navigator) abort(at planar.Vector, code uint16) {
	v.pose.Position = at
	v.do(func() { v.server.Abort(v.handle, navResult{ErrorCode: code}) })
}

func (v *navigator) expectCanceled(want int) {
	v.t.Helper()
	v.do(func() {
		if v.canceled != want {
			v.t.Errorf("%d goals were canceled, want %d", v.canceled, want)
		}
	})
}

func TestAMoveIsAGoalAtTheNextCellsCentre(t *testing.T) {
	withNav2(t, func(t *testing.T, v *navigator) {
		v.choose("NW")
		target := planar.Vector{X: -0.5, Y: 0.5}
		if heading := v.expectGoal(target); math.Abs(heading-0.75*math.Pi) > 1e-6 {
			t.Errorf("the goal faces %v", heading)
		}
		v.pass(10 * time.Second) // the command is repeated meanwhile
		v.succeed(target)
		v.expect(1, msgs.MotorActivityDone, target)
		if publishers := v.n.Publishers("cmd_vel"); len(publishers) > 0 {
			t.Errorf("%v competes with Nav2 for the wheels", publishers)
		}
	}, "repeat_period:=0.5", "max_speed:=0.2", "cmd_vel_topic:=cmd_vel")
}

func TestUnderAMapTheGoalsAreOnTheMap(t *testing.T) {
	nodetest.Install(t, nav2Messages)
	withRobot(t, []string{"base:=nav2"}, func(t *testing.T, r *robot) {
		odom := planar.Pose{Position: planar.Vector{X: 2.1, Y: -0.9}, Heading: 2}
		r.odometry = func(*rosmsgs.Odometry) bool {
			header := msgs.Header{Stamp: node.Stamp(r.now.Add(time.Second)), FrameID: "map"}
			link := rosmsgs.TransformStamped{Header: header, ChildFrameID: "odom", Transform: rosmsgs.Transform(odom.Transform())}
			r.Publish("/tf", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}})
			return true
		}
		v := &navigator{robot: r}
		v.start()
		v.arm()
		v.choose("E")
		v.do(func() {
			if len(v.goals) != 1 || v.goals[0].Header.FrameID != "map" {
				t.Errorf("the goals are %+v", v.goals)
			}
		})
		target := planar.Vector{X: 2.5, Y: -1}
		v.expectGoal(target)
		v.succeed(odom.Inverse().Place(target))
		v.expect(1, msgs.MotorActivityDone, v.pose.Position)
	})
}

func TestAMoveIsJudgedByWhereTheRobotEnds(t *testing.T) {
	const noPath, tfError = 208, 102
	x := func(metres float64) planar.Vector { return planar.Vector{X: metres} }
	for name, c := range map[string]struct {
		play   func(*navigator)
		result uint8
		at     planar.Vector
	}{
		"aborted on the spot":       {func(v *navigator) { v.abort(home, noPath) }, msgs.MotorActivityFailed, home},
		"as near as a wall lets":    {func(v *navigator) { v.succeed(x(0.05)) }, msgs.MotorActivityFailed, x(0.05)},
		"aborted for its own fault": {func(v *navigator) { v.abort(home, tfError) }, msgs.MotorActivityInterrupted, home},
		"aborted elsewhere": {func(v *navigator) {
			v.abort(x(-0.3), noPath)
			v.expectGoal(home)
			v.succeed(home)
		}, msgs.MotorActivityFailed, home},
		"with no way back": {func(v *navigator) {
			v.abort(x(-0.3), noPath)
			v.expectGoal(home)
			v.abort(x(-0.3), noPath)
		}, msgs.MotorActivityInterrupted, x(-0.3)},
		"within a wide tolerance": {func(v *navigator) {
			v.succeed(x(0.24))
			v.expectGoal(x(0.76))
			v.succeed(x(0.51))
		}, msgs.MotorActivityDone, east},
		"short twice": {func(v *navigator) {
			v.succeed(x(0.24))
			v.expectGoal(x(0.76))
			v.succeed(x(0.24))
		}, msgs.MotorActivityInterrupted, x(0.24)},
		"still recovering at the timeout": {func(v *navigator) {
			v.do(func() { v.server.Feedback(v.handle, navFeedback{Recoveries: 2}) })
		}, msgs.MotorActivityFailed, home},
	} {
		t.Run(name, func(t *testing.T) {
			withNav2(t, func(_ *testing.T, v *navigator) {
				v.choose("E")
				v.expectGoal(east)
				c.play(v)
				v.expect(1, c.result, c.at)
			})
		})
	}
}

func TestNav2LooksAroundOnceInEachCell(t *testing.T) {
	nodetest.Install(t, nav2Messages)
	withRobot(t, []string{"base:=nav2", "look_around:=true"}, func(t *testing.T, r *robot) {
		v := &navigator{robot: r}
		v.start()
		v.setArmed(true)
		turned := 0.0
		for range 3 {
			turned += planar.Turn(v.pose.Heading, v.expectGoal(home))
			v.pose.Heading = turned
			v.succeed(home)
		}
		if math.Abs(turned-2*math.Pi) > 1e-6 {
			t.Errorf("the goals turn the robot by %v", turned)
		}
		v.pass(time.Second)

		v.choose("E")
		v.expectGoal(east)
		v.succeed(east)
		v.expectGoal(east)
		v.abort(east, 0) // there is no room to turn
		v.expect(1, msgs.MotorActivityDone, east)

		v.choose("W")
		v.expectGoal(home)
		v.succeed(home)
		v.expect(2, msgs.MotorActivityDone, home)

		v.choose("W")
		v.expectGoal(east.Times(-1))
		v.succeed(east.Times(-1))
		v.expectGoal(east.Times(-1))
		v.abort(home, 0) // a recovery has backed it up
		v.expect(3, msgs.MotorActivityInterrupted, home)
	})
}

func TestAFaultyNav2IsNamedAndTeachesNothing(t *testing.T) {
	for text, fault := range map[string]func(*navigator){
		"rejected the goal": func(v *navigator) {
			v.do(func() { v.rejects = true })
			v.choose("E")
			v.do(func() { v.rejects = false })
		},
		"did not finish in time (30s)": func(v *navigator) {
			v.choose("E")
			v.expectGoal(east)
			v.pass(13 * time.Second)
			v.expectStatus("nav2", rosmsgs.DiagnosticStatusOK, "OK")
			v.pass(2 * time.Second)
			v.expectStatus("nav2", warning, "/navigate_to_pose has used half of its timeout")
			v.pass(14 * time.Second)
			v.expectCanceled(1)
		},
		"no longer knows the goal": func(v *navigator) {
			v.choose("E")
			v.expectGoal(east)
			_ = v.running.Stop()
			v.start()
		},
		"left before it was done": func(v *navigator) {
			v.choose("E")
			v.expectGoal(east)
			_ = v.running.Stop()
			v.pass(5 * time.Second)
			v.start()
		},
	} {
		t.Run(text, func(t *testing.T) {
			withNav2(t, func(_ *testing.T, v *navigator) {
				fault(v)
				v.expect(1, msgs.MotorActivityInterrupted, home)
				v.expectStatus("nav2", warning, "/navigate_to_pose "+text)
				v.choose("W")
				v.expectGoal(east.Times(-1))
				v.succeed(east.Times(-1))
				v.expect(2, msgs.MotorActivityDone, east.Times(-1))
				v.expectStatus("nav2", rosmsgs.DiagnosticStatusOK, "OK")
			})
		})
	}
}

func TestAMoveWaitsForNav2ToCome(t *testing.T) {
	withNav2(t, func(_ *testing.T, v *navigator) {
		_ = v.running.Stop()
		v.choose("E")
		v.pass(10 * time.Second)
		v.expectStatus("nav2", fault, "waiting, as /navigate_to_pose has no server")
		v.start()
		v.expectGoal(east)
	})
}

func TestAServerOfAnotherTypeIsNamed(t *testing.T) {
	withNav2(t, func(_ *testing.T, v *navigator) {
		v.Start(workshop)
		v.expectStatus("nav2", warning, "/work has no server of the right type: /workshop publishes snn_agent_msgs/action/Reach")
	}, "nav2.action:=work")
}

func TestStoppingCancelsNav2sGoal(t *testing.T) {
	for name, stop := range map[string]func(*navigator){
		"disarming":      func(v *navigator) { v.setArmed(false) },
		"a stop request": func(v *navigator) { v.Publish("motor/stop", &rosmsgs.Bool{Data: true}) },
		"a shutdown":     func(v *navigator) { _ = v.node.Stop() },
	} {
		t.Run(name, func(t *testing.T) {
			withNav2(t, func(t *testing.T, v *navigator) {
				v.choose("E")
				v.expectGoal(east)
				stop(v)
				v.expectCanceled(1)
				v.choose("E")
				v.pass(time.Minute)
				if v.last.Step == 1 && v.last.Result != msgs.MotorActivityInterrupted {
					t.Errorf("it reported %+v", v.last)
				}
			})
		})
	}
}

func TestTheShippedFileNeedsOnlyNav2sMessages(t *testing.T) {
	shipped := []string{"--params-file", "builtin:/config/robot.yaml", "-p", "motor:base:=nav2"}
	g := nodetest.New(t)
	t.Setenv("AMENT_PREFIX_PATH", "")
	if err := g.Refusal(motor.Node, shipped...); !strings.Contains(err.Error(), "has the package nav2_msgs") {
		t.Errorf("without them: %v", err)
	}
	nodetest.Install(t, nav2Messages)
	g.Start(motor.Node, shipped...)
	if strings.Contains(g.Logs(), "motor has no such parameter") {
		t.Error("some of its parameters are unknown")
	}
}
