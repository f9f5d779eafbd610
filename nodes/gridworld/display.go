package gridworld

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// framePeriod keeps a fast run from flooding a viewer.
const framePeriod = 40 * time.Millisecond

// display publishes the world when it changes, and the agent when it moves.
type display struct {
	n            *node.Node
	world        *gridworld.World
	wants        snnagent.Policy
	scene, agent *node.Publisher[*rosmsgs.MarkerArray]

	timer   *node.Timer
	pending bool
	changes int // those drawn, or -1 before the first frame
}

func newDisplay(n *node.Node, world *gridworld.World, wants snnagent.Policy) *display {
	d := &display{n: n, world: world, wants: wants, pending: true, changes: -1}
	d.scene = node.Advertise[*rosmsgs.MarkerArray](n, "markers/world", protocol.Latched)
	d.agent = node.Advertise[*rosmsgs.MarkerArray](n, "markers/agent", protocol.Latched)
	d.timer = n.AfterWall(framePeriod, d.draw)
	return d
}

// refresh asks for a frame soon.
func (d *display) refresh() {
	if !d.pending {
		d.pending = true
		d.timer.Reset(framePeriod)
	}
}

func (d *display) draw() {
	d.pending = false
	header := msgs.Header{Stamp: d.n.Stamp(), FrameID: "map"}
	if changes := len(d.world.Applied()); changes != d.changes {
		d.changes = changes
		d.scene.Publish(worldMarkers(header, d.world, d.wants))
	}
	d.agent.Publish(agentMarkers(header, d.world.Position()))
}
