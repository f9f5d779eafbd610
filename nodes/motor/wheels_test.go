package motor_test

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

const (
	warning = rosmsgs.DiagnosticStatusWarn
	fault   = rosmsgs.DiagnosticStatusError
)

var home, east = planar.Vector{}, planar.Vector{X: 0.5}

func TestItStartsDisarmedAndForgetsWhatItWasAskedMeanwhile(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.pose.Position.X = 0.1
		r.choose("N")
		r.pass(5 * time.Second)
		if r.pose != (planar.Pose{Position: planar.Vector{X: 0.1}}) {
			t.Fatalf("it has moved to %+v", r.pose)
		}
		r.expectStatus("arming", warning, "ros2 service call /motor/arm")
		r.arm()
		r.pass(5 * time.Second)
		r.expect(0, msgs.MotorActivityDone, home)
	})
}

func TestWhileDisarmedItLeavesTheTopicToOthers(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.setOut()
		r.setArmed(false)
		time.Sleep(time.Minute)
		if sent := len(r.velocities.Drain()); sent != 4 {
			t.Errorf("it sent %d velocities, and not a stop with three repeats", sent)
		}
	})
}

func TestEachKindOfBaseMovesOneCell(t *testing.T) {
	for base, turns := range map[string]bool{"differential": true, "holonomic": false} {
		withRobot(t, []string{"base:=" + base, "cell_size:=1"}, func(t *testing.T, r *robot) {
			r.arm()
			r.choose("SW")
			r.expect(1, msgs.MotorActivityDone, planar.Vector{X: -1, Y: -1})
			if (r.pose.Heading != 0) != turns {
				t.Errorf("a %s base ends with a heading of %v", base, r.pose.Heading)
			}
		})
	}
}

func TestARepeatMovesNothing(t *testing.T) {
	withRobot(t, []string{"repeat_period:=0.2"}, func(t *testing.T, r *robot) {
		r.setOut()
		r.expect(1, msgs.MotorActivityDone, east)
		r.last = nil
		r.pass(10 * time.Second)
		if r.last == nil {
			t.Fatal("the proprioception is not repeated")
		}
		r.expect(1, msgs.MotorActivityDone, east)
	})
}

func TestStoppingTakesNoTime(t *testing.T) {
	for name, stop := range map[string]func(*robot){
		"disarming":      func(r *robot) { r.setArmed(false) },
		"a stop request": func(r *robot) { r.Publish("motor/stop", &rosmsgs.Bool{Data: true}) },
		"a shutdown":     func(r *robot) { _ = r.node.Stop() },
	} {
		t.Run(name, func(t *testing.T) {
			withRobot(t, nil, func(t *testing.T, r *robot) {
				r.setOut()
				stop(r)
				if r.moving() {
					t.Fatal("the wheels still turn")
				}
				at := r.pose
				r.pass(5 * time.Second)
				if r.pose != at || r.last.Step == 1 && r.last.Result != msgs.MotorActivityInterrupted {
					t.Errorf("it went on to %+v, or reported %+v", r.pose, r.last)
				}
			})
		})
	}
}

func TestAStopRequestHoldsAndItsEndMovesNothing(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.setOut()
		r.Publish("motor/stop", &rosmsgs.Bool{Data: true})
		r.obey()
		if response := r.setArmed(true); response.Success || !strings.Contains(response.Message, "/motor/stop") {
			t.Errorf("arming gives %+v", response)
		}
		at := r.pose
		r.Publish("motor/stop", &rosmsgs.Bool{})
		r.pass(3 * time.Second)
		if r.pose != at {
			t.Error("the robot has set off by itself")
		}
		r.arm()
		r.expect(0, msgs.MotorActivityDone, home)
	})
}

