package bag

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// The policies' numbers up to version 8 of the metadata. Version 9 has names.
const (
	reliable, bestEffort     = 1, 2
	transientLocal, volatile = 1, 2
)

// profile has all nine keys, which Humble requires. Its durations are infinite.
const profile = `- history: 1
  depth: %d
  reliability: %d
  durability: %d
  deadline:
    sec: 9223372036
    nsec: 854775807
  lifespan:
    sec: 9223372036
    nsec: 854775807
  liveliness: 1
  liveliness_lease_duration:
    sec: 9223372036
    nsec: 854775807
  avoid_ros_namespace_conventions: false`

// formatOffers lists a profile for each publisher.
func formatOffers(offers []transport.QoS) string {
	profiles := make([]string, len(offers))
	for i, qos := range offers {
		profiles[i] = formatQoS(qos)
	}
	return strings.Join(profiles, "\n")
}

func formatQoS(qos transport.QoS) string {
	reliability, durability := reliable, volatile
	if qos.BestEffort {
		reliability = bestEffort
	}
	if qos.TransientLocal {
		durability = transientLocal
	}
	return fmt.Sprintf(profile, qos.Depth, reliability, durability)
}

// playDepth lets a publisher keep a burst until its subscribers have it.
const playDepth = 1000

// offer is one publisher's profile. Its depth is 0 where the bag does not know it.
type offer struct {
	Depth                   int
	Reliability, Durability any
}

func (t *Topic) offers() (offers []offer, err error) {
	if err := yaml.Unmarshal([]byte(t.OfferedQoS), &offers); err != nil {
		return nil, fmt.Errorf("the QoS of %s: %w", t.Name, err)
	}
	return offers, nil
}

// QoS is what a publisher must offer to reach every subscriber that the
// recorded ones could. Depth is 0 where the bag does not know it.
func (t *Topic) QoS() (transport.QoS, error) {
	offers, err := t.offers()
	return strongest(offers), err
}

func strongest(offers []offer) transport.QoS {
	qos := transport.QoS{BestEffort: len(offers) > 0}
	for _, offered := range offers {
		qos.Depth = max(qos.Depth, offered.Depth)
		qos.BestEffort = qos.BestEffort && (offered.Reliability == bestEffort || offered.Reliability == "best_effort")
		qos.TransientLocal = qos.TransientLocal || offered.Durability == transientLocal || offered.Durability == "transient_local"
	}
	return qos
}

// playQoS is that of the one publisher that stands for all the recorded ones.
//
// A latched topic keeps its own depth, which is what late subscribers get, only if it had one
// publisher: a bag does not say who sent which message. Static transforms often come from
// more publishers than rosbag2 notes, since it looks only once.
func (t TopicInfo) playQoS() (transport.QoS, error) {
	var all []offer
	for _, topic := range t.namesakes {
		offers, err := topic.offers()
		if err != nil {
			return transport.QoS{}, err
		}
		all = append(all, offers...)
	}
	qos := strongest(all)
	if !qos.TransientLocal || qos.Depth == 0 || len(all) > 1 || t.Type == "tf2_msgs/msg/TFMessage" {
		qos.Depth = playDepth
	}
	return qos, nil
}
