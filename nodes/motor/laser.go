package motor

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

// laser is the scanner that shows obstacles. On a robot that has none, its scan stays nil.
type laser struct {
	n       *node.Node
	locator *locate.Locator
	reader  planar.Laser
	feed    *feed.Feed // nil if there is none
	pace    locate.Pace

	// These are of the latest usable scan.
	scan    planar.Scan
	header  msgs.Header
	pose    *planar.Pose // in odom; nil until it is asked for
	mounted bool         // by tf
	guessed bool         // as nothing says where the laser is
}

func newLaser(n *node.Node, watch *protocol.Watch, locator *locate.Locator, radius float64) *laser {
	spec := feed.Spec{
		Topic:   feed.OptionalTopic(n, "laser.topic", "scan", "The sensor_msgs/LaserScan that shows obstacles"),
		Timeout: feed.Seconds(n, "laser.timeout", 0.6, node.Between(0.02, drive.MaxScanAge.Seconds()), "Age at which a scan is stale"),
	}
	l := &laser{n: n, locator: locator, reader: feed.Laser(n, "laser")}
	l.reader.Radius = radius
	if spec.Topic != "" {
		l.feed = feed.Subscribe(n, spec, func(m *rosmsgs.LaserScan) msgs.Time { return m.Header.Stamp }, l.read)
		watch.Describe("laser", l.feed.Describe)
	}
	return l
}

func (l *laser) read(m *rosmsgs.LaserScan) error {
	l.pace.Note(l.n.Now())
	scan, err := l.locator.ReadScan(l.reader, m)
	if err == nil {
		l.scan, l.header, l.pose = scan, m.Header, nil
		l.mounted, l.guessed = l.locator.HasMount(m.Header.FrameID), l.locator.GuessesMount(l.reader, m.Header.FrameID)
	}
	return err
}

// sense adds the scan. The robot's pose at its stamp is looked up late, so that the odometry has caught up.
func (l *laser) sense(s *drive.Senses) {
	if l.scan == nil {
		return
	}
	if l.pose == nil {
		pose, _ := l.locator.Pose(l.locator.Frames().Odom, locate.Stamp(l.header))
		l.pose = &pose
	}
	s.Scan, s.ScanMade, s.ScanPose = l.scan, l.feed.Made(), *l.pose
}

func (l *laser) lost() bool { return l.feed != nil && !l.feed.Alive() }

// doubt says why the wheels should stop already, though the last scan is not yet stale.
func (l *laser) doubt() string {
	switch {
	case l.feed == nil:
		return ""
	case l.feed.Flaw() != nil:
		return "no laser"
	case l.pace.Overdue(l.n.Now()):
		return "a scan is late"
	case l.mounted != l.locator.HasMount(l.header.FrameID):
		return "the laser's mount has changed"
	}
	return ""
}

func (l *laser) objection() error {
	if l.feed != nil && errors.Is(l.feed.Flaw(), locate.ErrMount) {
		return fmt.Errorf("laser.mount: %w", l.feed.Flaw())
	}
	return nil
}
