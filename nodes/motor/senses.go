package motor

import (
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

const (
	// maxLead is how far the robot's clock may be ahead. diff_drive_controller drops commands at 0.5 s.
	maxLead = 300 * time.Millisecond
	// leadCount is how many messages in a row make a skew. Fewer may just have overtaken /clock.
	leadCount = 10
)

// senses is the robot's odometry, tf and laser.
type senses struct {
	locator    *locate.Locator
	transforms feed.Transforms
	heard      map[string]bool // by topic of tf
	odometry   *feed.Feed
	laser      *laser

	velocity  drive.Velocity
	baseFrame string // as the odometry has it
	early     int    // the latest messages of the odometry that were stamped ahead
}

func newSenses(n *node.Node, watch *protocol.Watch, radius float64) *senses {
	s := &senses{locator: locate.New(feed.Frames(n)), heard: map[string]bool{}}
	spec := feed.Spec{
		Topic:   feed.Topic(n, "odom_topic", "odom", "The robot's nav_msgs/Odometry"),
		Timeout: feed.Seconds(n, "odom_timeout", 0.25, node.Between(0.02, 2), "Age at which odometry is stale"),
	}
	s.transforms = feed.TF(n, spec.Topic)
	s.transforms.Follow(n, watch, s.locator, func(topic string) { s.heard[topic] = true })
	stamp := func(m *rosmsgs.Odometry) msgs.Time { return m.Header.Stamp }
	s.odometry = feed.Subscribe(n, spec, stamp, func(m *rosmsgs.Odometry) error { return s.readOdometry(m, n.Now()) })
	watch.Describe("odometry", s.describeOdometry)
	s.laser = newLaser(n, watch, s.locator, radius)
	return s
}

func (s *senses) readOdometry(m *rosmsgs.Odometry, now time.Time) error {
	if err := s.locator.AddOdometry(m, now); err != nil {
		return err
	}
	twist := m.Twist.Twist
	s.velocity = drive.Velocity{Linear: planar.Vector{X: twist.Linear.X, Y: twist.Linear.Y}, Turn: twist.Angular.Z}
	s.baseFrame = m.ChildFrameID
	s.early++
	if s.odometry.Lead() <= maxLead {
		s.early = 0
	}
	return nil
}

// skew names a robot's clock that is ahead. One that is behind makes the odometry stale, and the feed names that.
func (s *senses) skew() string {
	if s.early < leadCount {
		return ""
	}
	return fmt.Sprintf("the robot's clock is ahead of this computer's, with a skew of about %v; its base may drop commands as too old",
		feed.Roughly(s.odometry.Lead().Round(100*time.Millisecond)))
}

func (s *senses) describeOdometry(status *protocol.Status) {
	if skew := s.skew(); skew != "" {
		status.Warn(skew)
	}
	s.odometry.Describe(status)
}

// lost names the sense that the wheels lack, if any.
func (s *senses) lost() string {
	switch {
	case !s.odometry.Alive():
		return "no odometry"
	case s.laser.lost():
		return "no laser"
	}
	return ""
}
