package label

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// MaxArguments is the most that an atom or an activity has.
const MaxArguments = 8

// Atom is a label read as a name and its arguments, as in lies(cup,desk). Any other label is an atom with none.
type Atom struct {
	Name      string
	Arguments []string
}

// ParseAtom drops the spaces around each part. It appends the arguments to a buffer, which may be nil.
func ParseAtom(label string, buffer []string) (Atom, error) {
	if err := Check(label); err != nil {
		return Atom{}, err
	}
	atom, start, depth := Atom{label, buffer}, 0, 0
	for i := range len(label) {
		switch c := label[i]; {
		case c == '(':
			if depth++; depth == 1 {
				atom, start = Atom{strings.TrimSpace(label[:i]), buffer}, i+1
			}
		case c == ')' && depth == 0:
			return Atom{}, fmt.Errorf("%q has a ) with no ( before it", label)
		case depth == 1 && (c == ',' || c == ')'):
			atom.Arguments, start = append(atom.Arguments, strings.TrimSpace(label[start:i])), i+1
		}
		if label[i] == ')' {
			depth--
		}
	}
	arguments := atom.Arguments[len(buffer):]
	switch {
	case depth > 0:
		return Atom{}, fmt.Errorf("%q has a ( with no ) after it", label)
	case start < len(label) || atom.Name == "" || slices.Equal(arguments, []string{""}):
		return Atom{Name: label}, nil
	case slices.Contains(arguments, ""):
		return Atom{}, fmt.Errorf("%q has an empty argument", label)
	case len(arguments) > MaxArguments:
		return Atom{}, fmt.Errorf("%q has %d arguments; the limit is %d", label, len(arguments), MaxArguments)
	}
	return Atom{atom.Name, arguments}, nil
}

func (a Atom) String() string {
	if len(a.Arguments) == 0 {
		return a.Name
	}
	return a.Name + "(" + strings.Join(a.Arguments, ",") + ")"
}

// Signature has a bare ? for each argument, as in lies(?,?).
func (a Atom) Signature() string {
	return Atom{a.Name, slices.Repeat([]string{"?"}, len(a.Arguments))}.String()
}

// IsVariable tells whether an argument stands for any object, as ?x and ?is_place do.
func IsVariable(argument string) bool { return strings.HasPrefix(argument, "?") }

// TakesObjects tells whether an activity's name has a variable, as go(?is_place) has. Its brackets need not be sound.
func TakesObjects(activity string) bool {
	_, arguments, _ := strings.Cut(activity, "(")
	return slices.ContainsFunc(strings.Split(arguments, ","), func(a string) bool { return IsVariable(strings.TrimSpace(a)) })
}

// Negation begins an item of a goal or a law that asks for a label to be absent.
const Negation = "not "

// CheckObject accepts a name that an atom can have as an argument, and that is read back as the same.
func CheckObject(name string) error {
	switch {
	case name == "":
		return errors.New("a name is empty")
	case strings.ContainsAny(name, "(),"):
		return fmt.Errorf("the name %.60q has a bracket or a comma", name)
	case name != strings.TrimSpace(name):
		return fmt.Errorf("the name %.60q has a space at one end", name)
	case IsVariable(name) || strings.HasPrefix(name, Negation):
		return fmt.Errorf("the name %.60q begins like a variable or a negation", name)
	}
	return Check(name)
}
