package sense

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/store/tally"
)

// Account is what became of a source's messages. It is the same for a live robot and for a bag.
type Account struct {
	Source   string `json:"source"`
	Messages uint64 `json:"messages"`
	// Unusable counts the messages that were no reading, by the cause.
	Unusable tally.Counts `json:"unusable,omitempty"`
	// Dropped is what the readings had, and the source's tests did not let through.
	Dropped drops `json:"dropped,omitempty"`
	// Values are the numbers that the source has measured, and Measure says what they are.
	Measure string `json:"measure,omitempty"`
	Values  *Span  `json:"values,omitempty"`
	// Features counts the observations in which each held.
	Features tally.Counts `json:"features,omitempty"`

	readings, observations uint64
	// passed says that something has come through every test before the vote.
	passed bool
	// slips has the likely ones since something last did. They have come during slipped observations, the last of which was slippedIn.
	slips     drops
	slipped   int
	slippedIn *Observation
	// outage is the present one, if its cause is set.
	outage, longest outage
	suspicions      map[sign]suspicion
	// refused counts the messages that came in time and that the rule could not read. The last had this refusal.
	refused uint64
	refusal error
	// doubt is why a part of a message was last left out as unsound, at doubted.
	doubt   error
	doubted time.Time
}

// Test is one that may keep what a message has from being a feature.
type Test string

// The tests have the names of their parameters, if they have any.
const (
	noLabel    Test = "labels"
	notAllowed Test = "allow"
	lowScore   Test = "min_score"
	tooSmall   Test = "min_size"
	noValue    Test = "path"
	noRanges   Test = "ranges"
	otherState Test = "state"
	failedIf   Test = "if"
	noPosition Test = "positions"
	tooFar     Test = "distance"
	noRegion   Test = "regions"
	unsound    Test = "atoms"
	outvoted   Test = "vote_share"
)

// wordings go on from a count, and end before the labels or numbers that were seen.
var wordings = map[Test]string{
	noLabel:    "had no label at the path in labels",
	notAllowed: "had a label that allow does not list",
	lowScore:   "had a score under min_score",
	tooSmall:   "had a size under min_size",
	noValue:    "had nothing at a path",
	noRanges:   "had ranges outside range_min and range_max, which left a side unseen",
	otherState: "had another state than allow lists",
	failedIf:   "failed the test after if",
	noPosition: "had a position of exactly zero or NaN, which is none",
	tooFar:     "had a position too far off to count, taken as metres",
	noRegion:   "lay in no region",
	unsound:    "gave no sound atom",
	outvoted:   "lost the vote, by vote_share",
}

type drops map[Test]*Dropped

// Dropped is what fell at one test.
type Dropped struct {
	Count  uint64       `json:"count"`
	Labels tally.Counts `json:"labels,omitempty"`
	Values *Span        `json:"values,omitempty"`
	// slip says that each of them looked like a fault of the setup, and not like a world that lacks the feature.
	slip bool
}

// Span is the least and the greatest of some finite numbers.
type Span struct {
	Least float64 `json:"least"`
	Most  float64 `json:"most"`
}

// with widens a span, which may be nil.
func (s *Span) with(number float64) *Span {
	switch {
	case math.IsInf(number, 0) || math.IsNaN(number):
	case s == nil:
		return &Span{number, number}
	default:
		s.Least, s.Most = min(s.Least, number), max(s.Most, number)
	}
	return s
}

func (s *Span) String() string {
	if s.Least == s.Most {
		return fmt.Sprintf("always %.4g", s.Least)
	}
	return fmt.Sprintf("%.4g to %.4g", s.Least, s.Most)
}

// These keep an account flat, whatever a detector says.
const maxNames, maxShown = 256, 8

// Count notes a message, with the reason if it is no reading.
func (a *Account) Count(flaw error) {
	a.Messages++
	if flaw != nil {
		a.Unusable.Add(flaw.Error(), maxShown)
	} else {
		a.readings++
	}
}

func (a *Account) measure(what string, number float64) {
	a.Measure, a.Values = what, a.Values.with(number)
}

// drop notes what fell at a test, with the label or the number that it fell by, or nil.
func (a *Account) drop(test Test, seen any, slip bool) {
	a.Dropped.add(test, seen, slip)
	if slip {
		a.slips.add(test, seen, slip)
	}
}

// pass notes that something in a message has come through every test before the vote.
func (a *Account) pass() { a.passed, a.slips, a.slipped = true, nil, 0 }

func (ds *drops) add(test Test, seen any, slip bool) {
	if *ds == nil {
		*ds = drops{}
	}
	d := (*ds)[test]
	if d == nil {
		d = &Dropped{slip: true}
		(*ds)[test] = d
	}
	d.Count++
	d.slip = d.slip && slip
	switch seen := seen.(type) {
	case string:
		d.Labels.Add(fmt.Sprintf("%.60s", seen), maxNames)
	case float64:
		d.Values = d.Values.with(seen)
	}
}

// leaveOut notes a part of a message that is unsound, which is always worth a warning.
func (a *Account) leaveOut(cause error, now time.Time) {
	a.drop(unsound, nil, true)
	if !now.Equal(a.doubted) {
		a.doubt, a.doubted = cause, now
	}
}

func (a *Account) observe(features []string) {
	a.observations++
	for _, feature := range features {
		a.Features.Add(feature, maxNames)
	}
}

func (d *Dropped) seen() string {
	var seen []string
	for _, name := range d.Labels.Names()[:min(len(d.Labels), maxShown)] {
		seen = append(seen, strconv.Quote(name))
	}
	if d.Values != nil {
		seen = append(seen, d.Values.String())
	}
	if len(seen) == 0 {
		return ""
	}
	return " (" + strings.Join(seen, ", ") + ")"
}

// describe says what fell at each test.
func (ds drops) describe() string {
	var parts []string
	for _, test := range slices.Sorted(maps.Keys(ds)) {
		parts = append(parts, fmt.Sprintf("%d %s%s", ds[test].Count, wordings[test], ds[test].seen()))
	}
	return "of the things that it found, " + strings.Join(parts, ", and ")
}

func (ds drops) count() (count uint64) {
	for _, d := range ds {
		count += d.Count
	}
	return count
}

// String is the whole account in one line.
func (a *Account) String() string {
	parts := []string{fmt.Sprintf("read %d of %d messages", a.readings, a.Messages)}
	for _, cause := range a.Unusable.Names() {
		parts = append(parts, fmt.Sprintf("%d unusable (%s)", a.Unusable[cause], cause))
	}
	if a.Values != nil {
		parts = append(parts, a.Measure+" was "+a.Values.String())
	}
	if len(a.Dropped) > 0 {
		parts = append(parts, a.Dropped.describe())
	}
	if len(a.Features) == 0 {
		return strings.Join(append(parts, "gave no feature"), "; ")
	}
	return strings.Join(append(parts, "gave "+a.Features.List(maxShown)), "; ")
}
