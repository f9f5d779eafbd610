package gridworld

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

var sideNames = [...]string{gridworld.North: "north", gridworld.East: "east", gridworld.South: "south", gridworld.West: "west"}

// floor is the stage of a grid world.
type floor struct {
	*gridworld.World
	n          *node.Node
	scenario   *gridworld.Scenario
	moves      []string
	display    *display
	scoreboard *scoreboard
	described  int // the changes in the last layout, or -1 before the first
}

func newFloor(n *node.Node, scenario *gridworld.Scenario, seed uint64, wants snnagent.Policy) *floor {
	world := scenario.New(seed)
	return &floor{world, n, scenario, world.Moves(), newDisplay(n, world, wants), newScoreboard(n, scenario.Name, world, wants), -1}
}

func (f *floor) Apply(name string) error {
	f.display.refresh()
	return f.World.Apply(name)
}

func (f *floor) check(activity string) error {
	if slices.Contains(f.moves, activity) {
		return nil
	}
	return fmt.Errorf("the agent tried %.40q, but this world's moves are %q: give semantic_memory those as its activities", activity, f.moves)
}

func (f *floor) perform(tick protocol.Tick, activity string, done func(result uint8)) {
	failed, err := f.Move(activity)
	f.n.Fail(err)
	done(resultOf(failed))
	f.scoreboard.onMove(tick, failed)
	f.display.refresh()
}

func (*floor) over() bool { return false }

func (f *floor) position() (x, y int) { return f.Position().X, f.Position().Y }

func (f *floor) layout() *msgs.World {
	if len(f.Applied()) == f.described {
		return nil
	}
	f.described = len(f.Applied())
	return &msgs.World{
		Name: f.scenario.Name, Moves: f.moves, Directions: f.Directions(),
		Boxes: boxMessages(f.World), Changes: changeMessages(f.Applied(), f.scenario.Changes),
	}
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

func (*floor) attend(protocol.Tick) {}
