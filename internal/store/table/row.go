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
	// A weighted row follows on no other.
	weighted bool
	// rows counts those of the table that it is the first to teach. A repeat has none.
	rows int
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
	before, after, action := l.places[stateRole], l.places[nextStateRole], l.places[l.actionRole()][0]
	r := row{line: cells.line, rows: 1, episode: in.episode(), step: in.numeral(stepRole), weight: in.numeral(weightRole), done: in.truth(doneRole)}
	r.Failed = in.truth(failedRole)
	for _, place := range l.places[verbatimRole] {
		r.verbatim = scalar(in.text(place)).text == "true"
	}
	if r.verbatim && l.asWritten {
		r.Before, r.After, r.Activity = in.verbatim(before[0]), in.verbatim(after[0]), in.at(action).text
	} else {
		r.Before, r.hasBefore = in.situation(before)
		r.Activity, r.hasAction = in.action()
		if !l.Steps {
			r.After, r.hasAfter = in.situation(after)
		}
	}
	if l.asWritten { // an empty cell is a situation with no features
		in.need(before[0])
		in.need(action)
		if !r.Failed {
			in.need(after[0])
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

// text has a point for a decimal comma.
func (in *rowReader) text(place int) string {
	text := trim(in.at(place).text)
	if in.decimalComma && !in.asWritten && in.Lists == "" && commaNumber.MatchString(text) {
		return strings.Replace(text, ",", ".", 1)
	}
	return text
}

func (in *rowReader) cell(place int, isList bool) value {
	v, err := readValue(in.text(place), isList)
	in.fail(place, err)
	return v
}

// numeral leaves it to the role to refuse what is no number.
func (in *rowReader) numeral(role Role) string {
	if !in.has(role) {
		return ""
	}
	v, _ := readValue(in.text(in.places[role][0]), false)
	return v.single().written
}

// episode may be any text, but pandas makes 1.0 of 1 in a column with gaps.
func (in *rowReader) episode() string {
	var names []string
	for _, place := range in.places[episodeRole] {
		if v := scalar(in.text(place)); v.kind != missingKind || in.isOwn && v.written != "" {
			names = append(names, strings.TrimSuffix(v.written, ".0"))
		}
	}
	return strings.Join(names, "\n")
}

// truth is true if any column of the role is.
func (in *rowReader) truth(role Role) (isTrue bool) {
	for _, place := range in.places[role] {
		v := in.cell(place, false)
		truth, ok := v.truth()
		if len(v.items) > 1 && !v.bare {
			in.fail(place, fmt.Errorf("%.40q is a list, %s", v.written, asIfEpisode))
		} else if !ok {
			in.fail(place, fmt.Errorf("%.40q is neither true nor false; give --column %s= if the column means something else", in.at(place).text, role))
		}
		isTrue = isTrue || truth
	}
	return isTrue
}

func (in *rowReader) situation(places []int) (labels []string, given bool) {
	values := make([]value, len(places))
	for i, place := range places {
		values[i] = in.cell(place, in.variables[i] == "")
		// A variable that stays does not show that the row has a next state.
		stays := !in.Steps && in.places[stateRole][i] == in.places[nextStateRole][i]
		given = given || !stays && (values[i].kind != missingKind || in.asWritten && values[i].written != "")
	}
	if !given {
		return nil, false
	}
	for i, place := range places {
		in.labeller.slips.checkNumber(trim(in.at(place).text), in.layout)
		first := len(labels)
		labels = in.labeller.add(labels, in.variables[i], values[i])
		for j := first; j < len(labels); j++ {
			var err error
			labels[j], err = tidy(labels[j])
			in.fail(place, err)
		}
	}
	return labels, true
}

// action gives a name even to what looks missing, as None may be one. Only an empty cell has none.
func (in *rowReader) action() (name string, given bool) {
	places := in.places[in.actionRole()]
	name, given = label.Unescape(trim(in.at(places[0]).text)), true
	if !in.asWritten || len(places) > 1 || strings.HasPrefix(name, "np.") {
		all := value{kind: tupleKind}
		for _, place := range places {
			all.items = append(all.items, in.cell(place, false))
		}
		if given = slices.ContainsFunc(all.items, func(v value) bool { return v.single().kind != missingKind }); given {
			name = all.single().String()
			in.labeller.slips.checkAction(all.single())
		}
	}
	if name == "" {
		return "", false
	}
	name, err := tidy(name)
	in.fail(places[0], err)
	return name, given
}

// verbatim leaves it to the memory to check the labels.
func (in *rowReader) verbatim(place int) (labels []string) {
	if c := in.at(place); c.given && (json.Unmarshal([]byte(c.text), &labels) != nil || !utf8.ValidString(c.text)) {
		in.fail(place, fmt.Errorf("%.40q is not a list of strings in JSON, which a verbatim row needs", c.text))
	}
	return labels
}
