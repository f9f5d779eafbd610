// Package lawtext is the one grammar in which laws are printed and read.
package lawtext

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Law is one in words.
type Law struct {
	Premise, Unless []string
	// Exact means that the premise is the whole situation. Place then counts from 1 those that look alike, or is 0.
	Exact bool
	Place int
	// Derived means that it has no activity.
	Derived  bool
	Activity string
	Fails    bool

	Outcome, Removes []string
}

func (l Law) String() string {
	premise, outcome := Bracket(l.Premise, l.Unless), Bracket(l.Outcome, l.Removes)
	switch {
	case l.Fails:
		outcome = "Failure"
	case l.Exact, l.Derived && len(l.Outcome) > 0: // what is removed goes without saying
		outcome = label.Bracket(l.Outcome)
	}
	switch {
	case l.Derived && len(l.Premise)+len(l.Unless) == 0:
		return "otherwise => " + outcome
	case l.Derived:
		return premise + " => " + outcome
	case l.Place > 0:
		premise = fmt.Sprintf("exactly %s (place %d)", premise, l.Place)
	case l.Exact:
		premise = "exactly " + premise
	}
	return fmt.Sprintf("%s + %s -> %s", premise, l.Activity, outcome)
}

// Bracket writes "[Key, not Dark]".
func Bracket(present, absent []string) string {
	items := slices.Clone(present)
	for _, name := range absent {
		items = append(items, label.Negation+name)
	}
	return label.Bracket(items)
}

var (
	leftSide = regexp.MustCompile(`^(exactly\s*)?(\[.*?\])\s*(?:\(place ([1-9]\d{0,3})\))?\s*\+\s*(\S.*)$`)
	sides    = regexp.MustCompile(`^(.*?)\s*(->|→|=>)\s*(Failure|\[.*\])$`)
)

// Parse reads what [Law.String] writes.
func Parse(text string) (l Law, err error) {
	parts := sides.FindStringSubmatch(strings.TrimSpace(text))
	switch {
	case parts == nil:
		return l, errors.New(`a law ends with -> and its effect in square brackets, or Failure, as in "[Dark] + press -> [Lit, not Dark]"`)
	case parts[2] != "=>":
		l, err = ParseMove(parts[1])
	case parts[1] != "otherwise":
		l.Premise, l.Unless, err = parseList(parts[1])
	}
	if l.Derived, l.Fails = parts[2] == "=>", parts[3] == "Failure"; err == nil && !l.Fails {
		l.Outcome, l.Removes, err = parseList(parts[3])
	}
	if err == nil && (l.Derived && l.Fails || !l.Fails && !l.Exact && len(l.Outcome)+len(l.Removes) == 0) {
		err = errors.New("the law has no effect")
	}
	return l, err
}

// ParseMove reads a law's left side, such as "[holding(?x)] + dock".
func ParseMove(text string) (l Law, err error) {
	parts := leftSide.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || sides.MatchString(parts[4]) {
		return l, fmt.Errorf(`%.80q is not conditions in square brackets, a + and an activity, as in "[Dark] + press" or "[] + press"`, text)
	}
	l.Exact, l.Activity = parts[1] != "", parts[4]
	if parts[3] != "" {
		l.Place, _ = strconv.Atoi(parts[3]) // it has just a few digits
	}
	l.Premise, l.Unless, err = parseList(parts[2])
	if err == nil && (l.Exact && len(l.Unless) > 0 || l.Place > 0 && !l.Exact) {
		err = errors.New(`only a law that begins with "exactly" has a place, and it has no "not" among its conditions`)
	}
	if both := slices.IndexFunc(l.Premise, func(name string) bool { return slices.Contains(l.Unless, name) }); both >= 0 {
		err = fmt.Errorf("%s cannot both hold and not hold", l.Premise[both])
	}
	return l, errors.Join(err, label.Check(l.Activity))
}

func parseList(text string) (present, absent []string, _ error) {
	if !strings.HasPrefix(text, "[") || !strings.HasSuffix(text, "]") {
		return nil, nil, fmt.Errorf("%.80q is not in square brackets", text)
	}
	for _, item := range label.Split(text[1 : len(text)-1]) {
		name, negated := strings.CutPrefix(item, label.Negation)
		if name = strings.TrimSpace(name); negated {
			absent = append(absent, name)
		} else {
			present = append(present, name)
		}
		if err := label.Check(name); err != nil {
			return nil, nil, err
		}
	}
	return present, absent, nil
}
