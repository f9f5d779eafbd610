package relation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Goal holds if some binding makes all its literals hold.
type Goal struct {
	Literals  []Literal
	Variables int
	Constants []string
}

// ParseGoal reads items such as lies(?x,desk) and "not open(fridge)". A variable that only negated items have stands for [Any].
func ParseGoal(items []string) (g Goal, err error) {
	var present, absent []string
	for _, item := range items {
		if text, negated := strings.CutPrefix(item, label.Negation); negated {
			absent = append(absent, strings.TrimSpace(text))
		} else {
			present = append(present, item)
		}
	}
	var s scope
	if g.Literals, err = s.conditions(nil, present, absent); err != nil {
		return Goal{}, err
	}
	g.Variables, g.Constants = len(s.variables), s.constants
	if slices.ContainsFunc(g.Parts(), func(part Goal) bool { return len(part.Literals) > MaxLiterals }) {
		return Goal{}, fmt.Errorf("more than %d items are tied together by variables, which is the limit", MaxLiterals)
	}
	return g, nil
}

// Parts splits a goal into those that share no variable, and so can be met apart. A part's literals bind all its variables.
func (g Goal) Parts() (parts []Goal) {
	for _, l := range g.Literals {
		part := Goal{Literals: []Literal{l}, Constants: g.Constants}
		parts = slices.DeleteFunc(parts, func(other Goal) bool {
			shares := slices.ContainsFunc(l.Arguments(), func(t Term) bool { return t >= 0 && Mentions(other.Literals, t) })
			if shares {
				part.Literals = append(part.Literals, other.Literals...)
			}
			return shares
		})
		parts = append(parts, part)
	}
	return parts
}

// Mentions tells whether any of some literals has a term.
func Mentions(literals []Literal, term Term) bool {
	return slices.ContainsFunc(literals, func(l Literal) bool { return slices.Contains(l.Arguments(), term) })
}

// Holds tells whether a situation meets the goal.
func (g Goal) Holds(s Situation) bool {
	f := Frame{Situation: s, Constants: g.Constants}
	return !slices.ContainsFunc(g.Parts(), func(part Goal) bool { return !f.Satisfies(part.Literals, 0, Bind()) })
}

// Describes tells whether a label is an atom that a pattern, such as lies(?x,desk), can stand for.
func Describes(pattern, text string) bool {
	if name, _, _ := strings.Cut(pattern, "("); !strings.HasPrefix(text, name) || !strings.Contains(pattern, "?") {
		return false
	}
	g, err := ParseGoal([]string{pattern})
	if err != nil {
		return false
	}
	s, err := new(Reader).Situation([]string{text})
	return err == nil && g.Holds(s)
}
