package table

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// layout says what each column of a table means.
type layout struct {
	Shape
	names, keys, stems []string
	tenses             []tense
	places             map[Role][]int
	// variables name the labels of each column of the state. The name of a whole state is empty.
	variables []string
	// isOwn is true of a table with before, activity and after. Only [ownColumns] get a role by their names there,
	// since earlier releases let it have others of any name.
	isOwn bool
	// asWritten is true of the columns before and after, whose labels are not respelt: 1.0 is not 1.
	asWritten bool
}

func newLayout(columns []string, shape Shape) (*layout, error) {
	l := &layout{Shape: shape, places: map[Role][]int{}, isOwn: isOwnHeader(columns)}
	for _, name := range columns {
		plain := key(name)
		if l.isOwn {
			plain = strings.ToLower(trim(name))
		}
		stem, when := stemOf(plain)
		l.names, l.keys = append(l.names, norm.NFC.String(trim(name))), append(l.keys, plain)
		l.stems, l.tenses = append(l.stems, stem), append(l.tenses, when)
	}
	for _, step := range []func() error{l.findRoles, l.findVariables, l.check} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if !l.Steps && !l.given(weightRole) && !l.has(episodeRole) { // what has episodes is a log
		l.places[weightRole] = l.unusedAmong(slices.Concat(chanceNames, countNames))
	}
	return l, nil
}

func isOwnHeader(cells []string) bool {
	return !slices.ContainsFunc(ownColumns[:3], func(name string) bool {
		return !slices.ContainsFunc(cells, func(cell string) bool { return strings.EqualFold(trim(cell), name) })
	})
}

func (l *layout) has(role Role) bool { return len(l.places[role]) > 0 }

func (l *layout) uses(place int) bool {
	for _, places := range l.places {
		if slices.Contains(places, place) {
			return true
		}
	}
	return false
}

// unusedAmong finds the column with the first of these keys that has no role yet, if there is one.
func (l *layout) unusedAmong(keys []string) []int {
	for _, key := range keys {
		if place := slices.Index(l.keys, key); place >= 0 && !l.uses(place) {
			return []int{place}
		}
	}
	return nil
}

// find prefers the very name to one that is only spelt like it.
func (l *layout) find(name string) int {
	if place := slices.Index(l.names, trim(name)); place >= 0 {
		return place
	}
	return slices.Index(l.keys, key(name))
}

func (l *layout) findRoles() error {
	for _, role := range slices.Sorted(maps.Keys(l.Columns)) {
		for _, name := range l.Columns[role] {
			place := l.find(name)
			if place < 0 {
				return fmt.Errorf("--column %s: there is no column %q%s", role, name, suggest.Hint(name, l.names))
			}
			l.places[role] = append(l.places[role], place)
		}
	}
	for role, names := range usualNames {
		switch {
		case l.isOwn && !l.given(role):
			l.places[role] = l.unusedAmong(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(ownColumns, name) }))
		case l.given(role), !l.Steps && (role == stepRole || role == previousActionRole):
		case role == doneRole:
			for _, name := range names {
				l.places[role] = append(l.places[role], l.unusedAmong([]string{name})...)
			}
		default:
			l.places[role] = l.unusedAmong(names)
		}
	}
	if !l.has(actionRole) && (slices.Contains(l.keys, "s") || slices.Contains(l.keys, "s_t")) { // as textbooks write it
		l.places[actionRole] = l.unusedAmong([]string{"a", "a_t"})
	}
	if l.has(actionRole) && !l.given(previousActionRole) {
		delete(l.places, previousActionRole)
	}
	return nil
}

func (l *layout) check() error {
	changes := !slices.Equal(l.places[stateRole], l.places[nextStateRole])
	columns := fmt.Sprintf("it has %.200q", strings.Join(l.names, ", "))
	switch {
	case !l.has(l.actionRole()):
		return fmt.Errorf("the table has no column activity or action; %s. Name another with --column action=NAME", columns)
	case !l.Steps && !changes:
		return fmt.Errorf("the table has no column for the next state, such as after, next_state or next_door; %s. "+
			"If each row is a time step, give --steps. Otherwise give --column state=NAME --column next_state=NAME", columns)
	case len(l.variables) == 0:
		return fmt.Errorf("the table has no column for the state; %s. Name one with --column state=NAME", columns)
	case l.Steps && (changes || l.has(weightRole)):
		return errors.New("with --steps, no column is the next_state or a weight")
	case !l.Steps && (l.has(previousActionRole) || l.has(stepRole)):
		return errors.New("a column can be the previous_action or the step only with --steps")
	case len(l.places[weightRole]) > 1 || len(l.places[stepRole]) > 1:
		return errors.New("only one column can be the weight, and one the step")
	}
	for place, name := range l.names {
		if first := slices.IndexFunc(l.names, func(other string) bool { return strings.EqualFold(other, name) }); first != place && l.uses(first) && !l.uses(place) {
			return fmt.Errorf("the header has the column %.40s twice", l.names[first])
		}
	}
	return nil
}

// isNoRow is true of an empty row, of a rule, and of the header again, as in files that were joined.
func (l *layout) isNoRow(cells []string) bool {
	differs := func(place int) bool {
		return place >= len(cells) || !strings.EqualFold(trim(cells[place]), l.names[place])
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(trim(cell), "-:") != "" }) ||
		!slices.ContainsFunc(l.places[stateRole], differs) && !slices.ContainsFunc(l.places[nextStateRole], differs) && !slices.ContainsFunc(l.places[l.actionRole()], differs)
}

// actionRole is the one that has the actions.
func (l *layout) actionRole() Role {
	if l.has(previousActionRole) {
		return previousActionRole
	}
	return actionRole
}

func (l *layout) nameAll(places []int) (names []string) {
	for _, place := range places {
		names = append(names, l.names[place])
	}
	return names
}

func (l *layout) unused() (names []string) {
	for place, name := range l.names {
		if name != "" && !l.uses(place) {
			names = append(names, name)
		}
	}
	return names
}
