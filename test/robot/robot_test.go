//go:build ros2

package robot

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

const (
	fine    = rosmsgs.DiagnosticStatusOK
	warning = rosmsgs.DiagnosticStatusWarn
	fault   = rosmsgs.DiagnosticStatusError
)

func TestFiveHundredMoves(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	robot := p.Python("testdata/robot.py")
	agent := p.launch("params_file:=testdata/robot.yaml")
	p.Arm(true)

	p.awaitSteps(200)
	if p.hasConcept("Cone") {
		t.Error("there is a concept of Cone before there are any")
	}
	p.tell("add cones")
	p.awaitSteps(500)
	if !p.hasConcept("Cone") {
		t.Error("Cone is in no concept")
	}
	memory := p.awaitStatus("semantic_memory: memory", fine, "")
	agent.Stop()
	known := p.stopRobot(robot)

	if known.Speed > 0.4+1e-9 || known.TurnRate > 2.5+1e-9 {
		t.Errorf("the robot was sent %v m/s and %v rad/s, beyond its limits", known.Speed, known.TurnRate)
	}
	exploiting, onOK, failures := 0, 0, 0
	for i, e := range p.experiences[:500] {
		if e.Failed {
			failures++
		}
		tick := protocol.Tick{Run: e.Run, Step: e.Step}
		if i < 300 || p.modes[tick] != string(snnagent.Exploitation) {
			continue
		}
		exploiting++
		if x, y := known.cellAt(node.Time(p.performed[tick].Header.Stamp)); !e.Failed && (x+y)%2 == 0 {
			onOK++
		}
	}
	t.Logf("%d of the last %d exploiting moves ended on OK; %d of all moves failed; the nearest wall was %.3f m away; %v",
		onOK, exploiting, failures, known.Clearance, memory.Values)
	if exploiting < 50 || score.Percent(onOK, exploiting) < 85 {
		t.Error("too few exploiting moves ended on OK")
	}
	if failures == 0 {
		t.Error("the robot never tried to go through a wall, so nothing shows that it would not")
	}
}

func (p *probe) hasConcept(feature string) bool {
	var response msgs.ListConceptsResponse
	p.Call(protocol.ListConcepts, &msgs.ListConceptsRequest{}, &response)
	return slices.ContainsFunc(response.Concepts, func(c msgs.Concept) bool { return slices.Contains(c.Features, feature) })
}

func TestSensorsAreCutAndReturn(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	robot := p.Python("testdata/robot.py")
	agent := p.launch("params_file:=testdata/robot.yaml")
	p.awaitStatus("motor: arming", warning, "disarmed")
	p.Arm(true)
	p.awaitSteps(3)

	p.tell("cut odometry")
	robot.Await("the wheels have stopped")
	p.awaitStatus("motor: odometry", fault, "/robot is silent on /odom")
	p.tell("restore odometry")
	p.awaitStatus("motor: odometry", fine, "")
	p.awaitSteps(len(p.experiences) + 3)
	interrupted := 0
	for tick, performed := range p.performed {
		if performed.Result == msgs.MotorActivityInterrupted && tick.Step > 0 {
			interrupted++
			if slices.ContainsFunc(p.experiences, func(e *msgs.Experience) bool { return e.Run == tick.Run && e.Step == tick.Step }) {
				t.Errorf("%v was interrupted, and yet learned", tick)
			}
		}
	}
	if interrupted == 0 {
		t.Error("no move was reported as interrupted")
	}

	p.tell("cut classifier")
	p.awaitStatus("perception: source floor", fault, "/robot is silent on /floor")
	p.awaitStatus("perception: observation", fault, "without floor")
	// The move under way still ends. Then the memory waits, until it complains.
	p.awaitStatus("semantic_memory: loop", warning, "/perception is silent")
	learned := p.stepsLearned()
	p.awaitStatus("perception: source floor", fault, "")
	if now := p.stepsLearned(); now != learned {
		t.Errorf("without the classifier, the steps learned went from %d to %d", learned, now)
	}
	p.tell("restore classifier")
	p.awaitStatus("perception: source floor", fine, "")
	p.awaitSteps(learned + 3)

	agent.Stop()
	known := p.stopRobot(robot)
	t.Logf("the wheels stood still %v s after the last odometry", known.StoppedAfter)
	if known.StoppedAfter > 0.5 {
		t.Error("that is too late")
	}
}

