package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// variable is a part of the state, with its columns. They are the same one if a move leaves it as it is.
type variable struct {
	name          string // empty if it is the whole state
	before, after int
}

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
	case len(before) > 0:
		after = l.twinsOf(before)
	case slices.Contains(l.keys, "before") && slices.Contains(l.keys, "after"):
		before, after = []int{slices.Index(l.keys, "before")}, []int{slices.Index(l.keys, "after")}
	default:
		var err error
		if before, after, err = l.twins(); err != nil {
			return err
		}
	}
	for i := range before {
		l.variables = append(l.variables, variable{l.variableName(before[i], after[i]), before[i], after[i]})
	}
	if len(before) == 1 {
		// A pair with names of the user's choice has no one name for its labels.
		stem, _ := stemOf(l.keys[before[0]])
		if laterStem, _ := stemOf(l.keys[after[0]]); stem == wholeState || stem != laterStem {
			l.variables[0].name = ""
		}
		l.asWritten = l.keys[before[0]] == "before" && l.keys[after[0]] == "after"
	}
	return nil
}

// aboutWorld leaves out bookkeeping, the columns in use, and their twins, such as next_action.
func (l *layout) aboutWorld() (places []int) {
	for place, key := range l.keys {
		stem, _ := stemOf(key)
		namesake := slices.Index(l.keys, stem)
		if !bookkeeping.MatchString(stem) && !l.uses(place) && (namesake < 0 || !l.uses(namesake)) {
			places = append(places, place)
		}
	}
	return places
}

// stateColumns are those of a table of time steps.
func (l *layout) stateColumns() []int {
	for place, key := range l.keys {
		if stem, when := stemOf(key); stem == wholeState && when != later {
			return []int{place}
		}
	}
	return l.aboutWorld()
}

// byStem lists the columns of each stem by their tense.
func (l *layout) byStem() map[string][later + 1][]int {
	stems := map[string][later + 1][]int{}
	for place, key := range l.keys {
		stem, when := stemOf(key)
		tenses := stems[stem]
		tenses[when] = append(tenses[when], place)
		stems[stem] = tenses
	}
	return stems
}

// twins pairs door with next_door, prev_door with door, and door_before with door_after.
func (l *layout) twins() (before, after []int, err error) {
	stems := l.byStem()
	for _, place := range l.aboutWorld() {
		stem, _ := stemOf(l.keys[place])
		tenses := stems[stem]
		found := slices.DeleteFunc(tenses[:], func(places []int) bool { return len(places) == 0 })
		if len(found) < 2 || found[len(found)-2][0] != place {
			continue
		}
		for _, places := range found[len(found)-2:] {
			if len(places) > 1 {
				return nil, nil, fmt.Errorf("the columns %.40q and %.40q mean the same; choose with --column state=NAME --column next_state=NAME",
					l.names[places[0]], l.names[places[1]])
			}
		}
		before, after = append(before, place), append(after, found[len(found)-1][0])
	}
	return before, after, nil
}

// twinsOf gives a column that has no twin for itself, as it stays the same.
func (l *layout) twinsOf(before []int) (after []int) {
	stems := l.byStem()
	for _, place := range before {
		stem, when := stemOf(l.keys[place])
		tenses := stems[stem]
		twins := slices.Concat(tenses[when+1:]...)
		// Both obs and state may have a twin.
		if i := slices.IndexFunc(twins, func(twin int) bool { return strings.Contains(l.keys[twin], l.keys[place]) }); i > 0 {
			twins = twins[i:]
		}
		after = append(after, append(twins, place)[0])
	}
	return after
}

func (l *layout) variableName(before, after int) string {
	stem, when := stemOf(l.keys[before])
	laterStem, laterWhen := stemOf(l.keys[after])
	switch {
	case when == plain || before == after || stem != laterStem:
		return l.names[before]
	case laterWhen == plain:
		return l.names[after]
	default:
		return stem
	}
}
