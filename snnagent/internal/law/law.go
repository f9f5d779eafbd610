package law

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// Premise is the conditions of a law.
type Premise struct{ Present, Absent set.Set }

// Holds tells whether a situation meets the conditions.
func (p Premise) Holds(situation set.Set) bool {
	return p.Present.Within(situation) && !p.Absent.Meets(situation)
}

// Len counts the conditions.
func (p Premise) Len() int { return len(p.Present) + len(p.Absent) }

// Key stands for the conditions.
func (p Premise) Key() set.Key { return p.Present.Key().With(p.Absent.Key()) }

// Copy overwrites the buffers of another premise.
func (p Premise) Copy(into Premise) Premise {
	return Premise{p.Present.Copy(into.Present), p.Absent.Copy(into.Absent)}
}

// Change is the labels that come, and those that go.
type Change struct{ Add, Remove set.Set }

// Between overwrites the buffers of a change with the one that leads from one situation to another.
func Between(before, after set.Set, into Change) Change {
	return Change{after.Minus(before, into.Add), before.Minus(after, into.Remove)}
}

// ShownBy tells whether a situation is as the change would leave it.
func (c Change) ShownBy(situation set.Set) bool { return Premise{c.Add, c.Remove}.Holds(situation) }

// Len counts the labels that change.
func (c Change) Len() int { return len(c.Add) + len(c.Remove) }

// Key stands for the change.
func (c Change) Key() set.Key { return c.Add.Key().With(c.Remove.Key()) }

// Copy overwrites the buffers of another change.
func (c Change) Copy(into Change) Change {
	return Change{c.Add.Copy(into.Add), c.Remove.Copy(into.Remove)}
}

// Role says how an effect combines with the others that fire.
type Role uint8

// The values are part of the memory file's format.
const (
	// Failure comes before all else: the other effects are those of a move that does not fail.
	Failure Role = iota
	// Partial is a part of what happens, if the move does not fail.
	Partial
	// Whole is one of the outcomes, which exclude each other.
	Whole
	// Fallback is a failure whose conditions are not proven. It has only the chance that whole effects leave.
	Fallback
	// Told is one that a person gave. Those that fire, and have held more than half the time, make up one whole effect, with the chance of the least sure.
	Told
)

// Fails tells whether the role is one of the two of a move that fails.
func (r Role) Fails() bool { return r == Failure || r == Fallback }

// Effect is one thing that a law says, and how it has held.
type Effect struct {
	Change
	Role Role
	// It came in Held of Tried moves, and in so many distinct situations. Each is at least 1.
	Held, Tried, Cases int
}

// Chance is the share of its tries in which the effect came.
func (e *Effect) Chance() float64 { return float64(e.Held) / float64(e.Tried) }

// Kind says where a law applies.
type Kind uint8

// The values are part of the memory file's format.
const (
	// General applies wherever its premise holds.
	General Kind = iota + 1
	// Exact gives all the outcomes in the one situation that has just its present labels, and overrules the others.
	Exact
	// Derived is of no activity. After any change, it sets labels wherever its premise holds. Of those
	// that speak of one label, the one with most cases prevails, and one with no conditions comes last.
	Derived
)

// Head is all that tells a law from the others, apart from its premise.
type Head struct {
	Kind Kind
	// Motor is an activity, or a feature that several share. It is 0 for a derived law.
	Motor int
	// Place confines an exact law to one of several places that look alike. They count from 1, and 0 is any.
	Place int
}

// Law is a premise and its effects.
type Law struct {
	Head
	Premise
	Effects []Effect
}

// Key stands for the head and the premise.
func (l *Law) Key() set.Key {
	return l.Premise.Key().With(set.Key(l.Kind)).With(set.Key(l.Motor)).With(set.Key(l.Place))
}

// Mentions tells whether a label is among the conditions or the effects.
func (l *Law) Mentions(label set.Label) bool {
	for i := range l.Effects {
		if e := &l.Effects[i]; e.Add.Has(label) || e.Remove.Has(label) {
			return true
		}
	}
	return l.Present.Has(label) || l.Absent.Has(label)
}

// State is a situation, and which of the places that look like it is meant.
type State struct {
	Labels set.Set
	// Place counts from 1. It is 0 if there is only one such place, or if it is not known.
	Place int
}

// Key stands for the state.
func (s State) Key() set.Key { return s.Labels.Key().With(set.Key(s.Place)) }