func (p *probe) stepsLearned() int {
	values := p.awaitStatus("semantic_memory: memory", fine, "").Values
	steps, err := strconv.Atoi(values[slices.IndexFunc(values, func(v rosmsgs.KeyValue) bool { return v.Key == "steps learned" })].Value)
	require.NoError(p.t, err)
	return steps
}

// The guide promises general laws within 60 moves, with the files that ship.
func TestShippedFilesLearnALaw(t *testing.T) {
	t.Parallel()
	for file, laser := range map[string][]string{
		"robot.yaml":     nil,
		"turtlebot.yaml": {"--scan-period=0.2", "--laser-x=-0.032"},
	} {
		t.Run(file, func(t *testing.T) {
			p := newProbe(t)
			robot := p.Python("testdata/robot.py", append(laser, "--tick=0.05")...)
			p.Python("../../examples/chessboard.py")
			agent := p.launch("params_file:=../../config/"+file, "use_sim_time:=true")
			p.Arm(true)
			const promised = 60
			for moves := 0; !p.knowsTheChessboard() || !p.knowsTheWalls(); moves = len(p.experiences) {
				if moves >= promised {
					t.Fatalf("after %d moves the laws are %v", promised, p.laws())
				}
				p.awaitSteps(len(p.experiences) + 1)
			}
			t.Logf("both laws held in an unseen cell after %d moves", len(p.experiences))
			if laws := p.laws(); !slices.ContainsFunc(laws, isLawOfTheChessboard) || !slices.ContainsFunc(laws, isLawOfAWall) {
				t.Errorf("the guide's laws are not among %v", laws)
			}
			agent.Stop()
			p.stopRobot(robot)

			for _, e := range p.experiences {
				if diagonal := len(e.Activity) == 2; (slices.Contains(e.Before, "OK") == slices.Contains(e.After, "OK")) != (diagonal || e.Failed) {
					t.Errorf("no chessboard has %v + %s -> %v", e.Before, e.Activity, e.After)
				}
			}
		})
	}
}

func (p *probe) laws() []msgs.Law {
	var response msgs.ListLawsResponse
	p.Call(protocol.ListLaws, &msgs.ListLawsRequest{}, &response)
	return response.Laws
}

// predictUnseen predicts each move from a cell outside the room, of which no single remembered move can say anything.
func (p *probe) predictUnseen(features ...string) map[string]msgs.Prediction {
	var response msgs.PredictResponse
	p.Call(protocol.Predict, &msgs.PredictRequest{Features: append(features, "cell_9_9")}, &response)
	byMove := map[string]msgs.Prediction{}
	for _, prediction := range response.Predictions {
		byMove[prediction.MotorFeatures[0]] = prediction
	}
	return byMove
}

// knowsTheChessboard allows for one of the eight moves to be wrong.
func (p *probe) knowsTheChessboard() bool {
	right := 0
	for move, prediction := range p.predictUnseen("OK") {
		if straight := len(move) == 1; !prediction.Fails && slices.Contains(prediction.Features, "KO") == straight {
			right++
		}
	}
	return right >= 7
}

// knowsTheWalls tells whether half of the twelve moves towards a wall are expected to fail, and because of the wall.
func (p *probe) knowsTheWalls() bool {
	known, inTheOpen := 0, p.predictUnseen("OK")
	for _, wall := range []string{"NorthWall", "EastWall", "SouthWall", "WestWall"} {
		for move, prediction := range p.predictUnseen("OK", wall) {
			if strings.Contains(move, wall[:1]) && prediction.Fails && !inTheOpen[move].Fails {
				known++
			}
		}
	}
	return known >= 6
}

// isLawOfTheChessboard accepts the likes of [OK] + N -> [KO, not OK], which hold in every light cell.
func isLawOfTheChessboard(law msgs.Law) bool {
	straight := len(law.Motor) == 1 && (law.Motor[0] == "Orth" || len(law.Motor[0]) == 1)
	return straight && !law.Exact && slices.Equal(law.Premise, []string{"OK"}) && slices.Equal(law.Outcome, []string{"KO"})
}

