// Package house simulates a robot with one hand, among rooms, cupboards and things
// to fetch. What it senses are atoms. docs/worlds.md describes its files.
package house

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Activities are what the robot can do, as an agent declares them.
var Activities = []string{"go(?is_place)", "pick(?is_thing)", "place", "open", "close"}

// House is a world as its file describes it, and as it is now.
type House struct {
	Name string
	// Steps is the most that a run has, or 0 if there is no limit.
	Steps uint64
	// Seed decides when the faults strike.
	Seed uint64
	// Slip, Miss and False are the chances that a move fails though it could work,
	// that an atom goes unseen, and that one is seen which could hold but does not.
	Slip, Miss, False float64
	Changes           []Change
	Chores            []Chore

	places []place
	things []thing // with those that a change brings
	now    state
}

// place is a room, or a piece of furniture in one.
type place struct {
	name, kind string
	neighbours []int
}

// The kinds of place.
const (
	room     = "room"
	surface  = "surface"
	cupboard = "cupboard"
)

// thing may have no kind.
type thing struct{ name, kind string }

// Change is what somebody else does in the house.
type Change struct {
	Name string
	// At is the step after which it is due, or 0 if it waits for a chore or a service.
	At uint64

	where  map[int]int  // by thing
	closed map[int]bool // by place
}

// Chore is a goal for the agent.
type Chore struct {
	Goal []string
	// After names the change that comes first, if there is one.
	After string

	conditions []condition
}

// Move carries out a ground activity, such as pick(cup). It fails if it changes nothing, as
// it does with an object that is not there: faulty sensors may have shown one.
func (h *House) Move(step uint64, activity string) (failed bool, err error) {
	m, err := h.parse(activity)
	if err != nil {
		return false, err
	}
	next, works := h.after(h.now, m)
	if !works || h.dice(step, slips).Float64() < h.Slip {
		return true, nil
	}
	h.now = next
	return false, nil
}

// Check returns the error that [House.Move] would.
func (h *House) Check(activity string) error {
	_, err := h.parse(activity)
	return err
}

func (h *House) parse(activity string) (move, error) {
	atom, err := label.ParseAtom(activity, nil)
	if err != nil {
		return move{}, err
	}
	switch atom.Signature() {
	case "go(?)":
		return move{atom.Name, h.placeNamed(atom.Arguments[0])}, nil
	case "pick(?)":
		return move{atom.Name, h.thingNamed(atom.Arguments[0])}, nil
	case "place", "open", "close":
		return move{verb: atom.Name}, nil
	}
	return move{}, fmt.Errorf("a house has no move %.40q", activity)
}

func (h *House) placeNamed(name string) int {
	return slices.IndexFunc(h.places, func(p place) bool { return p.name == name })
}

func (h *House) thingNamed(name string) int {
	return slices.IndexFunc(h.things, func(t thing) bool { return t.name == name })
}

// Apply makes a change happen now. It is then no longer due at its own step.
func (h *House) Apply(name string) error {
	i := slices.IndexFunc(h.Changes, func(c Change) bool { return c.Name == name })
	if i < 0 {
		return fmt.Errorf("the world %q has no change %.40q%s", h.Name, name, suggest.Hint(name, h.changeNames()))
	}
	h.Changes[i].At = 0
	for t, p := range h.Changes[i].where {
		h.now.where[t] = p
	}
	for p, closed := range h.Changes[i].closed {
		h.now.closed[p] = closed
	}
	return nil
}

func (h *House) changeNames() (names []string) {
	for _, change := range h.Changes {
		names = append(names, change.Name)
	}
	return names
}

// Truth returns all that perfect sensors would report.
func (h *House) Truth() []string { return spell(h.facts(h.now)) }

func spell(atoms []label.Atom) []string {
	labels := make([]string, len(atoms))
	for i, atom := range atoms {
		labels[i] = atom.String()
	}
	return labels
}
