package bag

import (
	"fmt"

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

// QoS is what a publisher must offer to reach every subscriber that the
// recorded ones could. Depth is 0 where the bag does not know it.
func (t *Topic) QoS() (transport.QoS, error) {
	var profiles []struct {
		Depth                   int
		Reliability, Durability any
	}
	if err := yaml.Unmarshal([]byte(t.OfferedQoS), &profiles); err != nil {
		return transport.QoS{}, fmt.Errorf("the QoS of %s: %w", t.Name, err)
	}
	qos := transport.QoS{BestEffort: len(profiles) > 0}
	for _, offered := range profiles {
		qos.Depth = max(qos.Depth, offered.Depth)
		qos.BestEffort = qos.BestEffort && (offered.Reliability == bestEffort || offered.Reliability == "best_effort")
		qos.TransientLocal = qos.TransientLocal || offered.Durability == transientLocal || offered.Durability == "transient_local"
	}
	return qos, nil
}
