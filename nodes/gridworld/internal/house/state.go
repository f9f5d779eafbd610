package house

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// state is all that can change.
type state struct {
	at     int    // the robot's place
	where  []int  // by thing: its place, or inHand, or absent
	closed []bool // by place
}

const inHand, absent = -1, -2

// move is an activity, with the index of the place or the thing that it takes. That is -1 if there is no such object.
type move struct {
	verb   string
	object int
}

// after has the true laws of a house. It leaves the state that it is given as it was.
func (h *House) after(s state, m move) (next state, works bool) {
	held, within := slices.Index(s.where, inHand), !s.closed[s.at]
	switch {
	case m.verb == "go" && slices.Contains(h.places[s.at].neighbours, m.object):
		s.at = m.object
	case m.verb == "pick" && m.object >= 0 && s.where[m.object] == s.at && held < 0 && within:
		s.where = with(s.where, m.object, inHand)
	case m.verb == "place" && held >= 0 && within:
		s.where = with(s.where, held, s.at)
	case m.verb == "open" && !within, m.verb == "close" && within && h.places[s.at].kind == cupboard:
		s.closed = with(s.closed, s.at, within)
	default:
		return s, false
	}
	return s, true
}

func with[T any](list []T, i int, value T) []T {
	list = slices.Clone(list)
	list[i] = value
	return list
}

func fact(name string, arguments ...string) label.Atom {
	return label.Atom{Name: name, Arguments: arguments}
}

func (h *House) facts(s state) []label.Atom {
	facts := []label.Atom{fact("at", h.places[s.at].name)}
	if !slices.Contains(s.where, inHand) {
		facts = append(facts, fact("hand_empty"))
	}
	for i, p := range h.places {
		facts = append(facts, fact("is_place", p.name), fact("is_"+p.kind, p.name))
		for _, neighbour := range p.neighbours {
			facts = append(facts, fact("next_to", p.name, h.places[neighbour].name))
		}
		if s.closed[i] {
			facts = append(facts, fact("closed", p.name))
		}
	}
	for i, t := range h.things {
		switch s.where[i] {
		case absent:
			continue
		case inHand:
			facts = append(facts, fact("holding", t.name))
		default:
			facts = append(facts, fact("lies", t.name, h.places[s.where[i]].name))
		}
		facts = append(facts, fact("is_thing", t.name))
		if t.kind != "" {
			facts = append(facts, fact("is_"+t.kind, t.name))
		}
	}
	return facts
}

// fluents lists the atoms that moves can change, whether or not they hold now.
func (h *House) fluents(s state) []label.Atom {
	fluents := []label.Atom{fact("hand_empty")}
	for _, p := range h.places {
		fluents = append(fluents, fact("at", p.name))
		if p.kind == cupboard {
			fluents = append(fluents, fact("closed", p.name))
		}
	}
	for i, t := range h.things {
		if s.where[i] == absent {
			continue
		}
		fluents = append(fluents, fact("holding", t.name))
		for _, p := range h.places {
			fluents = append(fluents, fact("lies", t.name, p.name))
		}
	}
	return fluents
}
