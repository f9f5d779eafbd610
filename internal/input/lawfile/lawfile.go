// Package lawfile reads the laws that a user tells a memory, and finds the activities that they need.
package lawfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// TypePrefix makes the name of a type the label that its objects have.
const TypePrefix = "is_"

// maxActivities is a memory's limit.
const maxActivities = 256

// Known is what a memory has before it is told.
type Known struct {
	// Activities are as they were declared, and Vocabulary has labels or signatures.
	Activities, Vocabulary []string
	// Shared are the features by which one law covers several activities.
	Shared []string
}

// File is what some file tells.
type File struct {
	Laws []Law
	// Activities are those that the memory lacks, as they are to be declared.
	Activities []string
	// Notes say what the file has that the laws do not, and what they take for granted.
	Notes []string
}

// Law is one with its place in the file.
type Law struct {
	lawtext.Law
	// It has come true in Held of Tried moves. Tried is 0 if the file does not say.
	Held, Tried int
	At          yamlfile.Position
}

// String begins with the counts, if there are any.
func (l Law) String() string {
	if l.Tried == 0 {
		return l.Law.String()
	}
	return fmt.Sprintf("%d/%d %s", l.Held, l.Tried, l.Law)
}

// Activity reads a declared one. A name with no variable is taken as it stands.
func Activity(declared string) label.Atom {
	if atom, err := label.ParseAtom(declared, nil); err == nil && label.TakesObjects(declared) {
		return atom
	}
	return label.Atom{Name: declared}
}

// Declare sees to it that the memory will have an activity. An argument of a new one keeps its type only if all its laws agree on that.
func (f *File) Declare(activity label.Atom, known Known) error {
	all := slices.Concat(f.Activities, known.Activities)
	hasName := func(declared string) bool { return Activity(declared).Name == activity.Name }
	i := slices.IndexFunc(all, func(declared string) bool {
		return hasName(declared) && len(Activity(declared).Arguments) == len(activity.Arguments)
	})
	switch other := slices.IndexFunc(all, hasName); {
	case other < 0 && len(all) >= maxActivities:
		return fmt.Errorf("%s is one activity too many: the limit is %d", activity.Signature(), maxActivities)
	case other < 0:
		f.Activities = append(f.Activities, activity.String())
		_, err := label.ParseAtom(activity.String(), nil)
		return err
	case i < 0:
		return fmt.Errorf("the activity is %s, which has another number of arguments than %s", all[other], activity.Signature())
	case i < len(f.Activities):
		merged := Activity(all[i])
		for j, argument := range activity.Arguments {
			if merged.Arguments[j] != argument {
				merged.Arguments[j] = "?"
			}
		}
		f.Activities[i] = merged.String()
	}
	return nil
}

// declareAll gives an argument a type if its law asks for just one.
func (f *File) declareAll(known Known) error {
	withObjects := label.WithObjects(known.Activities) || slices.ContainsFunc(f.Laws, func(l Law) bool { return label.TakesObjects(l.Activity) })
	for _, l := range f.Laws {
		if l.Derived || slices.Contains(known.Activities, l.Activity) || slices.Contains(known.Shared, l.Activity) {
			continue
		}
		activity, err := label.Atom{Name: l.Activity}, error(nil)
		if withObjects {
			activity, err = label.ParseAtom(l.Activity, nil)
		}
		for i, argument := range activity.Arguments {
			activity.Arguments[i] = "?" + soleType(argument, l.Premise)
		}
		if err == nil {
			err = f.Declare(activity, known)
		}
		if err != nil {
			return l.At.Errorf("%w", err)
		}
	}
	return nil
}

func soleType(argument string, premise []string) string {
	var types []string
	for _, condition := range premise {
		if atom, _ := label.ParseAtom(condition, nil); strings.HasPrefix(atom.Name, TypePrefix) && slices.Equal(atom.Arguments, []string{argument}) {
			types = append(types, atom.Name)
		}
	}
	if len(types) != 1 {
		return ""
	}
	return types[0]
}
