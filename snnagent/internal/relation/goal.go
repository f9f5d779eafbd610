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
	var variables []string
	for _, negated := range [...]bool{false, true} {
		for _, item := range items {
			text, isNegated := strings.CutPrefix(item, label.Negation)
			if isNegated != negated {
				continue
			}
			atom, err := label.ParseAtom(strings.TrimSpace(text), nil)
			if err != nil {
				return Goal{}, err
			}
			l := Literal{Predicate: Predicate{atom.Name, len(atom.Arguments)}, Negated: negated}
			for i, name := range atom.Arguments {
				switch known := slices.Index(variables, name); {
				case !label.IsVariable(name):
					l.Terms[i] = Name(&g.Constants, name)
				case known >= 0 && name != "?":
					l.Terms[i] = Term(known)
				case negated:
					l.Terms[i] = Any
				default:
					l.Terms[i], variables = Term(len(variables)), append(variables, name)
				}
			}
			g.Literals = append(g.Literals, l)
		}
	}
	if g.Variables = len(variables); g.Variables > MaxVariables {
		return Goal{}, fmt.Errorf("%d variables are too many: the limit is %d", g.Variables, MaxVariables)
	}
	if slices.ContainsFunc(g.Parts(), func(part Goal) bool { return len(part.Literals) > MaxLiterals }) {
		return Goal{}, fmt.Errorf("more than %d items are tied together by variables, which is the limit", MaxLiterals)
	}
	return g, nil
}

// Name returns the term for an object, which it adds to some constants if need be.
func Name(constants *[]string, name string) Term {
	if !slices.Contains(*constants, name) {
		*constants = append(*constants, name)
	}
	return Constant(slices.Index(*constants, name))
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
	f := Frame{s, g.Constants}
	return !slices.ContainsFunc(g.Parts(), func(part Goal) bool { return !f.Satisfies(part.Literals, 0, Bind()) })
}
