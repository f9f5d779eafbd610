package snnagent

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// LawError is a fault in one of the laws that were told.
type LawError struct {
	// Index is the law's place among them, from 0.
	Index int
	Err   error
}

func (e *LawError) Error() string { return e.Err.Error() }

func (e *LawError) Unwrap() error { return e.Err }

// telling is a law in words, with the counts that say how far to trust its chance.
type telling struct {
	lawtext.Law
	held, tried int
}

// Tell gives the memory laws, in the words of [Law.String]. They are used at once. Experience then mends each
// by the least change, and [Memory.Diff] says how. One that only adds conditions or effects to a law of an earlier call, or only leaves some out, takes its place.
// A law may begin with how often it has held, as in "12 of 15 [Shut] + push -> [not Shut]".
//
// It needs the [Evidence] rule. After an error nothing has changed. That is a [*LawError] if one law is at fault.
func (m *Memory) Tell(laws ...string) error {
	if m.config.Plasticity != Evidence {
		return fmt.Errorf("only a memory with the plasticity %s can be told laws", Evidence)
	}
	tellings := make([]telling, len(laws))
	for i, text := range laws {
		var err error
		if tellings[i], err = parseTelling(text); err != nil {
			return &LawError{i, err}
		}
	}
	if m.objects == nil {
		return m.tellLabels(tellings)
	}
	told := make([]objects.Told, len(laws))
	for i, t := range tellings {
		activity, l, err := relation.Compile(t.Law, m.objects.Activities())
		if err != nil {
			return &LawError{i, err}
		}
		l.Held, l.Tried = t.held, t.tried
		told[i] = objects.Told{Activity: activity, Law: l}
	}
	return m.objects.Tell(told)
}

var leadingCounts = regexp.MustCompile(`^\s*(\d{1,9})\s*(?:/|of)\s*(\d{1,9})\s+`)

func parseTelling(text string) (t telling, err error) {
	// A law that is told counts as so many tries, so one failure leaves it likely, and a handful do not.
	const usual, most = 4, 16
	if counts := leadingCounts.FindStringSubmatch(text); counts != nil {
		t.held, _ = strconv.Atoi(counts[1]) // they have just a few digits
		t.tried, _ = strconv.Atoi(counts[2])
		text = text[len(counts[0]):]
	}
	switch t.Law, err = lawtext.Parse(text); {
	case t.held > t.tried:
		return t, errors.New("a law cannot have held more often than it was tried")
	case t.Exact && t.held > 0: // the counts weigh its outcomes against each other
	case t.held == t.tried:
		t.held, t.tried = usual, usual
	default:
		tried := min(max(t.tried, usual), most)
		t.held, t.tried = max((2*t.held*tried+t.tried)/(2*t.tried), 1), tried
	}
	return t, err
}

// DepartureKind is a way in which experience can depart from a law that was told.
type DepartureKind string

// Each says what its counts are of.
const (
	// NeedsMore is a further condition. Without it, Count of Of moves failed.
	NeedsMore DepartureKind = "needs_more"
	// NeedsLess is a needless condition. Without it, Count of Of moves worked.
	NeedsLess DepartureKind = "needs_less"
	// DoesMore is a further effect, and DoesLess one that does not come. It came in Count of Of moves that could show it.
	DoesMore DepartureKind = "does_more"
	DoesLess DepartureKind = "does_less"
	// Unreliable means that the law held in only Count of Of moves, and that no condition accounts for that.
	Unreliable DepartureKind = "unreliable"
	// OtherLaw is a further law of the activity, which held in Count of Of moves.
	OtherLaw DepartureKind = "other_law"
)

// Departure is one way in which experience departs from a law that was told.
type Departure struct {
	// Told is that law, and Activity the name of its activity, without arguments.
	Told     string        `json:"told"`
	Activity string        `json:"activity"`
	Kind     DepartureKind `json:"kind"`
	// Item is the condition, the effect or the law, with the variables of the told one.
	Item  string `json:"item,omitempty"`
	Count int    `json:"count"`
	Of    int    `json:"of"`
}

// String reads like "`pick` also needs `open(?p)`: it failed 4 of 4 times without".
func (d Departure) String() string {
	times := fmt.Sprintf("%d of %d times", d.Count, d.Of)
	if strings.HasSuffix(d.Told, "-> Failure") && d.Kind != OtherLaw {
		return map[DepartureKind]string{
			NeedsMore:  fmt.Sprintf("`%s` fails only with `%s` too: it worked %s without", d.Activity, d.Item, times),
			NeedsLess:  fmt.Sprintf("`%s` fails even without `%s`: it did so %s", d.Activity, d.Item, times),
			Unreliable: fmt.Sprintf("`%s` does not always fail as told: it did so %s", d.Activity, times),
		}[d.Kind]
	}
	switch d.Kind {
	case NeedsMore:
		return fmt.Sprintf("`%s` also needs `%s`: it failed %s without", d.Activity, d.Item, times)
	case NeedsLess:
		return fmt.Sprintf("`%s` does not need `%s`: it worked %s without", d.Activity, d.Item, times)
	case DoesMore:
		return fmt.Sprintf("`%s` also brings about `%s`: it did so %s", d.Activity, d.Item, times)
	case DoesLess:
		return fmt.Sprintf("`%s` does not bring about `%s`: it did so %s", d.Activity, d.Item, times)
	case OtherLaw:
		return fmt.Sprintf("`%s` also has the law `%s`: it held %s", d.Activity, d.Item, times)
	}
	return fmt.Sprintf("`%s` does not always do as told, and no condition is known to account for that: it did so %s", d.Activity, times)
}

// Diff says where experience departs from the laws that were told, by the experiences that the memory still holds.
func (m *Memory) Diff() []Departure {
	kinds := [...]DepartureKind{
		objects.NeedsMore: NeedsMore, objects.NeedsLess: NeedsLess, objects.DoesMore: DoesMore, objects.DoesLess: DoesLess, objects.Unreliable: Unreliable, objects.OtherLaw: OtherLaw,
	}
	departures, learner := []Departure{}, cmp.Or(m.objects, m.told)
	for activity := 0; learner != nil && activity < len(learner.Activities()); activity++ {
		for _, d := range learner.Diff(activity) {
			name, told := learner.Activities()[activity].Name, d.Told.Words(learner.Activities()[activity].Predicate)
			if m.objects == nil {
				told = m.toldWords(activity, d.Told)
				name = told.Activity
				if d.Other != nil {
					d.Item = m.toldWords(activity, d.Other).String()
				}
			}
			departures = append(departures, Departure{told.String(), name, kinds[d.Kind], d.Item, d.Hits, d.Tries})
		}
	}
	return departures
}
