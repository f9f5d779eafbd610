// Package nav2test simulates a robot that Nav2 drives with its default behaviour tree and parameters.
//
// It has Nav2's awkward habits. The feedback measures the last goal's path until the planner has answered.
// A blocked goal succeeds somewhere near. Recoveries move the robot. The lowest error code wins, and a
// goal that is canceled loses the controller's. A goal that another replaces is aborted with none.
package nav2test

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Radius is the robot's, in metres.
const Radius = 0.22

// Frame is the only one, that of both the odometry and the goals.
const Frame = "odom"

const (
	tick            = 50 * time.Millisecond
	planningTime    = 3 * tick
	replanPeriod    = time.Second
	progressTimeout = 10 * time.Second
	speed, turnRate = 0.4, 2.0
	yawTolerance    = 0.25

	failedToMakeProgress, noValidPath = 105, 208
)

// recoverable are the codes after which the tree tries again.
var recoverable = []uint16{100, 104, 105, 106, 200, 207, 208}

type recovery struct {
	time        time.Duration
	speed, turn float64
}

// recoveries clear the costmaps, spin, wait, back up, and begin again.
var recoveries = []recovery{{}, {time: 1600 * time.Millisecond, turn: 1}, {time: 5 * time.Second}, {time: 2 * time.Second, speed: -0.15}, {}, {time: 1600 * time.Millisecond, turn: 1}}

// Config is a floor and Nav2's set-up. The robot starts at the origin.
type Config struct {
	// Walls are on the map, and must enclose the robot. Unseen obstacles only stop it.
	Walls, Unseen []planar.Segment
	// As shipped, the planner's tolerance is 0.5 m and the controller's 0.25 m.
	PlannerTolerance, GoalTolerance float64
	// Humble has no error codes.
	Humble bool
	// Fault gives the code with which the planner (2xx), the controller (1xx) or the tree fails at a goal, or 0. It may be nil.
	Fault func() uint16
}

// Server is the robot and its Nav2.
type Server struct {
	mu     sync.Mutex // for the test's look at the robot
	pose   planar.Pose
	driven float64

	config  Config
	planner *planner
	action  action
	path    []planar.Vector // outlasts its goal, as the tree's blackboard does
	task    *task           // nil if there is no goal
}

type task struct {
	handle    node.GoalHandle
	goal      planar.Pose
	fault     uint16
	canceling bool

	step                        func()
	following, arrived          bool
	inStep, stuck               time.Duration
	failures                    int
	plannerCode, controllerCode uint16
}

// New returns the server, and the node that runs it.
func New(config Config) (*Server, node.Definition) {
	s := &Server{config: config, planner: newPlanner(config)}
	return s, node.Definition{Name: "bt_navigator", Setup: s.setup}
}

// Position returns where the robot is.
func (s *Server) Position() planar.Vector {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pose.Position
}

// Driven returns the length of the robot's track.
func (s *Server) Driven() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.driven
}

func (s *Server) setup(n *node.Node) error {
	handlers := node.Action[Goal]{
		Check: func(*Goal) error { return nil }, Begin: s.begin,
		Cancel: func(node.GoalHandle) { s.task.canceling = true },
	}
	if s.config.Humble {
		s.action = serve(n, handlers, func(uint16) humbleResult { return humbleResult{} })
	} else {
		s.action = serve(n, handlers, func(code uint16) Result { return Result{ErrorCode: code} })
	}
	odometry := node.Advertise[*rosmsgs.Odometry](n, "odom", node.QoS{Depth: 10})
	n.Every(tick, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.advance()
		sin, cos := math.Sincos(s.pose.Heading / 2)
		header := msgs.Header{Stamp: n.Stamp(), FrameID: Frame}
		pose := rosmsgs.Pose{Position: rosmsgs.Point{X: s.pose.Position.X, Y: s.pose.Position.Y}, Orientation: rosmsgs.Quaternion{Z: sin, W: cos}}
		message := &rosmsgs.Odometry{Header: header, ChildFrameID: "base_link"}
		message.Pose.Pose = pose
		odometry.Publish(message)
		if t := s.task; t != nil {
			s.action.feedback(t.handle, Feedback{
				CurrentPose: rosmsgs.PoseStamped{Header: header, Pose: pose},
				Recoveries:  int16(t.failures), Distance: float32(length(ahead(s.path, s.pose.Position))),
			})
		}
	})
	return nil
}

