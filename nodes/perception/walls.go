package perception

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/perception/internal/sense"
)

// heading is where the robot faces, for the sources that go by the compass.
type heading struct {
	spec  feed.Spec
	feed  *feed.Feed // nil until a source needs it
	angle float64
	made  time.Time
}

func declareHeading(n *node.Node) *heading {
	return &heading{spec: feed.Spec{
		Topic:   feed.Topic(n, "odom_topic", "odom", "The nav_msgs/Odometry that gives a laser source the robot's heading"),
		Timeout: feed.Seconds(n, "odom_timeout", 1, node.Between(0.02, 60), "Age at which odometry is stale"),
	}}
}

func (h *heading) follow(n *node.Node, watch *protocol.Watch) {
	if h.feed != nil {
		return
	}
	stamp := func(m *rosmsgs.Odometry) msgs.Time { return m.Header.Stamp }
	h.feed = feed.Subscribe(n, h.spec, stamp, func(m *rosmsgs.Odometry, made time.Time) error {
		pose, err := planar.PoseOf(m.Pose.Pose)
		if err == nil {
			h.angle, h.made = pose.Heading, made
		}
		return err
	})
	watch.Describe("odometry", h.feed.Describe)
}

func listenToLaserScan(s *source) {
	rule, laser, heading := walls(s), feed.Laser(s.n, "sources."+s.name), s.observer.heading
	heading.follow(s.n, s.observer.watch)
	stamp := func(m *rosmsgs.LaserScan) msgs.Time { return m.Header.Stamp }
	s.feed = feed.Subscribe(s.n, s.spec, stamp, func(m *rosmsgs.LaserScan, made time.Time) error {
		scan, err := laser.Read(m)
		if err != nil {
			return err
		}
		if !heading.feed.Alive() {
			return errors.New("there is no odometry to give its heading")
		}
		features, err := rule.Read(scan, heading.angle)
		if err != nil {
			return err
		}
		// The heading too must be from after the move.
		if heading.made.Before(made) {
			made = heading.made
		}
		s.observer.count(s, features, made)
		return nil
	})
}

func walls(s *source) (rule sense.Walls) {
	rule.Within = node.Declare(s.n, node.Param[float64]{
		Name: s.param("within"), Default: 0.4, Range: node.Between(0.01, 100),
		Description: "The farthest that a wall is from the robot's centre, in metres",
	})
	copy(rule.Features[:], node.Declare(s.n, node.Param[[]string]{
		Name: s.param("walls"), Default: []string{"NorthWall", "EastWall", "SouthWall", "WestWall"},
		Description: "The features for a wall to the north, east, south and west",
		Check: func(features []string) error {
			if len(features) != len(sense.Sides) {
				return errors.New("must be four features: north, east, south and west")
			}
			var errs []error
			for _, feature := range features {
				errs = append(errs, label.Check(feature))
			}
			return errors.Join(errs...)
		},
	}))
	return rule
}
