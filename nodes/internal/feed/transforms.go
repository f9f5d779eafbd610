package feed

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

// The queues are as deep as tf2's. Best effort also hears the publishers that tf2 hears.
var (
	dynamicQoS = node.QoS{Depth: 100, BestEffort: true}
	staticQoS  = node.QoS{Depth: 100, TransientLocal: true}
)

// Transforms says where tf is read. It is zero if it is not to be.
type Transforms struct {
	topics
	// chosen says that the user has set tf_topic.
	chosen bool
	// usual is where else a robot has its tf: beside the node or its odometry, as with Nav2's launch files, or globally.
	usual []topics
}

// topics has the full names for one value of tf_topic.
type topics struct{ setting, Dynamic, Static string }

// TF declares the topics of tf, for a robot with a topic of odometry.
func TF(n *node.Node, odometry string) Transforms {
	named := func(setting string) topics { return topics{setting, n.Topic(setting), n.Topic(setting + "_static")} }
	setting := OptionalTopic(n, "tf_topic", "/tf", "Where tf comes from, with the static transforms on the same name plus _static")
	if setting == "" || n.Err() != nil {
		return Transforms{}
	}
	beside := path.Join(path.Dir(n.Topic(odometry)), "tf")
	return Transforms{named(setting), n.Given("tf_topic"), []topics{named("tf"), named(beside), named("/tf")}}
}

// Among turns to the usual topics where its own have nothing. That suits a bag, to which no publisher comes late.
func (t Transforms) Among(published func(topic string) bool) Transforms {
	for _, other := range t.usual {
		if !t.chosen && !published(t.Dynamic) && published(other.Dynamic) {
			t.topics = other
		}
	}
	for _, other := range t.usual {
		if !published(t.Static) && published(other.Static) {
			t.Static = other.Static
		}
	}
	return t
}

// Unread warns of tf that is published in a usual place, and not read there.
// A tf_topic that the user chose is doubted only if it has no publisher.
func (t Transforms) Unread(published func(topic string) bool) []string {
	for _, other := range t.usual {
		if other.Dynamic != t.Dynamic && published(other.Dynamic) && (!t.chosen || !published(t.Dynamic)) {
			return []string{fmt.Sprintf("tf is published on %s, but this node reads %s; if that is this robot's tf, set tf_topic: %s",
				other.Dynamic, t.Dynamic, other.setting)}
		}
	}
	if static := t.Among(published).Static; static != t.Static {
		return []string{fmt.Sprintf("static transforms are published on %[1]s, but this node reads %[2]s; if they are this robot's, remap %[2]s:=%[1]s",
			static, t.Static)}
	}
	return nil
}

const (
	// Memory is how long a live node goes on warning of an oddity that it has met.
	Memory = time.Minute
	// Patience is how long something must be amiss for a warning. Publishers are found one by one.
	Patience = 5 * time.Second
)

// Follow feeds a locator, calls heard after each message, and puts the account of the frames
// in the diagnostics. Where tf2_msgs is not installed it says so, and the node does without tf.
func (t Transforms) Follow(n *node.Node, watch *protocol.Watch, locator *locate.Locator, heard func(topic string)) {
	var subscriptions []*node.Subscription
	subscribe := func(name, topic string, qos node.QoS) {
		subscriptions = append(subscriptions, node.Subscribe(n, name, qos, func(m *rosmsgs.TFMessage) {
			_ = locator.AddTransforms(m, topic == t.Static, n.Now()) // the account names a flaw
			heard(topic)
		}))
	}
	err := n.Try(func() {
		if t.setting != "" {
			subscribe(t.setting, t.Dynamic, dynamicQoS)
			subscribe(t.setting+"_static", t.Static, staticQoS)
		}
	})
	if err != nil {
		subscriptions = nil
		n.OnStart(func() error {
			n.Log().Warn("tf is not read", "cause", err)
			return nil
		})
	}
	lastSound := time.Now()
	watch.Describe("frames", func(status *protocol.Status) {
		account := locator.Account(n.Now().Add(-Memory))
		warnings := t.Unread(func(topic string) bool { return len(n.Publishers(topic)) > 0 })
		for _, s := range subscriptions {
			if err := s.Mismatch(); err != nil {
				warnings = append(warnings, fmt.Sprintf("on %s, %v", s.Topic(), err))
			}
		}
		status.Message = account.String()
		switch warnings = slices.Concat(warnings, account.Warnings); {
		case len(warnings) == 0:
			lastSound = time.Now()
		case time.Since(lastSound) >= Patience:
			status.Warn(strings.Join(warnings, ". Also, "))
		}
		status.Value("in use", account)
	})
}