func (s *Server) begin(handle node.GoalHandle, goal *Goal) {
	if s.task != nil {
		s.action.abort(s.task.handle, 0)
	}
	pose, err := planar.PoseOf(goal.Pose.Pose)
	s.task = &task{handle: handle, goal: pose, step: s.plan}
	if s.config.Fault != nil {
		s.task.fault = s.config.Fault()
	}
	if err != nil || goal.Pose.Header.FrameID != Frame {
		s.end(s.action.abort)
	}
}

func (s *Server) advance() {
	switch t := s.task; {
	case t == nil:
	case t.canceling:
		if t.following {
			t.controllerCode = 0
		}
		s.end(s.action.canceled)
	default:
		t.inStep += tick
		t.step()
	}
}

func (s *Server) end(as func(node.GoalHandle, uint16)) {
	code := s.task.controllerCode
	if code == 0 {
		code = s.task.plannerCode
	}
	as(s.task.handle, code)
	s.task = nil
}

func (s *Server) plan() {
	if t := s.task; t.inStep >= planningTime && s.replan() {
		t.step, t.inStep, t.stuck, t.following = s.follow, 0, 0, true
	}
}

func (s *Server) replan() bool {
	t := s.task
	s.path, t.plannerCode = s.planner.plan(s.pose.Position, t.goal.Position), 0
	if t.fault >= 200 {
		s.path, t.plannerCode = nil, t.fault
	} else if s.path == nil {
		t.plannerCode = noValidPath
	}
	if s.path == nil {
		s.fail(t.plannerCode)
		return false
	}
	return true
}

func (s *Server) follow() {
	t := s.task
	if t.inStep%replanPeriod == 0 && !s.replan() {
		return
	}
	path := ahead(s.path, s.pose.Position)
	t.arrived = t.arrived || path[len(path)-1].Minus(s.pose.Position).Length() <= s.config.GoalTolerance
	way := path[min(1, len(path)-1)].Minus(s.pose.Position)
	switch {
	case t.fault != 0:
		t.controllerCode = t.fault
		s.fail(t.fault)
	case t.stuck >= progressTimeout:
		t.controllerCode = failedToMakeProgress
		s.fail(failedToMakeProgress)
	case t.arrived:
		if s.face(t.goal.Heading, yawTolerance) {
			t.controllerCode = 0
			s.end(s.action.succeed)
		}
	case s.face(way.Angle(), math.Pi/3) && !s.move(planar.Polar(speed*tick.Seconds(), way.Angle()), s.config.Unseen):
		t.stuck += tick
	}
}

// fail has each server try twice before a recovery.
func (s *Server) fail(code uint16) {
	t := s.task
	t.failures++
	t.step, t.inStep, t.following = s.plan, 0, false
	if !slices.Contains(recoverable, code) || t.failures == 2*(len(recoveries)+1) {
		s.end(s.action.abort)
	} else if t.failures%2 == 0 {
		t.step = s.recover
	}
}

func (s *Server) recover() {
	t := s.task
	r := recoveries[t.failures/2-1]
	s.pose.Heading += r.turn * tick.Seconds()
	if !s.move(planar.Polar(r.speed*tick.Seconds(), s.pose.Heading), slices.Concat(s.config.Walls, s.config.Unseen)) || t.inStep >= r.time {
		t.step, t.inStep = s.plan, 0
	}
}

// face turns towards a heading, and tells whether the robot is near enough to it.
func (s *Server) face(heading, tolerance float64) bool {
	turn, most := planar.Turn(s.pose.Heading, heading), turnRate*tick.Seconds()
	s.pose.Heading += max(-most, min(turn, most))
	return math.Abs(turn) <= tolerance
}

func (s *Server) move(by planar.Vector, obstacles []planar.Segment) bool {
	if touches(obstacles, s.pose.Position.Plus(by)) {
		return false
	}
	s.pose.Position = s.pose.Position.Plus(by)
	s.driven += by.Length()
	return true
}
