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

// warnings adds the slips that show only in the table as a whole.
func (p *parser) warnings(unusedColumns []string, memory *snnagent.Memory) (warnings []error) {
	warn := func(format string, args ...any) {
		warnings = append(warnings, fmt.Errorf("%s%s", p.name, fmt.Sprintf(format, args...)))
	}
	for _, found := range p.slips.found {
		if found.firstLine == 0 {
			warn(": %s", found.message)
		} else {
			warn(":%d: %s (rows: %d)", found.firstLine, found.message, found.rows)
		}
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
	case slices.Contains(usualNames[doneRole], name) && !l.has(episodeRole) && !l.given(doneRole):
		return fmt.Sprintf("to end an episode where it is true, give --column done=%.40s", column)
	case near && meant != name:
		return fmt.Sprintf("did you mean %q?", meant)
	case slices.Contains(outcomeColumns, name):
		return "a move counts as failed only with true under failed"
	case slices.Contains(slices.Concat(chanceNames, countNames, vagueWeightNames), name) && !l.Steps && !l.has(weightRole) && !l.given(weightRole):
		return fmt.Sprintf("each row counts once, unless you give --column weight=%.40s", column)
	case slices.Contains(strings.Split(name, "_"), "next") && !l.asWritten && !l.Steps && !l.given(stateRole) &&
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