func TestItWillNotArmIfAStopRequestWouldBeMissed(t *testing.T) {
	for message, publish := range map[string]func(*nodetest.Graph){
		"a stop request holds": func(g *nodetest.Graph) { g.Publish("motor/stop", &rosmsgs.Bool{Data: true}) },
		"would not be heard":   func(g *nodetest.Graph) { g.Publish("motor/stop", &rosmsgs.String{}) },
	} {
		synctest.Test(t, func(t *testing.T) {
			r := &robot{Graph: nodetest.New(t)}
			publish(r.Graph) // before the node starts
			r.Start(motor.Node, arguments()...)
			synctest.Wait()
			if response := r.setArmed(true); response.Success || !strings.Contains(response.Message, message) {
				t.Errorf("arming gives %+v", response)
			}
		})
	}
}

// Perception may be waiting for a sensor, and would report wherever the robot is carried meanwhile.
func TestItWillNotArmOnAPoseThatMayBeAnotherRobots(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.odometry = func(m *rosmsgs.Odometry) bool {
			link := rosmsgs.TransformStamped{Header: m.Header, ChildFrameID: "base_link"}
			link.Header.FrameID, link.Transform.Rotation.W, m.ChildFrameID = "map", 1, "second/base_link"
			r.Publish("/tf", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}})
			return true
		}
		r.pass(7 * time.Second)
		if response := r.setArmed(true); response.Success || !strings.Contains(response.Message, "set base_frame") {
			t.Errorf("arming gives %+v", response)
		}
	})
}

func TestDisarmingAtRestEndsTheRun(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.setOut()
		r.expect(1, msgs.MotorActivityDone, east)
		run := r.last.Run
		r.setArmed(false)
		r.obey()
		if r.last.Run == run || r.last.Step != 0 {
			t.Errorf("the latest proprioception is %+v", r.last)
		}
	})
}

func TestALostSenseStopsTheWheelsUntilItReturns(t *testing.T) {
	odometry := func(spoil func(*rosmsgs.Odometry)) func(*robot) {
		return func(r *robot) { r.odometry = func(m *rosmsgs.Odometry) bool { spoil(m); return true } }
	}
	for _, test := range []struct {
		part, says string
		within     time.Duration
		spoil      func(*robot)
	}{
		{"odometry", "/test is silent on /odom", 300 * time.Millisecond, func(r *robot) { r.odometry = func(*rosmsgs.Odometry) bool { return false } }},
		{"odometry", "not finite", 300 * time.Millisecond, odometry(func(m *rosmsgs.Odometry) { m.Pose.Pose.Position.X = math.NaN() })},
		{"odometry", "older than the timeout", 300 * time.Millisecond, odometry(func(m *rosmsgs.Odometry) { m.Header.Stamp.Sec-- })},
		{"odometry", "does not advance", 350 * time.Millisecond, odometry(func(m *rosmsgs.Odometry) { m.Header.Stamp = msgs.Time{Sec: math.MaxInt32} })},
		{"laser", "/test is silent on /scan", 650 * time.Millisecond, func(r *robot) { r.scan = func(*rosmsgs.LaserScan) bool { return false } }},
		{"laser", "no valid range", 650 * time.Millisecond, func(r *robot) { r.scan = func(m *rosmsgs.LaserScan) bool { clear(m.Ranges); return true } }},
	} {
		t.Run(test.says, func(t *testing.T) {
			withRobot(t, nil, func(t *testing.T, r *robot) {
				r.setOut()
				test.spoil(r)
				r.pass(test.within)
				if r.moving() {
					t.Fatal("the wheels still turn")
				}
				r.expectStatus(test.part, fault, test.says)
				r.expectStatus("motion", fault, "no "+test.part)
				r.odometry, r.scan = nil, nil
				r.expect(1, msgs.MotorActivityInterrupted, home)
				r.choose("E")
				r.expect(2, msgs.MotorActivityDone, east)
			})
		})
	}
}

func TestAClockThatStandsStillStopsTheWheels(t *testing.T) {
	withRobot(t, []string{"use_sim_time:=true"}, func(t *testing.T, r *robot) {
		r.setOut()
		time.Sleep(1300 * time.Millisecond)
		if r.moving() {
			t.Fatal("the wheels still turn")
		}
		r.expect(1, msgs.MotorActivityDone, east)
	})
}

