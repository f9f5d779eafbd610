package recorder

import (
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	// The queues are deep for the loop, which is fast, and less so for other
	// topics, whose messages may be large.
	ownDepth, extraDepth = 4096, 256
	// seekInterval is how often the graph is asked for publishers, until all
	// are found.
	seekInterval = 100 * time.Millisecond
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
		r.subscribe(own.name, definition, own.offered, ownDepth)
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
	definition, err := bag.FindDefinition(publishers[0].Type)
	if err != nil {
		r.node.Log().Error("cannot record "+r.node.Topic(name), "cause", err)
		return true
	}
	// The weakest offer, which every publisher meets.
	offered := publishers[0].QoS
	for _, publisher := range publishers {
		offered.BestEffort = offered.BestEffort || publisher.QoS.BestEffort
		offered.TransientLocal = offered.TransientLocal && publisher.QoS.TransientLocal
	}
	r.declare(r.subscribe(name, definition, offered, extraDepth))
	return true
}

func (r *recorder) warnOfGaps() {
	for _, t := range r.topics {
		if err := t.subscription.Mismatch(); err != nil {
			r.node.Log().Warn(fmt.Sprintf("not all of %s is recorded; leave it out of topics and list it in extra_topics", t.subscription.Topic()), "cause", err)
		}
	}
	for _, name := range r.sought {
		r.node.Log().Warn("nobody publishes " + r.node.Topic(name) + " yet")
	}
}
