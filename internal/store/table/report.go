package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/store/episode"
)

// Report accounts for a table, and says how well the memory predicted each experience before it learned it.
type Report struct {
	File string `json:"file"`
	Rows int    `json:"rows"`
	// Learned counts the rows that gave an experience. It is 0 if learning was switched off.
	Learned     int `json:"learned"`
	Episodes    int `json:"episodes"`
	Experiences int `json:"experiences"`
	// Reading says in sentences how the table was read.
	Reading []string `json:"reading"`
	// TitleLines stand above the header. They and the UnusedColumns are left out.
	TitleLines    int      `json:"title_lines"`
	UnusedColumns []string `json:"unused_columns"`
	episode.Scores
	Warnings []error `json:"-"`
}

// maxListed is the most columns, or labels of the example, that a report names in one list.
const maxListed = 32

func (r *Report) account(p *parser) {
	l := p.layout
	r.Rows, r.TitleLines = p.rows, max(0, p.headerLine-1)
	r.UnusedColumns = append(append([]string{}, l.unused()...), p.lateKeys...)
	if p.outcomes.column == "" {
		r.UnusedColumns = append(r.UnusedColumns, l.nameAll(l.places[weightRole])...)
	}
	r.UnusedColumns = r.UnusedColumns[:min(len(r.UnusedColumns), maxListed)]
	if p.sheet != "" {
		r.say("The table is the sheet %q.", p.sheet)
	}
	r.sayColumns(l)
	if l.Steps {
		r.say("Each row is a time step, and a move leads from it to the next of its episode. That makes %d experiences.", r.Experiences)
	}
	if o := p.outcomes; o.column != "" {
		weight := "count"
		if o.areChances {
			weight = "chance"
		}
		r.say("Each row is an outcome, and is repeated by its %s under %.40q. That makes %d experiences.", weight, o.column, r.Experiences)
	}
	outcome := "Failure"
	if !p.example.Failed {
		outcome = abridge(p.example.After)
	}
	r.say("Line %d reads as %s + %s -> %s.", p.example.line, abridge(p.example.Before), p.example.Activity, outcome)
}

func (r *Report) say(format string, args ...any) {
	r.Reading = append(r.Reading, fmt.Sprintf(format, args...))
}

func (r *Report) sayColumns(l *layout) {
	var roles []string
	for _, role := range []Role{stateRole, actionRole, previousActionRole, nextStateRole, failedRole, episodeRole, doneRole, stepRole} {
		places := slices.DeleteFunc(slices.Clone(l.places[role]), func(place int) bool {
			return role == nextStateRole && slices.Contains(l.places[stateRole], place)
		})
		if len(places) > 0 {
			roles = append(roles, fmt.Sprintf("%s %s", role, quote(l.nameAll(places))))
		}
	}
	r.say("Columns: %s.", strings.Join(roles, "; "))
	if others := l.aboutWorld(); len(others) > 0 && (l.Steps || l.variables[0] != "") && !l.given(stateRole) {
		which := "A column with no next_ twin"
		if l.Steps {
			which = "Another column"
		}
		r.say("%s is part of the state only if you name it, as in --column 'state=%.200s'.", which, strings.Join(l.nameAll(slices.Concat(l.places[stateRole], others[:1])), ","))
	}
}

// few puts a count in the place of the names beyond [maxListed].
func few(names []string) []string {
	if len(names) <= maxListed {
		return names
	}
	return append(slices.Clone(names[:maxListed]), fmt.Sprintf("and %d more", len(names)-maxListed))
}

func abridge(labels []string) string { return label.Bracket(few(labels)) }

func quote(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%.40q", name)
	}
	return strings.Join(few(quoted), ", ")
}

func (r *Report) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Learned %d of the %d rows of %s.\n", r.Learned, r.Rows, r.File)
	if r.Episodes > 1 {
		fmt.Fprintf(&text, "They make %d episodes.\n", r.Episodes)
	}
	if r.TitleLines > 0 {
		fmt.Fprintf(&text, "The header is on line %d; the lines above it are left out.\n", r.TitleLines+1)
	}
	text.WriteString(strings.Join(r.Reading, "\n") + "\n")
	if len(r.UnusedColumns) > 0 {
		fmt.Fprintf(&text, "Columns that are not used: %s.\n", quote(r.UnusedColumns))
	}
	return text.String() + "\n" + r.Scores.String()
}
