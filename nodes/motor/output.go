package motor

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

// stopRepeats is how often a stop is sent again, for a base that may lose
// messages. After that a disarmed motor leaves the topic to others.
const stopRepeats = 3

// latestOnly keeps an old velocity from being delivered after a newer one was sent.
var latestOnly = node.QoS{Depth: 1}

// output is the topic that the base takes its velocity from.
type output struct {
	publisher interface {
		Topic() string
		Matched() int
		Mismatch() error
	}
	publish func(rosmsgs.Twist)

	frame     string
	moving    bool
	stopsOwed int
}

func newOutput(n *node.Node, watch *protocol.Watch) *output {
	plain, stamped := new(rosmsgs.Twist).ROSType(), new(rosmsgs.TwistStamped).ROSType()
	topic := feed.Topic(n, "cmd_vel_topic", "cmd_vel", "Where the base takes its velocity from")
	// A motor node that was killed before this one may have left the wheels turning.
	o := &output{stopsOwed: stopRepeats}
	if feed.Type(n, "cmd_vel_type", stamped, []string{plain, stamped}) == plain {
		publisher := node.Advertise[*rosmsgs.Twist](n, topic, latestOnly)
		o.publisher, o.publish = publisher, func(twist rosmsgs.Twist) { publisher.Publish(&twist) }
	} else {
		publisher := node.Advertise[*rosmsgs.TwistStamped](n, topic, latestOnly)
		o.publisher, o.publish = publisher, func(twist rosmsgs.Twist) {
			publisher.Publish(&rosmsgs.TwistStamped{Header: msgs.Header{Stamp: n.Stamp(), FrameID: o.frame}, Twist: twist})
		}
	}
	watch.Describe("cmd_vel", o.describe)
	return o
}

func (o *output) heard() bool { return o.publisher.Matched() > 0 }

func (o *output) send(v drive.Velocity, frame string) {
	o.frame, o.moving = frame, v != drive.Velocity{}
	o.publish(rosmsgs.Twist{Linear: rosmsgs.Vector3{X: v.Linear.X, Y: v.Linear.Y}, Angular: rosmsgs.Vector3{Z: v.Turn}})
}

func (o *output) stop() {
	o.send(drive.Velocity{}, o.frame)
	o.stopsOwed = stopRepeats
}

func (o *output) repeatStop() {
	if o.stopsOwed > 0 && o.heard() {
		o.stopsOwed--
		o.send(drive.Velocity{}, o.frame)
	}
}

func (o *output) describe(s *protocol.Status) {
	topic := o.publisher.Topic()
	switch mismatch := o.publisher.Mismatch(); {
	case mismatch != nil && o.heard():
		s.Warn(fmt.Sprintf("on %s, %v", topic, mismatch))
	case mismatch != nil:
		s.Fail(fmt.Sprintf("on %s, %v; see cmd_vel_type", topic, mismatch))
	case !o.heard():
		s.Fail("nobody subscribes to " + topic)
	}
	s.Value("topic", topic)
}