func TestAnObstacleIsAFailure(t *testing.T) {
	withRobot(t, []string{"laser.mount:=[0.0, 0.0, 3.1416]"}, func(_ *testing.T, r *robot) {
		r.setOut()
		r.scan = func(m *rosmsgs.LaserScan) bool { m.Ranges[18] = 0.3; return true }
		r.expect(1, msgs.MotorActivityFailed, home)
	})
}

func TestABumperIsNeededOnceItIsConfigured(t *testing.T) {
	withRobot(t, []string{"bumper_topic:=bumper", "laser.topic:=''"}, func(t *testing.T, r *robot) {
		r.scan = func(*rosmsgs.LaserScan) bool { return false }
		r.setArmed(true)
		r.expectStatus("bumper", fault, "nobody publishes /bumper")
		r.expectStatus("motion", fault, "no bumper")
		r.Publish("bumper", &rosmsgs.Bool{})
		r.setArmed(false)
		r.setOut()
		r.Publish("bumper", &rosmsgs.Bool{Data: true})
		if r.moving() {
			t.Error("the wheels still turn")
		}
		r.expect(1, msgs.MotorActivityFailed, home)
	})
}

func TestWhatItCannotHandleDisarmsIt(t *testing.T) {
	for says, provoke := range map[string]func(*robot){
		"off its course":        func(r *robot) { r.setOut(); r.pose.Position.Y = 3 },
		`have no move "Upward"`: func(r *robot) { r.arm(); r.choose("Upward") },
	} {
		withRobot(t, nil, func(t *testing.T, r *robot) {
			provoke(r)
			r.pass(2 * tick)
			if r.moving() || r.last.Result != msgs.MotorActivityInterrupted {
				t.Errorf("the wheels are at %+v, and the proprioception is %+v", r.twist, r.last)
			}
			r.expectStatus("arming", warning, says)
		})
	}
}

// Otherwise each move would stall, and be learned as a Failure.
func TestItWaitsForABaseOfItsOwnType(t *testing.T) {
	withRobot(t, []string{"cmd_vel_type:=geometry_msgs/Twist"}, func(t *testing.T, r *robot) {
		r.pose.Position.X = 0.1
		r.setArmed(true)
		r.pass(10 * time.Second)
		r.expectStatus("cmd_vel", fault, "publishes geometry_msgs/msg/Twist, but /test expects geometry_msgs/msg/TwistStamped")
		plain := nodetest.Listen[rosmsgs.Twist](r.Graph, "cmd_vel")
		r.pass(500 * time.Millisecond)
		if sent := plain.Drain(); len(sent) == 0 || sent[len(sent)-1].Angular.Z == 0 {
			t.Errorf("a base that takes a Twist is sent %+v", sent)
		}
	})
}

func TestBadParametersAreRefused(t *testing.T) {
	for parameter, says := range map[string]string{
		"base:=diferential":               `did you mean "differential"`,
		"cmd_vel_type:=geometry_msg/Twis": `did you mean "geometry_msgs/msg/Twist"`,
		"max_speed:=15":                   "from 0.02 to 2",
		"tolerance:=0.2":                  "more than a quarter of the cell_size",
		"laser.mount:=[1.0, 2.0]":         "three numbers",
		"odom_topic:=''":                  `parameter "odom_topic"`,
	} {
		if err := nodetest.New(t).Refusal(motor.Node, arguments(parameter)...); !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v", parameter, err)
		}
	}
}

func TestTheStopIsRepeatedAtShutdown(t *testing.T) {
	withRobot(t, nil, func(t *testing.T, r *robot) {
		r.setOut()
		_ = r.node.Stop()
		sent := r.velocities.Drain()
		if len(sent) != 4 || sent[3].Twist != (rosmsgs.Twist{}) || sent[3].Header.Stamp == sent[0].Header.Stamp {
			t.Errorf("it sent %+v, and not a stop with three later repeats", sent)
		}
	})
}
