package label

import (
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
