package motor

import (
	"fmt"
	"time"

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

// lastStopsApart spreads the stops at shutdown, since a radio link loses packets in bursts.
const lastStopsApart = 50 * time.Millisecond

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

type outputParams struct {
	topic   string
	stamped bool
}

func declareOutput(n *node.Node) outputParams {
	plain, stamped := new(rosmsgs.Twist).ROSType(), new(rosmsgs.TwistStamped).ROSType()
	return outputParams{
		topic:   feed.Topic(n, "cmd_vel_topic", "cmd_vel", "Where the base takes its velocity from"),
		stamped: feed.Type(n, "cmd_vel_type", stamped, []string{plain, stamped}) == stamped,
	}
}

func newOutput(n *node.Node, watch *protocol.Watch, p outputParams) *output {
	// A motor node that was killed before this one may have left the wheels turning.
	o := &output{stopsOwed: stopRepeats}
	if !p.stamped {
		publisher := node.Advertise[*rosmsgs.Twist](n, p.topic, latestOnly)
		o.publisher, o.publish = publisher, func(twist rosmsgs.Twist) { publisher.Publish(&twist) }
	} else {
		publisher := node.Advertise[*rosmsgs.TwistStamped](n, p.topic, latestOnly)
		o.publisher, o.publish = publisher, func(twist rosmsgs.Twist) {
			publisher.Publish(&rosmsgs.TwistStamped{Header: msgs.Header{Stamp: n.Stamp(), FrameID: o.frame}, Twist: twist})
		}
	}
	watch.Describe("cmd_vel", o.describe)
	return o
}

func (o *output) heard() bool { return o.publisher.Matched() > 0 }

func (o *output) trouble() string {
	if !o.heard() {
		return "no base listens to the velocities"
	}
	return ""
}

func (o *output) send(v drive.Velocity, frame string) {
	o.frame, o.moving = frame, v != drive.Velocity{}
	o.publish(rosmsgs.Twist{Linear: rosmsgs.Vector3{X: v.Linear.X, Y: v.Linear.Y}, Angular: rosmsgs.Vector3{Z: v.Turn}})
}

func (o *output) stop() {
	o.send(drive.Velocity{}, o.frame)
	o.stopsOwed = stopRepeats
}

// stopForGood is for the node's end, after which no timer repeats the stop.
func (o *output) stopForGood() {
	o.stop()
	for o.stopsOwed > 0 && o.heard() {
		time.Sleep(lastStopsApart)
		o.repeatStop()
	}
}

// fallSilent leaves the topic to another node, which a late zero would disturb.
func (o *output) fallSilent() { o.stopsOwed = 0 }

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
