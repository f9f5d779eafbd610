package recorder

import (
	"cmp"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	// The queues are deep for the loop, which is fast, and less so for other
	// topics, whose messages may be large.
	ownDepth, extraDepth = 4096, 256
	// seekInterval is how often the graph is asked for the publishers of extra topics. The
	// agent's own, which are many and seldom surprise, are looked at once in ownInterval.
	seekInterval, ownInterval = 100 * time.Millisecond, time.Second
	// usualDepth is ROS 2's default, and stands for a depth that the middleware does not share.
	usualDepth = 10
	// settlingTime is ample for the nodes of a launch to find each other.
	settlingTime = 10 * time.Second
)

// ownTopics can be subscribed to before their publishers exist, so that not
// even the first message is missed.
var ownTopics = []struct {
	name    string
	message transport.Message
	offered node.QoS
}{
	{protocol.ActuatorCommand, new(msgs.ActuatorCommand), protocol.Sending},
	{protocol.ActuatorFeedback, new(msgs.ActuatorFeedback), protocol.Sending},
	{protocol.Proprioception, new(msgs.MotorActivity), protocol.Sending},
	{protocol.Detections, new(msgs.Detections), protocol.Sending},
	{protocol.Features, new(msgs.FeatureSet), protocol.Sending},
	{protocol.Experience, new(msgs.Experience), protocol.Archiving},
	{protocol.Situation, new(msgs.Situation), protocol.Sending},
	{protocol.Choice, new(msgs.Choice), protocol.Sending},
	{protocol.Plan, new(msgs.Plan), protocol.Latched},
	{protocol.MotorActivity, new(msgs.MotorActivity), protocol.Sending},
	{protocol.Grid, new(msgs.Grid), protocol.Latched},
	{protocol.World, new(msgs.World), protocol.Latched},
	{protocol.WorldStatus, new(msgs.WorldStatus), protocol.Sending},
	{"/rosout", new(rosmsgs.Log), node.QoS{Depth: 1000, TransientLocal: true}},
	{"/parameter_events", new(rosmsgs.ParameterEvent), node.QoS{Depth: 1000}},
}

func ownTopicNames() []string {
	var names []string
	for _, own := range ownTopics {
		names = append(names, own.name)
	}
	return names
}

func (r *recorder) subscribeToOwn(names []string) error {
	for _, own := range ownTopics {
		if !slices.Contains(names, own.name) {
			continue
		}
		definition, err := rosmsgs.Definition(own.message.ROSType())
		if err != nil {
			return err
		}
		t := &topic{name: own.name, definition: definition, offers: []node.QoS{own.offered}, own: true}
		r.subscribe(t, own.offered)
		r.topics = append(r.topics, t)
	}
	return nil
}

// witnesses has a topic of each node of the loop.
var witnesses = []string{protocol.Proprioception, protocol.Detections, protocol.Features, protocol.Experience, protocol.Choice}

// awaitNodes says that the recorder is ready once it sees all that it records
// from, or has run out of patience.
func (r *recorder) awaitNodes(patience time.Duration) {
	unseen := func(name string) bool { return r.isSubscribed(name) && len(r.node.Publishers(name)) == 0 }
	if patience > 0 && slices.ContainsFunc(witnesses, unseen) {
		r.node.AfterWall(seekInterval, func() { r.awaitNodes(patience - seekInterval) })
		return
	}
	r.ready.Publish(&rosmsgs.Bool{Data: r.writer != nil})
}

// seek subscribes to the extra topics that have a publisher by now.
func (r *recorder) seek() {
	r.sought = slices.DeleteFunc(r.sought, r.subscribeToExtra)
	if len(r.sought) > 0 {
		r.node.AfterWall(seekInterval, r.seek)
	}
}

func (r *recorder) subscribeToExtra(name string) (settled bool) {
	if r.isSubscribed(name) {
		return true
	}
	publishers := r.node.Publishers(name)
	if len(publishers) == 0 {
		return false
	}
	definition, err := rosmsgs.Find(publishers[0].Type)
	if err != nil {
		r.node.Log().Error("cannot record "+r.node.Topic(name), "cause", err)
		return true
	}
	t := &topic{name: name, definition: definition}
	for _, publisher := range publishers {
		offered := publisher.QoS
		if !t.hears(offered) {
			r.subscribe(t, offered)
		}
		// Be ready for a volatile publisher too. A latched topic is slow, so hearing it twice costs little.
		if volatile := (node.QoS{BestEffort: offered.BestEffort}); !t.hears(volatile) {
			r.subscribe(t, volatile)
		}
		if offered.TransientLocal {
			offered.Depth = cmp.Or(offered.Depth, extraDepth) // a playback then keeps all that may have been kept
		}
		offered.Depth = cmp.Or(offered.Depth, usualDepth)
		t.offers = append(t.offers, offered)
	}
	r.topics = append(r.topics, t)
	r.declare(t)
	return true
}

func (r *recorder) watchPublishers() {
	follow := func(own bool) {
		for _, t := range r.topics {
			if t.own == own {
				r.followPublishers(t)
			}
		}
	}
	r.node.EveryWall(ownInterval, func() { follow(true) })
	if len(r.sought) > 0 {
		r.node.EveryWall(seekInterval, func() { follow(false) })
	}
}

func (r *recorder) warnOfGaps() {
	if r.now() == 0 {
		r.node.Log().Warn("use_sim_time is set, but /clock has not begun; messages wait in memory for its first tick")
	}
	for _, name := range r.sought {
		r.node.Log().Warn("nobody publishes " + r.node.Topic(name) + " yet")
	}
}
