package house

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// condition is an item of a goal. The house judges goals for itself, as it must not take the agent's word.
type condition struct {
	label.Atom
	negated bool
}

// binding gives variables their objects.
type binding map[string]string

// Done tells whether a chore's goal truly holds.
func (h *House) Done(c Chore) bool { return meets(h.facts(h.now), c.conditions, binding{}) }

// meets binds first the condition that the fewest facts fit. What a negated one leaves unbound stands for any object.
func meets(facts []label.Atom, conditions []condition, b binding) bool {
	next, ways := -1, []binding(nil)
	for i, c := range conditions {
		if c.negated {
			continue
		}
		if found := c.bindings(facts, b); next < 0 || len(found) < len(ways) {
			next, ways = i, found
		}
	}
	if next < 0 {
		return !slices.ContainsFunc(conditions, func(c condition) bool { return len(c.bindings(facts, b)) > 0 })
	}
	rest := slices.Concat(conditions[:next], conditions[next+1:])
	return slices.ContainsFunc(ways, func(way binding) bool { return meets(facts, rest, way) })
}

// bindings extends a binding by each fact that the condition's atom fits.
func (c condition) bindings(facts []label.Atom, b binding) (found []binding) {
	for _, f := range facts {
		if f.Name != c.Name {
			continue
		}
		extended, fits := maps.Clone(b), true
		for i, term := range c.Arguments {
			if object, bound := extended[term]; bound {
				term = object
			}
			if !label.IsVariable(term) {
				fits = fits && term == f.Arguments[i]
			} else if term != "?" {
				extended[term] = f.Arguments[i]
			}
		}
		if fits {
			found = append(found, extended)
		}
	}
	return found
}

// searchedFacts bounds a search to a fraction of a second.
const searchedFacts = 1 << 19

// Fewest returns the moves that a chore takes from here at best. It finds none if the house is too large to search.
func (h *House) Fewest(c Chore) (moves int, found bool) {
	met, left := map[string]bool{}, searchedFacts
	for level := []state{h.now}; len(level) > 0; moves++ {
		var next []state
		for _, s := range level {
			key := fmt.Sprint(s)
			if met[key] {
				continue
			}
			met[key] = true
			facts := h.facts(s)
			if meets(facts, c.conditions, binding{}) {
				return moves, true
			}
			if left -= len(facts); left < 0 {
				return 0, false
			}
			next = h.appendSuccessors(next, s)
		}
		level = next
	}
	return 0, false
}

func (h *House) appendSuccessors(states []state, s state) []state {
	moves := []move{{verb: "place"}, {verb: "open"}, {verb: "close"}}
	for _, neighbour := range h.places[s.at].neighbours {
		moves = append(moves, move{"go", neighbour})
	}
	for i := range h.things {
		moves = append(moves, move{"pick", i})
	}
	for _, m := range moves {
		if next, works := h.after(s, m); works {
			states = append(states, next)
		}
	}
	return states
}
