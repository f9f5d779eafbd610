package motor

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
)

// bumper is never pressed on a robot that has none.
type bumper struct {
	n            *node.Node
	subscription *node.Subscription // nil if there is none

	pressed, bumped, missing bool
}

func declareBumper(n *node.Node) string {
	return feed.OptionalTopic(n, "bumper_topic", "", "A std_msgs/Bool that is true while the bumper is pressed")
}

// newBumper calls onBump at once when the bumper closes.
func newBumper(n *node.Node, watch *protocol.Watch, topic string, onBump func()) *bumper {
	b := &bumper{n: n}
	if topic == "" {
		return b
	}
	b.missing = true
	b.subscription = subscribeToSwitch(n, topic, func(m *rosmsgs.Bool) {
		closes := m.Data && !b.pressed
		b.pressed = m.Data
		if closes {
			b.bumped = true
			onBump()
		}
	})
	watch.Describe("bumper", func(status *protocol.Status) {
		if b.missing {
			status.Fail(b.subscription.Silence())
		}
		status.Value("pressed", b.pressed)
	})
	return b
}

// lookForPublisher asks the graph, since a bumper that is not pressed may well be silent.
func (b *bumper) lookForPublisher() {
	if b.subscription != nil {
		b.missing = !slices.ContainsFunc(b.n.Publishers(b.subscription.Topic()), func(publisher transport.Endpoint) bool {
			return publisher.Type == new(rosmsgs.Bool).ROSType()
		})
	}
}

func (b *bumper) trouble() string {
	if b.missing {
		return "no bumper"
	}
	return ""
}

// take gives each bump once.
func (b *bumper) take() (pressed, bumped bool) {
	bumped, b.bumped = b.bumped, false
	return b.pressed, bumped
}
