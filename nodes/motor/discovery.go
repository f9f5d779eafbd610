package motor

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// Once the robot is heard, the node listens for a while before it concludes that there is no map,
// no mount in tf and no memory. DDS finds its peers within the first time. The second is for one that is found but silent.
const leastDiscovery, longestDiscovery = 2 * time.Second, 6 * time.Second

var errDiscovering = errors.New("listening for tf and for the memory")

// discovery waits for all that could say where things are.
type discovery struct {
	n      *node.Node
	senses *senses

	firstHeard  time.Time // by the wall clock
	memoryHeard bool
	done        bool
}

// poll tells whether the wait is over. It begins with the first call.
func (d *discovery) poll() bool {
	if d.done {
		return true
	}
	if d.firstHeard.IsZero() {
		d.firstHeard = time.Now()
	}
	senses, laser := d.senses, d.senses.laser
	silent := func(topic string, heard bool) bool { return topic != "" && !heard && len(d.n.Publishers(topic)) > 0 }
	awaited := laser.feed != nil && laser.scan == nil || laser.guessed && senses.locator.FollowsTF() || silent(protocol.MemoryInfo, d.memoryHeard)
	for _, topic := range []string{senses.transforms.Dynamic, senses.transforms.Static} {
		awaited = awaited || silent(topic, senses.heard[topic])
	}
	complete := d.memoryHeard && laser.mounted && senses.locator.FixedFrame() == senses.locator.Frames().Map
	waited := time.Since(d.firstHeard)
	d.done = complete || waited >= leastDiscovery && !awaited || waited >= longestDiscovery
	return d.done
}
