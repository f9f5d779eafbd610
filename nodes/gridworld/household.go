package gridworld

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/gridworld/internal/house"
)

// household is the stage of a house. A step in which somebody else changes the house, or gives the
// agent a chore, is reported as interrupted: the robot stands still, and no move gets the credit.
type household struct {
	n      *node.Node
	house  *house.House
	chores *chores
	steps  uint64

	applied []msgs.Change
	// unseen and undescribed mean that the agent, and the last layout, are yet to show a change.
	unseen, undescribed bool
	describedChore      int
}

func newHousehold(n *node.Node, h *house.House) *household {
	hh := &household{n: n, house: h, undescribed: true}
	hh.chores = newChores(n, h, hh.Apply)
	protocol.ServeDocument(n, protocol.Survey, hh.chores.encode)
	// An agent for another world may never get as far as a move.
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, func(info *msgs.MemoryInfo) {
		for _, activity := range info.Activities {
			n.Fail(hh.check(activity))
		}
	})
	n.OnStop(func() error {
		n.Report(choreSummary{h.Name, hh.steps, hh.chores.records})
		return nil
	})
	return hh
}

func (h *household) Steps() uint64      { return h.steps }
func (h *household) Sense() []string    { return h.house.Sense(h.steps) }
func (h *household) over() bool         { return len(h.house.Chores) > 0 && h.chores.current() == nil }
func (*household) position() (x, y int) { return 0, 0 }

func (h *household) Apply(name string) error {
	before := h.house.Truth()
	if err := h.house.Apply(name); err != nil {
		return err
	}
	if h.hasApplied(name) && slices.Equal(before, h.house.Truth()) {
		return nil // nothing had undone it
	}
	h.n.Log().Info("the house changes: "+name, "step", h.steps)
	h.applied, h.unseen, h.undescribed = append(h.applied, msgs.Change{Name: name, Applied: true, Step: h.steps}), true, true
	return nil
}

func (h *household) hasApplied(name string) bool {
	return slices.ContainsFunc(h.applied, func(done msgs.Change) bool { return done.Name == name })
}

func (h *household) check(activity string) error {
	if h.house.Check(activity) == nil {
		return nil
	}
	return fmt.Errorf("the agent has the activity %.40q, but a house's moves are %q: the launch file house has an agent with those, as in `snnagent launch house world:=FILE`",
		activity, house.Activities)
}

func (h *household) perform(tick protocol.Tick, activity string, done func(result uint8)) {
	for _, change := range h.house.Changes {
		if change.At > 0 && change.At == h.steps {
			h.n.Fail(h.Apply(change.Name))
		}
	}
	interrupt := func() {
		h.steps, h.unseen = h.steps+1, false
		done(msgs.ActuatorFeedbackInterrupted)
	}
	switch {
	case h.chores.due():
		h.chores.give(tick, interrupt)
	case h.unseen:
		h.chores.judge()
		interrupt()
	default:
		h.steps++
		failed, err := h.house.Move(h.steps, activity)
		h.n.Fail(err)
		h.chores.count(activity, failed)
		done(resultOf(failed))
	}
}

// attend needs no step in which the agent sees a change, as one that has waited looks again.
func (h *household) attend(next protocol.Tick) {
	if h.chores.due() && !h.chores.setGoal.Waits() {
		h.chores.give(next, func() { h.unseen = false })
	}
}

func (h *household) layout() *msgs.World {
	if !h.undescribed && h.describedChore == h.chores.index {
		return nil
	}
	h.undescribed, h.describedChore = false, h.chores.index
	changes := slices.Clone(h.applied)
	for _, change := range h.house.Changes {
		if !h.hasApplied(change.Name) {
			changes = append(changes, msgs.Change{Name: change.Name, Step: change.At})
		}
	}
	return &msgs.World{Name: h.house.Name, Changes: changes}
}
