package motor

import (
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

// senses is what the wheels are steered by.
type senses struct {
	n        *node.Node
	odometry *feed.Feed
	laser    *feed.Feed         // nil if there is none
	bumper   *node.Subscription // nil if there is none

	latest        drive.Senses
	frame         string // the robot's own
	bumperMissing bool
}

// newSenses calls onBump at once when the bumper closes.
func newSenses(n *node.Node, watch *protocol.Watch, onBump func()) *senses {
	s := &senses{n: n}
	s.odometry = feed.Subscribe(n, feed.Spec{
		Topic:   feed.Topic(n, "odom_topic", "odom", "The robot's nav_msgs/Odometry"),
		Timeout: feed.Seconds(n, "odom_timeout", 0.25, node.Between(0.02, 2), "Age at which odometry is stale"),
	}, func(m *rosmsgs.Odometry) msgs.Time { return m.Header.Stamp }, s.readOdometry)
	watch.Describe("odometry", s.odometry.Describe)
	s.setUpLaser(watch)
	s.setUpBumper(watch, onBump)
	return s
}

func (s *senses) readOdometry(m *rosmsgs.Odometry, _ time.Time) error {
	pose, err := planar.PoseOf(m.Pose.Pose)
	if err != nil {
		return err
	}
	twist := m.Twist.Twist
	s.latest.Pose, s.frame = pose, m.ChildFrameID
	s.latest.Velocity = drive.Velocity{Linear: planar.Vector{X: twist.Linear.X, Y: twist.Linear.Y}, Turn: twist.Angular.Z}
	return nil
}

func (s *senses) setUpLaser(watch *protocol.Watch) {
	spec := feed.Spec{
		Topic:   feed.OptionalTopic(s.n, "laser.topic", "scan", "The sensor_msgs/LaserScan that shows obstacles"),
		Timeout: feed.Seconds(s.n, "laser.timeout", 0.6, node.Between(0.02, drive.MaxScanAge.Seconds()), "Age at which a scan is stale"),
	}
	laser := feed.Laser(s.n, "laser")
	if spec.Topic == "" {
		return
	}
	stamp := func(m *rosmsgs.LaserScan) msgs.Time { return m.Header.Stamp }
	s.laser = feed.Subscribe(s.n, spec, stamp, func(m *rosmsgs.LaserScan, made time.Time) error {
		scan, err := laser.Read(m)
		if err == nil {
			s.latest.Scan, s.latest.ScanMade = scan, made
		}
		return err
	})
	watch.Describe("laser", s.laser.Describe)
}

func (s *senses) setUpBumper(watch *protocol.Watch, onBump func()) {
	topic := feed.OptionalTopic(s.n, "bumper_topic", "", "A std_msgs/Bool that is true while the bumper is pressed")
	if topic == "" {
		return
	}
	s.bumperMissing = true
	s.bumper = subscribeToSwitch(s.n, topic, func(m *rosmsgs.Bool) {
		closes := m.Data && !s.latest.Pressed
		s.latest.Pressed = m.Data
		if closes {
			s.latest.Bumped = true
			onBump()
		}
	})
	watch.Describe("bumper", func(status *protocol.Status) {
		if s.bumperMissing {
			status.Fail(s.bumper.Silence())
		}
		status.Value("pressed", s.latest.Pressed)
	})
}

// lookForBumper asks the graph, since a bumper that is not pressed may well be silent.
func (s *senses) lookForBumper() {
	if s.bumper != nil {
		s.bumperMissing = !slices.ContainsFunc(s.n.Publishers(s.bumper.Topic()), func(publisher transport.Endpoint) bool {
			return publisher.Type == new(rosmsgs.Bool).ROSType()
		})
	}
}

// trouble names the sense that the robot lacks, if any.
func (s *senses) trouble() string {
	switch {
	case !s.odometry.Alive():
		return "no odometry"
	case s.laser != nil && !s.laser.Alive():
		return "no laser"
	case s.bumperMissing:
		return "no bumper"
	}
	return ""
}

// take gives each bump once.
func (s *senses) take() drive.Senses {
	taken := s.latest
	taken.Now, s.latest.Bumped = s.n.Now(), false
	return taken
}
