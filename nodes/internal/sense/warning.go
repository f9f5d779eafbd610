package sense

import (
	"fmt"
	"slices"
	"time"
)

const (
	// leastDropped is more than a stray detection or two.
	leastDropped = 3
	// leastObservations is how long a live robot may look at other things before its source is doubted.
	leastObservations = 50
)

// measuringRule is a rule that knows which numbers its sensor should give.
type measuringRule interface {
	// implausible says what is wrong with the numbers so far, or is empty.
	implausible(Span) string
}

// Warning says what is probably wrong with the source, and goes on from its name. It is empty for
// one that has nothing to report, as when a battery is never low. Unsound parts of messages count
// from a time on. The zero time means that there are no more messages to wait for.
func (s *Source) Warning(since time.Time) string {
	a := &s.Account
	if rule, ok := s.Rule.(measuringRule); ok && a.Values != nil && rule.implausible(*a.Values) != "" {
		return rule.implausible(*a.Values)
	}
	switch {
	case a.Messages > 0 && a.readings == 0:
		return "has given no feature, as no message was usable: " + a.Unusable.Names()[0]
	case a.doubt != nil && !a.doubted.Before(since):
		return "leaves something out: " + a.doubt.Error()
	case len(a.Features) > 0:
		return ""
	}
	// A state, or a test after if, is like a threshold: it may well never be met.
	tests := slices.DeleteFunc(a.tests(), func(t Test) bool { return t == otherState || t == failedIf || a.passed && t != outvoted })
	count, due := uint64(0), since.IsZero() || a.observations >= leastObservations
	if due && !a.passed && a.refused >= leastDropped {
		return fmt.Sprintf("has given no feature, and %d of its messages were unusable: %v", a.refused, a.refusal)
	}
	for _, test := range tests {
		count, due = count+a.Dropped[test].Count, due || a.Dropped[test].slip
	}
	if !due || count == 0 || count < min(leastDropped, a.readings) {
		return ""
	}
	return "has given no feature: " + a.describe(tests)
}
