package feed

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// SubscribeSerialized hands over the messages of any type as CDR. It is for handle to note each in the feed's Freshness.
func SubscribeSerialized(n *node.Node, spec Spec, messageType string, qos node.QoS, handle func(data []byte)) *Feed {
	f := &Feed{Freshness: Freshness{Timeout: spec.Timeout}, n: n}
	f.subscription = node.SubscribeSerialized(n, spec.Topic, messageType, qos, func(m *transport.Serialized) { handle(m.Data) })
	return f
}
