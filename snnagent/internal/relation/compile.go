package relation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// scope gives the names in a goal or a law their terms.
type scope struct{ variables, constants []string }

// Name returns the term for an object, which it adds to some constants if need be.
func Name(constants *[]string, name string) Term {
	if !slices.Contains(*constants, name) {
		*constants = append(*constants, name)
	}
	return Constant(slices.Index(*constants, name))
}

// parseItem reads an atom, or an equation as one with no name.
func parseItem(item string) (label.Atom, error) {
	atom, err := label.ParseAtom(item, nil)
	left, right, hasSign := strings.Cut(item, "=")
	left, right = strings.TrimSpace(left), strings.TrimSpace(right)
	if err != nil || !hasSign || !label.IsVariable(left) && (!label.IsVariable(right) || right == "?") {
		return atom, err
	}
	if !label.IsVariable(left) || right == "" || right[0] == '=' {
		return atom, fmt.Errorf("%s is no equation: that is a variable, one = and a name, as in ?x=door", item)
	}
	return label.Atom{Arguments: []string{left, right}}, nil
}

// literals appends some. A variable that is new in a negated one stands for [Any], so those must come last.
func (s *scope) literals(list []Literal, items []string, negated bool) ([]Literal, error) {
	for _, item := range items {
		atom, err := parseItem(item)
		if err != nil {
			return nil, err
		}
		l := Literal{Predicate: Predicate{atom.Name, len(atom.Arguments)}, Negated: negated}
		for i, name := range atom.Arguments {
			switch known := slices.Index(s.variables, name); {
			case !label.IsVariable(name):
				l.Terms[i] = Name(&s.constants, name)
			case known >= 0 && name != "?":
				l.Terms[i] = Term(known)
			case l.Predicate == Same:
				return nil, fmt.Errorf("%s has the variable %s, of which nothing else is asked", item, name)
			case negated:
				l.Terms[i] = Any
			default:
				l.Terms[i], s.variables = Term(len(s.variables)), append(s.variables, name)
			}
		}
		list = append(list, l)
	}
	if len(s.variables) > MaxVariables {
		return nil, fmt.Errorf("%d variables are too many: the limit is %d", len(s.variables), MaxVariables)
	}
	return list, nil
}

// conditions takes equations after the atoms that give their variables.
func (s *scope) conditions(list []Literal, present, absent []string) ([]Literal, error) {
	equations := slices.DeleteFunc(slices.Clone(present), func(item string) bool { return !label.IsVariable(item) })
	list, err := s.literals(list, append(slices.DeleteFunc(slices.Clone(present), label.IsVariable), equations...), false)
	if err != nil {
		return nil, err
	}
	return s.literals(list, absent, true)
}

// FindActivity reads one with its arguments, which may be variables.
func FindActivity(activities []Activity, text string) (activity int, arguments []string, err error) {
	atom, names := label.Atom{Name: text}, []string{}
	find := func() int {
		return slices.IndexFunc(activities, func(a Activity) bool { return a.Name == atom.Name && a.Arity == len(atom.Arguments) })
	}
	if find() < 0 {
		if atom, err = label.ParseAtom(text, nil); err != nil {
			return 0, nil, fmt.Errorf("the activity: %w", err)
		}
	}
	if activity = find(); activity >= 0 {
		return activity, atom.Arguments, nil
	}
	for _, a := range activities {
		if names = append(names, a.Name); a.Name == atom.Name {
			return 0, nil, fmt.Errorf("%q has the wrong number of arguments: %s takes %d", text, a.Declared, a.Arity)
		}
	}
	return 0, nil, fmt.Errorf("there is no activity %.40q%s", atom.Name, suggest.Hint(atom.Name, names))
}

// Compile is the inverse of [Law.Words]. The law counts as having held once. A left side alone gives one with no effect.
func Compile(w lawtext.Law, activities []Activity) (activity int, l Law, err error) {
	if w.Exact || w.Derived || w.Fails {
		return 0, l, errors.New(`with objects, a law says where an activity has an effect; it cannot begin with "exactly", be derived or end in Failure`)
	}
	activity, arguments, err := FindActivity(activities, w.Activity)
	if err != nil {
		return 0, l, err
	}
	s := scope{variables: slices.Clone(arguments)}
	for i, name := range arguments {
		if first := slices.Index(arguments, name); !label.IsVariable(name) {
			l.Premise = append(l.Premise, Equation(Term(i), Name(&s.constants, name)))
		} else if first < i && name != "?" {
			l.Premise = append(l.Premise, Equation(Term(first), Term(i)))
		}
	}
	if l.Premise, err = s.conditions(l.Premise, w.Premise, w.Unless); err != nil {
		return 0, l, err
	}
	l.Variables, l.Held, l.Tried = len(s.variables), 1, 1
	for i, item := range slices.Concat(w.Outcome, w.Removes) {
		if l.Effect, err = s.literals(l.Effect, []string{item}, false); err != nil {
			return 0, l, err
		}
		if l.Effect[i].Negated = i >= len(w.Outcome); len(s.variables) > l.Variables || l.Effect[i].Predicate == Same {
			return 0, l, fmt.Errorf("the effect %s must be an atom, and have only variables that the activity or a condition without \"not\" has", item)
		}
	}
	for v, name := range s.variables {
		if l.Names = append(l.Names, ""); label.IsVariable(name) && name != "?" && slices.Index(s.variables, name) == v {
			l.Names[v] = name
		}
	}
	if l.Constants = s.constants; len(l.Premise) > MaxConditions {
		return 0, l, fmt.Errorf("%d conditions are too many: the limit is %d", len(l.Premise), MaxConditions)
	}
	return activity, l, nil
}
