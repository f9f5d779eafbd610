package sense

import (
	"cmp"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/feed"
)

const (
	// leastDropped is more than a stray detection or two.
	leastDropped = 3
	// leastObservations is how long a live robot may look at other things before its source is doubted.
	leastObservations = 50
	// leastBarren is how many observations may see only what is out of a depth camera's reach.
	leastBarren = 10
)

// measuringRule is a rule that knows which numbers its sensor should give.
type measuringRule interface {
	// implausible says what is wrong with the numbers so far, or is empty. With seenEnough they are all that can be expected.
	implausible(seen Span, seenEnough bool) string
}

// Warning says what is probably wrong with the source, and goes on from its name. It is empty for
// one that has nothing to report, as when a battery is never low. Unsound parts of messages count
// from a time on. The zero time means that there are no more messages to wait for.
func (s *Source) Warning(since time.Time) string {
	a := &s.Account
	seenEnough := since.IsZero() || a.observations >= leastObservations
	if rule, ok := s.Rule.(measuringRule); ok && a.Values != nil {
		if warning := rule.implausible(*a.Values, seenEnough); warning != "" {
			return warning
		}
	}
	switch {
	case a.Messages > 0 && a.readings == 0:
		return "has given no feature, as no message was usable: " + a.Unusable.Names()[0]
	case a.doubt != nil && !a.doubted.Before(since):
		return "leaves something out: " + a.doubt.Error()
	}
	warning := cmp.Or(a.featureless(seenEnough), a.barren(), a.suspected())
	// A live robot's feed tells of an outage while it lasts.
	if length := a.longest.length(); warning == "" && since.IsZero() && length > feed.Patience {
		return fmt.Sprintf("gave no reading for %v, as its messages were unusable: %v", length.Round(time.Second), a.longest.cause)
	}
	return warning
}

// featureless says why a source that finds things has never given a feature.
func (a *Account) featureless(due bool) string {
	if len(a.Features) > 0 {
		return ""
	}
	if due && !a.passed && a.refused >= leastDropped {
		return fmt.Sprintf("has given no feature, and %d of its messages were unusable: %v", a.refused, a.refusal)
	}
	causes := drops{}
	for test, d := range a.Dropped {
		// A state, or a test after if, is like a threshold: it may well never be met.
		// Once something has passed, only the vote or a blind side can be what keeps all from counting.
		if (test != otherState && test != failedIf || d.slip) && (!a.passed || test == outvoted || test == noRanges) {
			causes[test], due = d, due || d.slip
		}
	}
	if count := causes.count(); !due || count == 0 || count < min(leastDropped, a.readings) {
		return ""
	}
	return "has given no feature: " + causes.describe()
}

// barren tells of a source that worked, and has long had nothing but what looks like slips.
func (a *Account) barren() string {
	if !a.passed || a.slipped < leastBarren {
		return ""
	}
	return "no longer lets anything through: " + a.slips.describe()
}

// outage is a run of unusable messages.
type outage struct {
	first, last time.Time
	cause       error
}

func (o outage) length() time.Duration { return o.last.Sub(o.first) }

// follow notes a message that arrived at now, with the reason if it is no reading.
func (a *Account) follow(flaw error, now time.Time) {
	if flaw == nil || a.outage.cause == nil {
		a.outage.first = now
	}
	if a.outage.last, a.outage.cause = now, flaw; a.outage.length() > a.longest.length() {
		a.longest = a.outage
	}
}
