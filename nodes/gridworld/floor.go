package gridworld

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"github.com/snn-agent/snn-ros/internal/input/label"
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
	// survey is of that layout. It is made only if a dashboard asks.
	survey func() ([]byte, error)
}

func newFloor(n *node.Node, scenario *gridworld.Scenario, seed uint64, wants snnagent.Policy) *floor {
	world := scenario.New(seed)
	f := &floor{
		World: world, n: n, scenario: scenario, moves: world.Moves(), described: -1,
		display: newDisplay(n, world, wants), scoreboard: newScoreboard(n, scenario, world, wants),
	}
	f.survey = f.encodeMap
	protocol.ServeDocument(n, protocol.Survey, func() ([]byte, error) { return f.survey() })
	return f
}

func (f *floor) Apply(name string) error {
	if f.stillStands(name) {
		return nil
	}
	f.display.refresh()
	return f.World.Apply(name)
}

// stillStands tells whether a change has happened, and nothing has undone it. To repeat it is then no change.
func (f *floor) stillStands(name string) bool {
	if !slices.ContainsFunc(f.Applied(), func(done gridworld.Change) bool { return done.Name == name }) {
		return false
	}
	trial := f.scenario.New(0)
	for _, change := range append(slices.Clip(f.Applied()), gridworld.Change{Name: name}) {
		f.n.Fail(trial.Apply(change.Name))
	}
	return slices.EqualFunc(boxMessages(trial), boxMessages(f.World), func(a, b msgs.Box) bool {
		return slices.Equal(a.Walls, b.Walls) && label.Key(a.Labels) == label.Key(b.Labels)
	})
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
	f.described, f.survey = len(f.Applied()), sync.OnceValues(f.encodeMap)
	return &msgs.World{
		Name: f.scenario.Name, Moves: f.moves, Directions: f.Directions(),
		Boxes: boxMessages(f.World), Changes: changeMessages(f.Applied(), f.scenario.Changes),
	}
}

func (f *floor) encodeMap() ([]byte, error) {
	directions, food := f.Directions(), map[gridworld.Box]bool{}
	for _, box := range f.Food() {
		food[box] = true
	}
	m, err := protocol.NewMap(boxMessages(f.World), func(x, y int, kind *protocol.CellKind) {
		box := gridworld.Box{X: x, Y: y}
		kind.Food, kind.Features, kind.Exits = food[box], f.Features(box), make([]string, 0, len(directions))
		for i, move := range f.moves {
			if _, failed, err := f.Outcome(box, move); err == nil && !failed {
				kind.Exits = append(kind.Exits, directions[i])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	m.Slips = f.scenario.Slip > 0
	return json.Marshal(m)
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
