package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
)

// slips notes what is read as it stands, but was probably meant otherwise. It keeps the first of each kind.
type slips struct {
	found []slip
	// line is the one that is being read.
	line int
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
	doneIsNoTruth  = "%.40q under %.40q is neither true nor false, and ends no episode"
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
	if !l.asWritten && l.Lists == "" && l.variables[0].name == "" && !slices.Equal(r.Before, r.After) &&
		!strings.Contains(strings.Join(r.Before, ""), "=") && label.Key(r.Before) == label.Key(r.After) {
		s.note(lostOrder, label.Bracket(r.After))
	}
}

func (s *slips) checkSituation(labels []string, l *layout) {
	switch {
	case len(labels) == 0 && l.asWritten:
		s.note(emptySituation)
	case len(labels) == 0 || l.variables[0].name != "":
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
	open := 0
	for _, r := range name {
		switch r {
		case '(', '[', '{':
			open++
		case ')', ']', '}':
			open--
		}
	}
	return open != 0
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

// warnings adds the slips that show only in the table as a whole.
func (p *parser) warnings(unusedColumns []string, memory *snnagent.Memory) (warnings []error) {
	warn := func(format string, args ...any) {
		warnings = append(warnings, fmt.Errorf("%s%s", p.name, fmt.Sprintf(format, args...)))
	}
	for _, found := range p.slips.found {
		warn(":%d: %s (rows: %d)", found.firstLine, found.message, found.rows)
	}
	if p.outcomes.refusal != nil {
		warn(": %v", p.outcomes.refusal)
	}
	for _, column := range unusedColumns {
		if hint := p.layout.hintForUnused(column); hint != "" {
			warn(": the column %.40q is not used; %s", column, hint)
		}
	}
	if first, second, found := lookAlikes(memory.Config().ActivityNames()); found {
		warn(": %q and %q are two activities, though they look alike", first, second)
	}
	if hint := objectsHint(memory.Config().ActivityNames()); hint != "" {
		warn(": each activity is learned apart from the others%s", hint)
	}
	if first, second, found := lookAlikes(memory.Vocabulary()); found {
		warn(": %q and %q are two labels, though they look alike", first, second)
	}
	return warnings
}

// hintForUnused is empty unless the column was probably meant to count.
func (l *layout) hintForUnused(column string) string {
	name := key(column)
	stem, _ := stemOf(name)
	meant, near := suggest.Nearest(name, []string{"failed", "episode", "verbatim", "terminated", "truncated"})
	switch {
	case near && meant != name:
		return fmt.Sprintf("did you mean %q?", meant)
	case slices.Contains(outcomeColumns, name):
		return "a move counts as failed only with true under failed"
	case slices.Contains(slices.Concat(chanceNames, countNames, vagueWeightNames), name) && !l.Steps && !l.has(weightRole) && !l.Shape.names(weightRole):
		return fmt.Sprintf("each row counts once, unless you give --column weight=%.40s", column)
	case slices.Contains(strings.Split(name, "_"), "next") && !l.asWritten && !l.Steps && !l.Shape.names(stateRole) &&
		!slices.Contains(l.keys, stem) && !bookkeeping.MatchString(stem):
		return fmt.Sprintf("it has no twin, such as %.40q", stem)
	}
	return ""
}

// objectsHint ends a message about activities such as stack(a,b) with the flag that has them take objects. For others it is empty.
func objectsHint(activities []string) string {
	var signatures []string
	for _, activity := range activities {
		signatures = append(signatures, label.Signature(activity))
	}
	if label.WithObjects(activities) || !label.WithObjects(signatures) {
		return ""
	}
	return fmt.Sprintf("; for laws that hold for any object, give --activities '%s'", label.Join(label.Set(signatures)))
}

// growthHint ends a message about an activity that a memory lacks with the flag that adds it. It is empty for one that is known or misspelt.
func growthHint(known []string, activity string) string {
	names := known
	if label.WithObjects(known) && !slices.Contains(known, activity) {
		activity, names = label.Signature(activity), nil
		for _, name := range known {
			names = append(names, label.Signature(name))
		}
	}
	if _, near := suggest.Nearest(activity, names); near || slices.Contains(names, activity) {
		return ""
	}
	return fmt.Sprintf("; to add it, give --activities '%s'", label.Join(append(known, activity)))
}

// outcomeColumns are names under which logs say whether a move worked.
var outcomeColumns = []string{"failure", "is_failed", "success", "succeeded", "ok", "blocked"}

var zeroFraction = regexp.MustCompile(`\.0+\b`)

// lookAlikes finds two names that differ only in their case, their spaces, the width of their
// letters, a full stop at their end, or the ".0" of a number.
func lookAlikes(names []string) (first, second string, found bool) {
	met := map[string]string{}
	for _, name := range names {
		plain := strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
		plain = strings.TrimRight(zeroFraction.ReplaceAllString(plain, ""), ".")
		if earlier, found := met[plain]; found {
			return earlier, name, true
		}
		met[plain] = name
	}
	return "", "", false
}
