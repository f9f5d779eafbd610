package feed

import (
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
