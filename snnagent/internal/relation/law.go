package relation

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
)

// Activity is what the agent can do, with any objects that it takes.
type Activity struct {
	Predicate
	// Declared is its name as the user gave it, such as go(?is_place).
	Declared string
	// Types are what must hold of its arguments, which are the variables from 0.
	Types []Literal
}

// ParseActivity reads a name such as stack(?,?), go(?is_place) or wait. One with no variable is taken as it stands.
func ParseActivity(name string) (Activity, error) {
	a := Activity{Predicate: Predicate{Name: name}, Declared: name}
	parsed, err := label.ParseAtom(name, nil)
	if err != nil || !label.TakesObjects(name) {
		return a, err
	}
	if len(parsed.Arguments) == 0 {
		return a, fmt.Errorf("%q must be a name and then its arguments, such as stack(?,?)", name)
	}
	a.Predicate = Predicate{parsed.Name, len(parsed.Arguments)}
	for i, argument := range parsed.Arguments {
		if !label.IsVariable(argument) {
			return a, fmt.Errorf("%q mixes the object %s with variables; each argument must be ? or a type, such as ?is_place", name, argument)
		}
		if argument != "?" {
			a.Types = append(a.Types, Literal{Predicate: Predicate{argument[1:], 1}, Terms: [label.MaxArguments]Term{Term(i)}})
		}
	}
	return a, nil
}

// Spell writes the activity with some objects.
func (a *Activity) Spell(names Names, arguments []Object) string {
	atom := Atom{Predicate: a.Predicate}
	copy(atom.Tuple[:], arguments)
	return names.Spell(atom)
}

// Move is an activity, by its place among those that were declared, with its objects.
type Move struct {
	Activity  int
	Arguments []Object
}

// Bar keeps a ground activity out of plans, while some atoms hold.
type Bar struct {
	Activity string
	While    []string
}

// Law says that an activity has an effect, wherever some binding makes its premise hold. It is part of the memory file's format.
type Law struct {
	// Variables counts them. The first are the activity's arguments.
	Variables int      `json:"variables"`
	Constants []string `json:"constants,omitempty"`
	// Names are those of the first variables, if a person has given any.
	Names []string `json:"names,omitempty"`
	// Only a negated literal of the premise can have [Any], and only the premise can have [Same].
	Premise []Literal `json:"premise"`
	// Effect removes the atoms of its negated literals, and then adds the others.
	Effect []Literal `json:"effect"`
	// It came in Held of Tried moves.
	Held  int `json:"hits"`
	Tried int `json:"tries"`
	// Told counts from 1 the told law of its activity that it comes of, if any. That lends it some hits and tries.
	Told int    `json:"told,omitempty"`
	Lent [2]int `json:"lent,omitzero"`
	// Waived are conditions that a hope does without. Each that can never hold makes a move less likely to work.
	Waived []Literal `json:"-"`
}

// Counts include those that are lent. Each is at least 1.
func (l *Law) Counts() (held, tried int) { return l.Held + l.Lent[0], l.Tried + l.Lent[1] }

// Chance is the share of its tries in which the effect came.
func (l *Law) Chance() float64 {
	held, tried := l.Counts()
	return float64(held) / float64(tried)
}

// Grade is 0 for a chance above a half, 1 for one above a quarter, and so on.
func (l *Law) Grade() int {
	held, tried := l.Counts()
	return bits.Len(uint(tried/held)) - 1
}

// Extends tells whether it has all the variables and constants of another law, as one that comes of that has.
func (l *Law) Extends(told *Law) bool {
	return l.Variables >= told.Variables && len(l.Constants) >= len(told.Constants)
}

// SaysTheSame tells whether another law has the same literals, in any order.
func (l *Law) SaysTheSame(other Law) bool {
	same := func(a, b []Literal) bool {
		return len(a) == len(b) && !slices.ContainsFunc(a, func(literal Literal) bool { return !slices.Contains(b, literal) })
	}
	return same(l.Premise, other.Premise) && same(l.Effect, other.Effect) && slices.Equal(l.Constants, other.Constants)
}

// Applies tells whether some binding makes the premise hold for a move.
func (l *Law) Applies(s Situation, arguments []Object) bool {
	f := Frame{Situation: s, Constants: l.Constants}
	return f.Satisfies(l.Premise, l.Variables, Bind(arguments...))
}

