package feed

import (
	"fmt"
	"path"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

// The queues are as deep as tf2's. Best effort also hears the publishers that tf2 hears.
var (
	dynamicQoS = node.QoS{Depth: 100, BestEffort: true}
	staticQoS  = node.QoS{Depth: 100, TransientLocal: true}
)

// Transforms names the topics of tf. Both are empty if it is not to be read.
type Transforms struct{ Dynamic, Static string }

// TF declares the topics of tf.
func TF(n *node.Node) Transforms {
	topic := OptionalTopic(n, "tf_topic", "/tf", "Where tf comes from, with the static transforms on the same name plus _static")
	if topic == "" {
		return Transforms{}
	}
	return Transforms{Dynamic: topic, Static: topic + "_static"}
}

// Follow feeds a locator, and calls heard, which may be nil, after each message.
// Where tf2_msgs is not installed it says so, and the node does without tf.
func (t Transforms) Follow(n *node.Node, locator *locate.Locator, heard func(topic string)) {
	if t.Dynamic == "" {
		return
	}
	subscribe := func(topic string, qos node.QoS) {
		node.Subscribe(n, topic, qos, func(m *rosmsgs.TFMessage) {
			if err := locator.AddTransforms(m, topic == t.Static, n.Now()); err != nil {
				n.LogEvery(time.Minute).Warn("a message on "+topic+" is unusable", "cause", err)
			}
			if heard != nil {
				heard(topic)
			}
		})
	}
	err := n.Try(func() {
		subscribe(t.Dynamic, dynamicQoS)
		subscribe(t.Static, staticQoS)
	})
	if err != nil {
		n.OnStart(func() error {
			n.Log().Warn("tf is not read", "cause", err)
			return nil
		})
	}
}

// unreadPeriod is how often tf is looked for elsewhere.
const unreadPeriod = 5 * time.Second

// WarnOfUnread says so if tf is published beside the node or its odometry, or globally, and is not read there. A robot
// in a namespace often has its own, as Nav2's launch files do. A tf_topic that the user chose is doubted only if it has no publisher.
func (t Transforms) WarnOfUnread(n *node.Node, odometry string) {
	if t.Dynamic == "" {
		return
	}
	var looking *node.Timer
	read, beside := n.Topic(t.Dynamic), path.Join(path.Dir(n.Topic(odometry)), "tf")
	looking = n.EveryWall(unreadPeriod, func() {
		if n.Given("tf_topic") && len(n.Publishers(t.Dynamic)) > 0 {
			return
		}
		for _, topic := range []string{"tf", beside, "/tf"} {
			if name := n.Topic(topic); name != read && len(n.Publishers(topic)) > 0 {
				n.Log().Warn(fmt.Sprintf("tf is published on %s, but this node reads %s; if that is this robot's tf, set tf_topic: %s", name, read, topic))
				looking.Stop()
				return
			}
		}
	})
}
