package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// findVariables pairs each column of the state with that of the next state. They are the same if a move leaves it as it is.
func (l *layout) findVariables() error {
	before, after := l.places[stateRole], l.places[nextStateRole]
	switch {
	case len(after) > 0 && len(after) != len(before):
		return errors.New("--column next_state needs --column state, with as many columns")
	case len(after) > 0:
	case l.Steps:
		if len(before) == 0 {
			before = l.stateColumns()
		}
		after = before
	case len(before) == 0 && slices.Contains(l.keys, "before") && slices.Contains(l.keys, "after"):
		before, after = []int{slices.Index(l.keys, "before")}, []int{slices.Index(l.keys, "after")}
	default:
		if len(before) == 0 {
			// Of prev_door, door and next_door, the last two are the move.
			before = slices.DeleteFunc(l.aboutWorld(), func(place int) bool { twin := l.twin(place); return twin == place || l.twin(twin) != twin })
		}
		for _, place := range before {
			after = append(after, l.twin(place))
		}
	}
	for i, place := range before {
		first := before[slices.IndexFunc(before, func(other int) bool { return l.stems[other] == l.stems[place] })]
		if first != place && !l.Steps && !l.given(stateRole) {
			return fmt.Errorf("the columns %.40q and %.40q mean the same; choose with --column state=NAME --column next_state=NAME", l.names[first], l.names[place])
		}
		l.variables = append(l.variables, l.variableName(place, after[i]))
	}
	// A pair with names of the user's choice has no one name for its labels.
	if len(before) == 1 && (l.stems[before[0]] == wholeState || l.stems[before[0]] != l.stems[after[0]]) {
		l.variables[0], l.asWritten = "", l.keys[before[0]] == "before" && l.keys[after[0]] == "after"
	}
	l.places[stateRole], l.places[nextStateRole] = before, after
	return nil
}

// aboutWorld leaves out bookkeeping, the columns in use, and their twins, such as next_action.
func (l *layout) aboutWorld() (places []int) {
	for place, stem := range l.stems {
		if !bookkeeping.MatchString(stem) && !l.uses(place) && !l.uses(slices.Index(l.keys, stem)) {
			places = append(places, place)
		}
	}
	return places
}

// stateColumns are those of a table of time steps.
func (l *layout) stateColumns() []int {
	for place, stem := range l.stems {
		if stem == wholeState && l.tenses[place] != later {
			return []int{place}
		}
	}
	return l.aboutWorld()
}

// twin is next_door for door, door for prev_door, and door_after for door_before. A column that has none is its own.
func (l *layout) twin(place int) int {
	twin := place
	for other, stem := range l.stems {
		if stem != l.stems[place] || l.tenses[other] <= l.tenses[place] {
			continue
		}
		// Both obs and state may have a twin.
		if twin == place || l.tenses[other] < l.tenses[twin] || strings.Contains(l.keys[other], l.keys[place]) {
			twin = other
		}
	}
	return twin
}

func (l *layout) variableName(before, after int) string {
	switch {
	case l.tenses[before] == plain || before == after || l.stems[before] != l.stems[after]:
		return l.names[before]
	case l.tenses[after] == plain:
		return l.names[after]
	default:
		return l.stems[before]
	}
}
