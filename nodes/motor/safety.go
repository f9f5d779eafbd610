package motor

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
)

const armService = "~/arm"

var (
	errNeverArmed = errors.New("since the start")
	errRequested  = errors.New("on request")
)

// safety decides whether the wheels may turn at all. Only a call of the arm
// service lets them: the end of a stop request does not.
type safety struct {
	n                   *node.Node
	watch               *protocol.Watch
	onArmed, onDisarmed func()
	stops               *node.Subscription
	requirements        []func() error

	disarmed error // why; nil while armed
	stopped  bool
}

func newSafety(n *node.Node, watch *protocol.Watch, onArmed, onDisarmed func()) *safety {
	s := &safety{n: n, watch: watch, onArmed: onArmed, onDisarmed: onDisarmed, disarmed: errNeverArmed}
	topic := feed.Topic(n, "stop_topic", "~/stop", "A std_msgs/Bool that stops and disarms the robot when true")
	s.stops = subscribeToSwitch(n, topic, s.onStop)
	node.Serve(n, armService, s.onArm)
	watch.Describe("arming", s.describe)
	n.EveryWall(watchdogPeriod, s.check)
	return s
}

// require adds a check of the robot's set-up. While it fails, arming is refused. If it fails later, the robot is disarmed.
func (s *safety) require(check func() error) { s.requirements = append(s.requirements, check) }

func (s *safety) check() {
	if err := s.unmet(); err != nil {
		s.disarm(err)
	}
}

func (s *safety) unmet() error {
	for _, check := range s.requirements {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// subscribeToSwitch hears each kind of publisher as surely as it allows, since a
// switch may speak only once. It may hear a message several times.
// The subscription that it returns is the one that fits any QoS.
func subscribeToSwitch(n *node.Node, topic string, handle func(*rosmsgs.Bool)) *node.Subscription {
	node.Subscribe(n, topic, protocol.Latched, handle)
	node.Subscribe(n, topic, protocol.Receiving, handle)
	return node.Subscribe(n, topic, node.QoS{Depth: protocol.Receiving.Depth, BestEffort: true}, handle)
}

func (s *safety) armed() bool { return s.disarmed == nil }

func (s *safety) onStop(stop *rosmsgs.Bool) {
	s.stopped = stop.Data
	if s.stopped {
		s.disarm(fmt.Errorf("by a stop request on %s", s.stops.Topic()))
	}
}

func (s *safety) disarm(cause error) {
	if s.armed() {
		s.disarmed = cause
		s.onDisarmed()
		s.watch.Publish()
	}
}

func (s *safety) onArm(request *rosmsgs.SetBoolRequest) *rosmsgs.SetBoolResponse {
	if !request.Data {
		s.disarm(errRequested)
		return &rosmsgs.SetBoolResponse{Success: true, Message: "disarmed"}
	}
	if err := s.objection(); err != nil {
		return &rosmsgs.SetBoolResponse{Message: err.Error()}
	}
	if !s.armed() {
		s.disarmed = nil
		s.onArmed()
		s.watch.Publish()
	}
	return &rosmsgs.SetBoolResponse{Success: true, Message: "armed"}
}

func (s *safety) objection() error {
	if s.stopped {
		return fmt.Errorf("a stop request holds until false is published on %s", s.stops.Topic())
	}
	if err := s.stops.Mismatch(); err != nil {
		return fmt.Errorf("a stop request on %s would not be heard: %w", s.stops.Topic(), err)
	}
	return s.unmet()
}

func (s *safety) describe(status *protocol.Status) {
	switch objection := s.objection(); {
	case objection != nil && s.armed():
		status.Warn("armed, but " + objection.Error())
	case objection != nil:
		status.Warn("disarmed: " + objection.Error())
	case s.armed():
		status.Message = "armed"
	default:
		status.Warn(fmt.Sprintf(`disarmed (%v); to arm: ros2 service call %s/arm std_srvs/srv/SetBool "{data: true}"`, s.disarmed, s.n.Name()))
	}
}
