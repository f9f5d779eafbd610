package recorder

import (
	"fmt"
	"hash/maphash"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// topic is one topic of the bag. No one QoS gets both a latched publisher's history and a
// volatile publisher's messages, so it has a subscription for each kind of publisher.
type topic struct {
	name       string // as the user gave it
	definition *rosidl.Message
	offers     []node.QoS // for the bag
	own        bool       // is one of the agent's
	number     int        // in the bag

	subscribed []node.QoS
	recent     recent
	wrongType  bool // has been warned of
}

func (r *recorder) subscribe(t *topic, offered node.QoS) {
	qos := node.QoS{Depth: extraDepth, Lossless: true, BestEffort: offered.BestEffort, TransientLocal: offered.TransientLocal}
	if t.own {
		qos.Depth = ownDepth
	}
	number := len(t.subscribed)
	t.subscribed = append(t.subscribed, qos)
	node.SubscribeSerialized(r.node, t.name, t.definition.Name, qos, func(m *transport.Serialized) {
		// The agent's own topics are too fast to remember each message for a subscription that may never come.
		if t.own && len(t.subscribed) == 1 || !t.recent.isCopy(number, m.Data) {
			r.write(t, m.Data)
		}
	})
}

// hears tells whether a subscription gets all that a publisher offers, its history included.
func (t *topic) hears(offered node.QoS) bool {
	return slices.ContainsFunc(t.subscribed, func(qos node.QoS) bool {
		return qos.TransientLocal == offered.TransientLocal && (qos.BestEffort || !offered.BestEffort)
	})
}

// followPublishers subscribes anew if a publisher has come that a topic does not hear.
func (r *recorder) followPublishers(t *topic) {
	for _, publisher := range r.node.Publishers(t.name) {
		switch name := r.node.Topic(t.name); {
		case publisher.Type != t.definition.Name && !t.wrongType:
			t.wrongType = true
			text := fmt.Sprintf("not all of %s is recorded: %s publishes %s, but the bag has it as %s", name, publisher.Node, publisher.Type, t.definition.Name)
			if t.own {
				text += "; leave it out of topics and list it in extra_topics"
			}
			r.node.Log().Warn(text)
		case publisher.Type == t.definition.Name && !t.hears(publisher.QoS):
			r.subscribe(t, publisher.QoS)
			r.node.Log().Warn(fmt.Sprintf("%s publishes %s with another QoS; it is recorded from now on, but its first messages may be missing", publisher.Node, name))
		}
	}
}

// copyDelay is the most by which two subscriptions of one node differ in when they hear a message.
const copyDelay = 2 * time.Second

// recent tells the copies of a message, which several subscriptions hear, from a message that is sent again.
type recent []sighting

type sighting struct {
	hash    uint64
	at      time.Time
	heardBy uint8 // a bit for each subscription
}

var hashSeed = maphash.MakeSeed()

func (r *recent) isCopy(subscription int, data []byte) bool {
	now, hash, bit := time.Now(), maphash.Bytes(hashSeed, data), uint8(1)<<subscription
	// A queue holds no more than ownDepth messages that another has already given.
	for len(*r) > 0 && (len(*r) > ownDepth || now.Sub((*r)[0].at) > copyDelay) {
		*r = (*r)[1:]
	}
	i := slices.IndexFunc(*r, func(s sighting) bool { return s.hash == hash && s.heardBy&bit == 0 })
	if i < 0 {
		*r = append(*r, sighting{hash, now, bit})
		return false
	}
	(*r)[i].heardBy |= bit
	return true
}
