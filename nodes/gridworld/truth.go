package gridworld

import (
	"cmp"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
)

// truth publishes the world and its status as data, for viewers and recorders.
type truth struct {
	s        *simulator
	worlds   *node.Publisher[*msgs.World]
	statuses *node.Publisher[*msgs.WorldStatus]

	world   msgs.World // the last that was published
	timer   *node.Timer
	pending bool
}

func newTruth(s *simulator) *truth {
	t := &truth{s: s, pending: true}
	t.worlds = node.Advertise[*msgs.World](s.n, protocol.World, protocol.Latched)
	t.statuses = node.Advertise[*msgs.WorldStatus](s.n, protocol.WorldStatus, protocol.Sending)
	t.timer = s.n.AfterWall(0, t.publish)
	return t
}

// refresh tells a subscriber of every step. While there is none, it only keeps
// the history recent enough for one that comes later.
func (t *truth) refresh() {
	switch {
	case t.statuses.Matched() > 0:
		t.publish()
	case !t.pending:
		t.pending = true
		t.timer.Reset(framePeriod)
	}
}

func (t *truth) publish() {
	if t.pending {
		t.pending = false
		t.timer.Stop()
	}
	s, header := t.s, t.s.header()
	// A house's story may end before the step that was announced.
	if layout := s.stage.layout(); layout != nil || t.world.LastStep != s.lastStep {
		world := *cmp.Or(layout, &t.world)
		world.Header, world.LastStep = header, s.lastStep
		t.world = world
		t.worlds.Publish(&world)
	}
	x, y := s.stage.position()
	t.statuses.Publish(&msgs.WorldStatus{
		Header: header, Run: s.cursor.Run, Step: s.cursor.Step, TotalSteps: s.stage.Steps(),
		X: int32(x), Y: int32(y), Paused: s.pace.paused, Rate: s.pace.rate,
	})
}
