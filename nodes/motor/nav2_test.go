package motor_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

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
			v.expectGoal(x(0.66))
			v.succeed(x(0.51))
		}, msgs.MotorActivityDone, east},
		"blocked twice": {func(v *navigator) {
			v.succeed(x(0.24))
			v.expectGoal(x(0.66))
			v.succeed(x(0.24))
		}, msgs.MotorActivityFailed, x(0.24)},
		"within a tolerance that is too wide": {func(v *navigator) {
			v.report(0, 0.5)
			v.succeed(home)
		}, msgs.MotorActivityInterrupted, home},
		"in the cell, but the path ends short of its centre": {func(v *navigator) {
			v.report(0, 0.28, 0.01)
			v.succeed(x(0.27))
			v.expectGoal(home)
			v.succeed(home)
		}, msgs.MotorActivityFailed, home},
		"a detour": {func(v *navigator) {
			v.report(0, 0, 8)
			v.expectCanceled(1)
		}, msgs.MotorActivityFailed, home},
		"a detour as long as the last": {func(v *navigator) {
			v.report(0, 8, 8)
			v.expectCanceled(0)
			v.pose.Position = x(-0.06)
			v.report(0, 7.95)
			v.expectCanceled(1)
		}, msgs.MotorActivityFailed, x(-0.06)},
		"after a detour, whose path the feedback still measures": {func(v *navigator) {
			v.report(0, 8, 7.95, 8, 0.5, 0.05)
			v.succeed(east)
		}, msgs.MotorActivityDone, east},
		"aborted with no code": {func(v *navigator) { v.abort(home, 0) }, msgs.MotorActivityInterrupted, home},
		"stuck until the timeout, twice": {func(v *navigator) {
			v.report(2, 0.5)
			v.expectGoal(home)
			v.succeed(home)
			v.expectGoal(east)
			v.report(2, 0.5)
		}, msgs.MotorActivityFailed, home},
		"stuck until the timeout, and failing on the spot": {func(v *navigator) {
			v.report(2, 0.5)
			v.expectGoal(home)
			v.abort(home, noPath)
		}, msgs.MotorActivityInterrupted, home},
		"still planning at the timeout": {func(v *navigator) { v.report(2, 0) }, msgs.MotorActivityInterrupted, home},
		"recovering from a fault at the timeout": {func(v *navigator) {
			v.do(func() { v.code = 100 })
			v.report(2, 0.5)
		}, msgs.MotorActivityInterrupted, home},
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

func TestAMoveWithNoDistanceInItsFeedbackIsWarnedOf(t *testing.T) {
	withNav2(t, func(t *testing.T, v *navigator) {
		v.choose("E")
		v.expectGoal(east)
		v.report(0, 0.5, 0)
		v.succeed(east)
		v.expect(1, msgs.MotorActivityDone, east)
		require.NotContains(t, v.Logs(), "distance_remaining")
		v.choose("W")
		v.expectGoal(home)
		v.succeed(home)
		v.expect(2, msgs.MotorActivityDone, home)
		require.Contains(t, v.Logs(), "gave no distance_remaining")
	})
}

func TestTheRobotIsDisarmedWhenSomeoneElseCommandsNav2(t *testing.T) {
	for cause, overrule := range map[string]func(*navigator){
		"has canceled the goal": func(v *navigator) { v.do(func() { v.server.Canceled(v.handle, navResult{}) }) },
		"has given Nav2 a goal on /navigate_through_poses": func(v *navigator) {
			v.Start(node.Definition{Name: "through_poses", Setup: func(n *node.Node) error {
				node.ServeAction[navGoal, navResult, navFeedback](n, "navigate_through_poses", node.Action[navGoal]{}).Resume(node.SavedGoal{})
				return nil
			}})
			v.expectCanceled(1)
		},
	} {
		withNav2(t, func(_ *testing.T, v *navigator) {
			v.choose("E")
			v.expectGoal(east)
			overrule(v)
			v.expect(1, msgs.MotorActivityInterrupted, home)
			v.expectStatus("arming", warning, "another client "+cause)
		})
	}
}

func TestASkillsServerMayCommandNav2(t *testing.T) {
	withNav2(t, func(_ *testing.T, v *navigator) {
		docking := v.ActionClient("docking_server", "navigate_to_pose", "nav2_msgs/action/NavigateToPose")
		v.choose("dock") // which waits for its server
		v.obey()
		docking.Send(cdr.Fields{})
		v.expectGoal(home)
		v.expectStatus("arming", rosmsgs.DiagnosticStatusOK, "armed")
		v.pass(5 * time.Second)
		v.expectStatus("arming", warning, "another client has given Nav2 a goal")
	}, "skills.dock.action:=dock", "skills.dock.type:=snn_agent_msgs/action/Reach", "skills.dock.timeout:=3")
}

func TestAPlaceIsAGoalAtItsPose(t *testing.T) {
	kitchen := planar.Vector{X: 6, Y: -2}
	withNav2(t, func(t *testing.T, v *navigator) {
		for step, c := range []struct {
			end    func()
			result uint8
		}{
			{func() { v.abort(home, 208) }, msgs.MotorActivityFailed},
			{func() { v.abort(home, 207) }, msgs.MotorActivityInterrupted},
			{func() { v.pass(time.Minute); v.succeed(home) }, msgs.MotorActivityDone},
		} {
			v.choose("go(kitchen)")
			require.InDelta(t, 1.5, v.expectGoal(kitchen), 1e-6)
			v.report(0, 0, 40)
			c.end()
			v.expect(uint64(step+1), c.result, home)
		}
		v.expectCanceled(0)
		v.choose("go(kitchn)")
		v.expect(4, msgs.MotorActivityInterrupted, home)
		v.expectStatus("arming", warning, `nav2.places has no pose for "kitchn"`)
	}, "nav2.places.kitchen:=[6, -2, 1.5]")
}

func TestABadPlaceIsRefused(t *testing.T) {
	nodetest.Install(t, nav2Messages)
	for parameter, want := range map[string]string{
		"nav2.places.hall:=[1.0, 2.0]": "must be three numbers",
		"nav2.places.hall.x:=1.0":      "a list of three numbers",
		"map_frame:=''":                "need a frame",
	} {
		require.ErrorContains(t, nodetest.New(t).Refusal(motor.Node, arguments("base:=nav2", "nav2.places.den:=[0, 0, 0]", parameter)...), want)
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
		v.abort(east, 105) // there is no room to turn
		v.expect(1, msgs.MotorActivityDone, east)

		v.choose("W")
		v.expectGoal(home)
		v.succeed(home)
		v.expect(2, msgs.MotorActivityDone, home)

		v.choose("W")
		v.expectGoal(east.Times(-1))
		v.succeed(east.Times(-1))
		v.expectGoal(east.Times(-1))
		v.abort(home, 105) // a recovery has backed it up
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
