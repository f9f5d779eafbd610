package table

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// row is one experience, once the [sequence] has passed it.
type row struct {
	line int
	snnagent.Experience
	// A state that is missing is not one with no features.
	hasBefore, hasAfter, hasAction bool
	// The episode, the step and the weight are empty if the row does not say.
	episode, step, weight string
	done                  bool
	// verbatim means that its labels are not tidied, and that its situations are lists in JSON.
	verbatim bool

	// begins is true of the first experience of an episode.
	begins bool
	// A weighted row follows on no other. It comes once, and then as each repeat.
	weighted, repeat bool
}

// rowReader keeps the first error, with its column.
type rowReader struct {
	*layout
	record
	labeller *labeller
	err      error
}

func (l *layout) readRow(cells record, n *labeller) (row, error) {
	in := rowReader{layout: l, record: cells, labeller: n}
	r := row{line: cells.line, episode: in.episode(), step: in.value(stepRole).written, weight: in.value(weightRole).written}
	r.verbatim, r.Failed, r.done = in.truth(verbatimRole), in.truth(failedRole), in.truth(doneRole)
	if r.verbatim && l.asWritten {
		state := l.variables[0]
		r.Before, r.After, r.Activity = in.verbatim(state.before), in.verbatim(state.after), in.at(l.places[actionRole][0]).text
	} else {
		r.Before, r.hasBefore = in.situation(func(v variable) int { return v.before })
		r.Activity, r.hasAction = in.action()
		if !l.Steps {
			r.After, r.hasAfter = in.situation(func(v variable) int { return v.after })
		}
	}
	if l.asWritten { // an empty cell is a situation with no features
		in.need(l.variables[0].before)
		in.need(l.places[actionRole][0])
		if !r.Failed {
			in.need(l.variables[0].after)
		}
		r.hasBefore, r.hasAfter = true, true
	}
	return r, in.err
}

func (in *rowReader) fail(place int, err error) {
	if in.err == nil && err != nil {
		in.err = fmt.Errorf("%.40s: %w", in.names[place], err)
	}
}

func (in *rowReader) need(place int) {
	if in.err == nil && !in.at(place).given {
		in.err = fmt.Errorf("the row has no %.40s", in.names[place])
	}
}

var commaNumber = regexp.MustCompile(`^[-+]?\d+,\d+$`)

func (in *rowReader) cell(place int, isList bool) value {
	text := trim(in.at(place).text)
	if in.decimalComma && !in.asWritten && in.Lists == "" && commaNumber.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	v, err := readValue(text, isList)
	in.fail(place, err)
	return v
}

// value is a tuple if the role has several columns, and empty if they are all missing.
func (in *rowReader) value(role Role) value {
	all := value{kind: tupleKind}
	for _, place := range in.places[role] {
		all.items = append(all.items, in.cell(place, false))
	}
	if !slices.ContainsFunc(all.items, func(v value) bool { return v.single().kind != missingKind }) {
		return value{}
	}
	return all.single()
}

// episode may be any text, but pandas makes 1.0 of 1 in a column with gaps.
func (in *rowReader) episode() (name string) {
	for _, place := range in.places[episodeRole] {
		if v := scalar(trim(in.at(place).text)); v.kind != missingKind {
			name += strings.TrimSuffix(v.written, ".0") + "\n"
		}
	}
	return strings.TrimSuffix(name, "\n")
}

// truth is true if any column of the role is.
func (in *rowReader) truth(role Role) (isTrue bool) {
	for _, place := range in.places[role] {
		truth, ok := in.cell(place, false).truth()
		switch {
		case ok:
			isTrue = isTrue || truth
		case role == doneRole && !in.Shape.names(role): // only its name said so
			in.labeller.slips.note(doneIsNoTruth, in.at(place).text, in.names[place])
		default:
			in.fail(place, fmt.Errorf("%.40q is neither true nor false", in.at(place).text))
		}
	}
	return isTrue
}

func (in *rowReader) situation(column func(variable) int) (labels []string, given bool) {
	values := make([]value, len(in.variables))
	for i, v := range in.variables {
		values[i] = in.cell(column(v), v.name == "")
		// A variable that stays does not show that the row has a next state.
		stays := !in.Steps && v.before == v.after
		given = given || !stays && (values[i].kind != missingKind || in.asWritten && values[i].written != "")
	}
	if !given {
		return nil, false
	}
	for i, v := range in.variables {
		first := len(labels)
		labels = in.labeller.add(labels, v.name, values[i])
		for j := first; j < len(labels); j++ {
			var err error
			labels[j], err = tidy(labels[j])
			in.fail(column(v), err)
		}
	}
	return labels, true
}

// action gives a name even to what looks missing, as None may be one. Only an empty cell has none.
func (in *rowReader) action() (name string, given bool) {
	role := actionRole
	if in.has(previousActionRole) {
		role = previousActionRole
	}
	place := in.places[role][0]
	name, given = label.Unescape(trim(in.at(place).text)), true
	if !in.asWritten || len(in.places[role]) > 1 || strings.HasPrefix(name, "np.") {
		if v := in.value(role); v.kind == missingKind {
			given = false
		} else {
			name = v.String()
		}
	}
	if name == "" {
		return "", false
	}
	name, err := tidy(name)
	in.fail(place, err)
	return name, given
}

// verbatim leaves it to the memory to check the labels.
func (in *rowReader) verbatim(place int) (labels []string) {
	if c := in.at(place); c.given && (json.Unmarshal([]byte(c.text), &labels) != nil || !utf8.ValidString(c.text)) {
		in.fail(place, fmt.Errorf("%.40q is not a list of strings in JSON, which a verbatim row needs", c.text))
	}
	return labels
}