// isLawOfAWall accepts the likes of [WestWall] + NW -> Failure.
func isLawOfAWall(law msgs.Law) bool {
	return law.Fails && !law.Exact && len(law.Premise) == 1 && strings.HasSuffix(law.Premise[0], "Wall") &&
		len(law.Motor) == 1 && len(law.Motor[0]) <= 2 && strings.Contains(law.Motor[0], law.Premise[0][:1])
}

// The robot has no timeout of its own, so it stops only if the last message arrives.
func TestShutdownAndAStopRequestStopTheWheels(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	robot := p.Python("testdata/robot.py")
	agent := p.launch("params_file:=testdata/robot.yaml")
	stop := p.advertise("/motor/stop", new(rosmsgs.Bool))
	var speed float64
	rostest.Listen(p.Probe, "/cmd_vel", node.QoS{Depth: 1}, func(m *rosmsgs.TwistStamped) { speed = m.Twist.Linear.X })
	reports := 0
	checkStopped := func(by string) {
		p.Until("a last velocity of zero", func() bool { return speed == 0 })
		p.Until("the robot to be stopped by "+by, func() bool {
			p.tell("report")
			reports++
			p.Until("a report", func() bool { return strings.Count(robot.Stdout(), "commanded") == reports })
			return strings.HasSuffix(robot.Stdout(), "commanded 0.0 0.0\n")
		})
	}

	p.Arm(true)
	p.Until("the robot to drive", func() bool { return speed > 0.1 && stop.Matched() > 0 })
	require.NoError(p.t, stop.Publish(&rosmsgs.Bool{Data: true}))
	p.awaitStatus("motor: arming", warning, "a stop request holds")
	checkStopped("a stop request")
	require.NoError(p.t, stop.Publish(&rosmsgs.Bool{}))
	p.awaitStatus("motor: arming", warning, "disarmed (by a stop request")

	p.Arm(true)
	p.tell("slow down")
	robot.Await("in slow motion")
	agent.Stop()
	checkStopped("the shutdown")
}

func TestWrongTypesAreNamed(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	p.Python("testdata/robot.py")
	p.Start(rostest.Binary(t), "run", "motor", "--ros-args", "-p", "base:=differential", "-p", "cmd_vel_type:=geometry_msgs/Twist")
	p.Start(rostest.Binary(t), "run", "perception", "--ros-args", "-p", "sources.floor.topic:=floor", "-p", "sources.floor.type:=std_msgs/String")
	p.awaitStatus("motor: cmd_vel", fault, "/motor publishes geometry_msgs/msg/Twist, but /robot expects geometry_msgs/msg/TwistStamped")
	p.awaitStatus("perception: source floor", fault, "/robot publishes vision_msgs/msg/Classification, but /perception expects std_msgs/msg/String")

	heard := false
	rostest.Listen(p.Probe, "/cmd_vel", node.QoS{Depth: 1}, func(*rosmsgs.Twist) { heard = true })
	p.Until("a plain Twist", func() bool { return heard })
}

func TestVisionMessagesAreNeededOnlyIfConfigured(t *testing.T) {
	t.Parallel()
	libraries := slices.DeleteFunc(strings.Split(os.Getenv("LD_LIBRARY_PATH"), ":"), func(folder string) bool {
		_, err := os.Stat(folder + "/libvision_msgs__rosidl_typesupport_c.so")
		_, beside := os.Stat(folder + "/librcl.so")
		if err == nil && beside == nil {
			t.Skip("vision_msgs is part of this ROS 2, and cannot be hidden")
		}
		return err == nil
	})
	p := newProbe(t)
	start := func(file string) *rostest.Process {
		command := p.Command(rostest.Binary(t), "run", "perception", "--ros-args", "--params-file", file)
		command.Env = append(command.Env, "LD_LIBRARY_PATH="+strings.Join(libraries, ":"))
		return rostest.Start(t, command)
	}

	configured := start("testdata/robot.yaml")
	if configured.ExitCode() != 1 || !strings.Contains(configured.Stderr(), "vision_msgs") {
		t.Errorf("it did not fail for want of vision_msgs: %s", configured.Stderr())
	}
	shipped := start("../../config/robot.yaml")
	shipped.Await("source detector: nobody publishes /labels")
	shipped.Stop()
}
