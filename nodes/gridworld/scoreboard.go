package gridworld

import (
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// scoreboard compares the agent's choices with what really came of them, phase
// by phase. Each change of the world starts a phase.
type scoreboard struct {
	n     *node.Node
	world *gridworld.World
	wants snnagent.Policy

	phases  []*phase
	changes int // those that the phases cover
	// A step's choice and its move come by different topics, in either order.
	recent [1024]entry
}

type phase struct {
	name        string
	first, last uint64
	predictions score.Tally
	exploited   score.Endings
}

type entry struct {
	tick   protocol.Tick
	choice *msgs.Choice
	phase  *phase // nil until the move is made
	failed bool
	after  []string
}

func newScoreboard(n *node.Node, scenario *gridworld.Scenario, world *gridworld.World, wants snnagent.Policy) *scoreboard {
	b := &scoreboard{n: n, world: world, wants: wants}
	node.Subscribe(n, protocol.Choice, protocol.Sending, b.onChoice)
	n.OnStop(func() error {
		n.Report(b.summary(scenario))
		return nil
	})
	return b
}

func (b *scoreboard) entryOf(tick protocol.Tick) *entry {
	e := &b.recent[tick.Step%uint64(len(b.recent))]
	if e.tick != tick {
		*e = entry{tick: tick}
	}
	return e
}

func (b *scoreboard) onChoice(choice *msgs.Choice) {
	if e := b.entryOf(protocol.Tick{Run: choice.Run, Step: choice.Step}); e.choice == nil {
		e.choice = choice
		b.score(e)
	}
}

func (b *scoreboard) onMove(tick protocol.Tick, failed bool) {
	step := b.world.Steps()
	if applied := b.world.Applied(); len(b.phases) == 0 || len(applied) > b.changes {
		name := "start"
		for i, change := range applied[b.changes:] {
			if i == 0 {
				name = change.Name
			} else {
				name += ", " + change.Name
			}
		}
		b.phases, b.changes = append(b.phases, &phase{name: name, first: step}), len(applied)
	}
	e := b.entryOf(tick)
	e.phase, e.failed, e.after = b.phases[len(b.phases)-1], failed, b.world.Features(b.world.Position())
	e.phase.last = step
	b.score(e)
}

func (b *scoreboard) score(e *entry) {
	if e.choice == nil || e.phase == nil {
		return
	}
	prediction, err := protocol.Prediction(&e.choice.Prediction)
	if err != nil {
		protocol.Drop(b.n, protocol.Choice, e.tick, protocol.Malformed(err))
		return
	}
	p := e.phase
	p.predictions.Add(prediction, e.failed, e.after)
	if e.choice.Mode == string(snnagent.Exploitation) {
		p.exploited = p.exploited.Plus(score.Ending(e.failed, e.after, b.wants.Seek, b.wants.Avoid))
	}
}
