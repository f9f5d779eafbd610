package table

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
)

// slips notes what is read as it stands, but was probably meant otherwise. It keeps the first of each kind.
type slips []slip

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
)

// missingValues are what spreadsheets, R, pandas and databases write where they have no value.
var missingValues = strings.Fields(`NA N/A n/a NaN nan <NA> NULL null None \N - #N/A #NAME? #REF! #VALUE! #DIV/0! #NUM!`)

func (s *slips) check(r row) {
	s.checkSituation(r.line, r.Before)
	if !r.Failed {
		s.checkSituation(r.line, r.After)
	}
	if slices.Contains(missingValues, r.Activity) {
		s.note(r.line, missingValue, r.Activity)
	}
}

func (s *slips) checkSituation(line int, labels []string) {
	switch {
	case len(labels) == 0:
		s.note(line, emptySituation)
	case len(labels) > 1:
		if i := slices.IndexFunc(labels, hasUnpairedBracket); i >= 0 {
			s.note(line, brokenLabel, labels[i])
		}
	case strings.ContainsAny(labels[0], ";|，、；"):
		s.note(line, otherSeparator, labels[0])
	case slices.Contains(missingValues, labels[0]):
		s.note(line, missingValue, labels[0])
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

func (s *slips) note(line int, format string, args ...any) {
	i := slices.IndexFunc(*s, func(known slip) bool { return known.kind == format })
	switch {
	case i < 0:
		*s = append(*s, slip{kind: format, message: fmt.Sprintf(format, args...), firstLine: line, lastLine: line, rows: 1})
	case (*s)[i].lastLine != line:
		(*s)[i].lastLine = line
		(*s)[i].rows++
	}
}

// warnings adds the slips that show only in the table as a whole.
func (s *slips) warnings(file string, unusedColumns []string, memory *snnagent.Memory) (warnings []error) {
	warn := func(format string, args ...any) {
		warnings = append(warnings, fmt.Errorf("%s%s", file, fmt.Sprintf(format, args...)))
	}
	for _, found := range *s {
		warn(":%d: %s (rows: %d)", found.firstLine, found.message, found.rows)
	}
	for _, column := range unusedColumns {
		if meant, near := suggest.Nearest(column, columnNames[requiredColumns:]); near {
			warn(": the column %q is not used; did you mean %q?", column, meant)
		} else if slices.Contains(outcomeColumns, strings.ToLower(column)) {
			warn(": the column %q is not used; a move counts as failed only with true under failed", column)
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

// lookAlikes finds two names that differ only in their case, their spaces, the width of their
// letters, or a full stop or ".0" at their end.
func lookAlikes(names []string) (first, second string, found bool) {
	met := map[string]string{}
	for _, name := range names {
		plain := strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
		plain = strings.TrimRight(strings.TrimSuffix(plain, ".0"), ".")
		if earlier, found := met[plain]; found {
			return earlier, name, true
		}
		met[plain] = name
	}
	return "", "", false
}