// AreAlike tells whether two lists of laws would give the same plans, or nearly.
func AreAlike(a, b []Law) bool {
	return slices.EqualFunc(a, b, func(a, b Law) bool {
		return slices.Equal(a.Premise, b.Premise) && slices.Equal(a.Effect, b.Effect) && slices.Equal(a.Constants, b.Constants) && a.Grade() == b.Grade()
	})
}

// Valid tells whether a law from a file is sound, for an activity with so many arguments.
func (l *Law) Valid(arity int) bool {
	unsound := func(literal Literal, isEffect bool) bool {
		return literal.Arity < 0 || literal.Arity > label.MaxArguments ||
			(isEffect || literal.Predicate != Same) && label.Check(literal.Name) != nil ||
			slices.ContainsFunc(literal.Arguments(), func(t Term) bool {
				return int(t) >= l.Variables || t.Index() >= len(l.Constants) || t == Any && (isEffect || !literal.Negated || literal.Predicate == Same)
			})
	}
	return l.Variables >= arity && l.Variables <= MaxVariables && len(l.Names) <= l.Variables &&
		min(l.Held, l.Lent[0], l.Told) >= 0 && l.Held+l.Lent[0] >= 1 && l.Tried >= l.Held && l.Lent[1] >= l.Lent[0] && max(l.Tried, l.Lent[1]) < 1<<40 && len(l.Premise) <= MaxConditions &&
		!slices.ContainsFunc(l.Constants, func(name string) bool { return label.Check(name) != nil }) &&
		!slices.ContainsFunc(l.Premise, func(literal Literal) bool { return unsound(literal, false) }) &&
		!slices.ContainsFunc(l.Effect, func(literal Literal) bool { return unsound(literal, true) })
}

// MaxConditions is the most that a law has. It leaves room for its activity's types.
const MaxConditions = MaxLiterals - label.MaxArguments

// Words writes the object itself for a variable that can stand for just one.
func (l *Law) Words(activity Predicate) lawtext.Law {
	names, premise := l.variableNames(), slices.Clone(l.Premise)
	premise = slices.DeleteFunc(premise, func(literal Literal) bool {
		isName := literal.Predicate == Same && !literal.Negated && literal.Terms[0] >= 0 && literal.Terms[1].Index() >= 0
		if isName {
			names[literal.Terms[0]] = l.Constants[literal.Terms[1].Index()]
		}
		return isName
	})
	write := func(literals []Literal, negated bool) []string {
		labels := []string{}
		for _, literal := range literals {
			if literal.Negated == negated {
				labels = append(labels, literal.spell(names, l.Constants))
			}
		}
		return label.Set(labels)
	}
	return lawtext.Law{
		Premise: write(premise, false), Unless: write(premise, true), Outcome: write(l.Effect, false), Removes: write(l.Effect, true),
		Activity: label.Atom{Name: activity.Name, Arguments: names[:activity.Arity]}.String(),
	}
}

func (l *Law) variableNames() []string {
	names := slices.Concat(l.Names, make([]string, l.Variables-len(l.Names)))
	for v, next := 0, 0; v < len(names); v++ {
		for ; names[v] == ""; next++ {
			if name := VariableName(next); !slices.Contains(names, name) {
				names[v] = name
			}
		}
	}
	return names
}

// Spell writes one of its conditions or effects.
func (l *Law) Spell(literal Literal) string {
	if literal.Negated {
		return label.Negation + literal.spell(l.variableNames(), l.Constants)
	}
	return literal.spell(l.variableNames(), l.Constants)
}

// VariableName gives ?x, ?y, ?z, and then ?a and so on.
func VariableName(variable int) string { return "?" + string("xyzabcdefghijklmnopqrstu"[variable]) }

func (l *Literal) spell(variables, constants []string) string {
	var arguments []string
	for _, term := range l.Arguments() {
		switch {
		case term >= 0:
			arguments = append(arguments, variables[term])
		case term == Any:
			arguments = append(arguments, "?")
		default:
			arguments = append(arguments, constants[term.Index()])
		}
	}
	if l.Predicate == Same {
		return strings.Join(arguments, "=")
	}
	return label.Atom{Name: l.Name, Arguments: arguments}.String()
}
