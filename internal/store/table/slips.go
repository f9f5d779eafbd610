package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// slips notes what is read as it stands, but was probably meant otherwise. It keeps the first of each kind.
type slips struct {
	found []slip
	// line is the one that is being read, or 0 for the table as a whole.
	line int
	// actionSize is the number of parts of the last action.
	actionSize int
}

type slip struct {
	kind, message   string
	firstLine, rows int
	lastLine        int
}

// The kinds, each as the format of its message.
const (
	emptySituation = "an empty before or after is read as a situation with no features; a move that failed needs true under failed"
	otherSeparator = "%q is one label, since only commas separate labels"
	brokenLabel    = `the label %q has an unpaired bracket; commas separate labels, unless they are within round brackets or written \,`
	missingValue   = "%q is read as a name, but looks like a missing value; a situation with no features is an empty cell"
	lostOrder      = "%.60s is read as a set, so its order and its repeats are lost; give --lists vectors for a label for each place, or else --lists sets"
	noValue        = "%.40s has no value, and so gives no label"
	measurement    = "%s looks like a measurement, but each number is a label of its own; round the numbers, or put them in bins"
	noExperience   = "a state, an action or a next state is missing, so the row is left out; a state with no features is written []"
	lonelyStep     = "an episode of one step has no move" + sortSteps
	wholeEpisode   = "the actions are lists of different lengths, " + asIfEpisode
	halfVector     = "the state is a vector on one side of the move only; if the comma is a decimal one, part the columns by semicolons"
	groupedDigits  = "%q is not read as a number with its thousands parted; if it is one, write only its digits"
	clockInState   = "%.40q runs like a clock, so a state hardly ever comes twice; name the other columns with --column state=NAME,NAME"
	newestFirst    = "%.40q runs backwards; sort the rows, the oldest first"
)

// Advice that ends both a warning and an error.
const (
	asIfEpisode = "as if a row had a whole episode; give each step a row"
	sortSteps   = "; with --steps, the rows of an episode must follow each other, the oldest first"
)

// faultWords are what a spreadsheet or a person writes in the place of a value.
var faultWords = slices.Concat(missingWords, strings.Fields("- #NAME? #REF! #VALUE! #DIV/0! #NUM!"))

func (s *slips) check(r row, l *layout) {
	if slices.Contains(faultWords, r.Activity) {
		s.note(missingValue, r.Activity)
	}
	s.checkSituation(r.Before, l)
	if r.Failed {
		return
	}
	s.checkSituation(r.After, l)
	if l.asWritten || l.Lists != "" || l.variables[0] != "" || len(r.Before) == 0 || len(r.After) == 0 {
		return
	}
	if strings.HasPrefix(r.Before[0], wholeState+"_") != strings.HasPrefix(r.After[0], wholeState+"_") {
		s.note(halfVector)
	} else if !strings.Contains(r.Before[0], "=") && onlyReordered(r.Before, r.After) {
		s.note(lostOrder, label.Bracket(r.After))
	}
}

func (s *slips) checkAction(action value) {
	size := max(len(action.items), 1)
	if s.actionSize != 0 && s.actionSize != size && size > 2 {
		s.note(wholeEpisode)
	}
	s.actionSize = size
}

func (s *slips) checkNumber(text string, l *layout) {
	decimalMark := "."
	if l.decimalComma {
		decimalMark = ","
	}
	if !l.asWritten && l.Lists == "" && len(text) >= len("1,000") {
		if whole, _, _ := strings.Cut(text, decimalMark); thousands.MatchString(whole) {
			s.note(groupedDigits, text)
		}
	}
}

// checkClocks looks among time steps for columns that rise, or fall, in nearly each row.
func (s *slips) checkClocks(l *layout, sample []record) {
	const leastRows, nearlyAll = 20, 0.8
	if !l.Steps || len(sample) < leastRows {
		return
	}
	for place, name := range l.names {
		trend := 0.0
		for i, r := range sample[1:] {
			from, to := sample[i].at(place).text, r.at(place).text
			trend += float64(cmp.Or(cmp.Compare(number(to), number(from)), cmp.Compare(to, from))) / float64(len(sample)-1)
		}
		switch {
		case trend < -nearlyAll && timeName.MatchString(l.keys[place]):
			s.note(newestFirst, name)
		case math.Abs(trend) > nearlyAll && len(l.variables) > 1 && slices.Contains(l.places[stateRole], place):
			s.note(clockInState, name)
		}
	}
}

var timeName = regexp.MustCompile(`time|stamp|date`)

func (s *slips) checkSituation(labels []string, l *layout) {
	switch {
	case len(labels) == 0 && l.asWritten:
		s.note(emptySituation)
	case len(labels) == 0 || l.variables[0] != "":
	case len(labels) > 1:
		if i := slices.IndexFunc(labels, hasUnpairedBracket); i >= 0 {
			s.note(brokenLabel, labels[i])
		}
	case strings.ContainsAny(labels[0], ";|，、；"):
		s.note(otherSeparator, labels[0])
	case slices.Contains(faultWords, labels[0]):
		s.note(missingValue, labels[0])
	}
}

func hasUnpairedBracket(name string) bool {
	count := func(bracket string) int { return strings.Count(name, bracket) }
	return count("(")+count("[")+count("{") != count(")")+count("]")+count("}")
}

func (s *slips) note(format string, args ...any) {
	i := slices.IndexFunc(s.found, func(known slip) bool { return known.kind == format })
	switch {
	case i < 0:
		s.found = append(s.found, slip{kind: format, message: fmt.Sprintf(format, args...), firstLine: s.line, lastLine: s.line, rows: 1})
	case s.found[i].lastLine != s.line:
		s.found[i].lastLine = s.line
		s.found[i].rows++
	}
}
