package gridworld

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

var sideNames = [...]string{gridworld.North: "north", gridworld.East: "east", gridworld.South: "south", gridworld.West: "west"}

// truth publishes the world and its status as data, for viewers and recorders.
type truth struct {
	s        *simulator
	scenario *gridworld.Scenario
	worlds   *node.Publisher[*msgs.World]
	statuses *node.Publisher[*msgs.WorldStatus]

	timer   *node.Timer
	pending bool
	changes int // those published, or -1 before the first message
}

func newTruth(s *simulator, scenario *gridworld.Scenario) *truth {
	t := &truth{s: s, scenario: scenario, pending: true, changes: -1}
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
	if changes := len(s.world.Applied()); changes != t.changes {
		t.changes = changes
		t.worlds.Publish(&msgs.World{
			Header: header, Name: t.scenario.Name, LastStep: s.lastStep, Moves: s.moves, Directions: s.world.Directions(),
			Boxes: boxMessages(s.world), Changes: changeMessages(s.world.Applied(), t.scenario.Changes),
		})
	}
	position := s.world.Position()
	t.statuses.Publish(&msgs.WorldStatus{
		Header: header, Run: s.cursor.Run, Step: s.cursor.Step, TotalSteps: s.world.Steps(),
		X: int32(position.X), Y: int32(position.Y), Paused: s.pace.paused, Rate: s.pace.rate,
	})
}

func boxMessages(world *gridworld.World) (boxes []msgs.Box) {
	for _, box := range world.Boxes() {
		message := msgs.Box{X: int32(box.X), Y: int32(box.Y), Labels: world.Labels(box)}
		for side, name := range sideNames {
			if world.HasWall(box, gridworld.Side(side)) {
				message.Walls = append(message.Walls, name)
			}
		}
		boxes = append(boxes, message)
	}
	for _, box := range world.Obstacles() {
		boxes = append(boxes, msgs.Box{X: int32(box.X), Y: int32(box.Y), Obstacle: true})
	}
	return boxes
}

func changeMessages(applied, all []gridworld.Change) (changes []msgs.Change) {
	for _, change := range applied {
		changes = append(changes, msgs.Change{Name: change.Name, Applied: true, Step: change.At})
	}
	for _, change := range all {
		if !slices.ContainsFunc(applied, func(done gridworld.Change) bool { return done.Name == change.Name }) {
			changes = append(changes, msgs.Change{Name: change.Name, Step: change.At})
		}
	}
	return changes
}
