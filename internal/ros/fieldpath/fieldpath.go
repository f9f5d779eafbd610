// Package fieldpath picks values out of a message whose type is known only at run time.
//
// A path names fields from the outside in, with dots between them. An array is
// followed by [] for each of its elements, or by an index for one of them:
//
//	percentage
//	detections[].class_name
//	detections[].results[0].hypothesis.score
package fieldpath

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Path leads to the values of one field. The zero Path leads to none.
type Path struct {
	text  string
	steps []step
	// constants are those of the messages on the way, from the outside in.
	constants []rosidl.Constant
}

type step struct {
	field *rosidl.Field
	// index is the element to take of an array, or else each.
	index int
}

const each = -1

var stepSyntax = regexp.MustCompile(`^(\w+)(\[(\d{0,9})\])?$`)

// Parse checks a path against a resolved definition. Its errors name the fields that exist.
func Parse(text string, definition *rosidl.Message) (Path, error) {
	path, message := Path{text: text}, definition
	for part := range strings.SplitSeq(text, ".") {
		if message == nil {
			field := path.Field()
			return Path{}, fmt.Errorf("%s is a %s, and has no field %.60q", field.Name, field.Kind, part)
		}
		next, err := parseStep(part, message)
		if err != nil {
			return Path{}, err
		}
		path.constants = append(path.constants, message.Constants...)
		path.steps, message = append(path.steps, next), next.field.Type
	}
	return path, nil
}

func parseStep(part string, message *rosidl.Message) (step, error) {
	match := stepSyntax.FindStringSubmatch(part)
	if match == nil {
		return step{}, fmt.Errorf("%.60q is not of the form name, name[] or name[0]; %s", part, message.Describe())
	}
	name, brackets, digits := match[1], match[2], match[3]
	field, err := message.Field(name)
	if err != nil {
		return step{}, err
	}
	s := step{field: field, index: each}
	if digits != "" {
		s.index, _ = strconv.Atoi(digits) // nine digits fit
	}
	switch isArray := s.field.Shape != rosidl.Single; {
	case isArray && brackets == "":
		return step{}, fmt.Errorf("%[1]s is an array: write %[1]s[] for each element, or %[1]s[0] for the first", name)
	case !isArray && brackets != "":
		return step{}, fmt.Errorf("%s is not an array", name)
	case s.field.Length > 0 && s.index >= s.field.Length:
		return step{}, fmt.Errorf("%s has at most %d elements, counted from 0", name, s.field.Length)
	}
	return s, nil
}

func (p Path) String() string { return p.text }

// In returns a function that parses the paths of a definition.
func In(definition *rosidl.Message) func(string) (Path, error) {
	return func(text string) (Path, error) { return Parse(text, definition) }
}

// IsZero tells whether this is the zero Path.
func (p Path) IsZero() bool { return len(p.steps) == 0 }

// Field is the one at which a path ends. The path must not be zero.
func (p Path) Field() *rosidl.Field { return p.steps[len(p.steps)-1].field }

// Depth counts the path's [], and so the indices of each of its values.
func (p Path) Depth() (depth int) {
	for _, s := range p.steps {
		if s.field.Shape != rosidl.Single && s.index == each {
			depth++
		}
	}
	return depth
}

// Lists returns the path as far as each of its [].
func (p Path) Lists() (lists []Path) {
	parts := strings.Split(p.text, ".")
	for i, s := range p.steps {
		if s.field.Shape != rosidl.Single && s.index == each {
			lists = append(lists, Path{text: strings.Join(parts[:i+1], "."), steps: p.steps[:i+1]})
		}
	}
	return lists
}

// Value is one that a path leads to.
type Value struct {
	// Data is as cdr.DecodeFields gives it.
	Data any
	// Indices says which element was taken at each [] of the path.
	Indices []int
}

// Number returns a value that is of any numeric kind.
func (v Value) Number() (number float64, ok bool) {
	switch data := v.Data.(type) {
	case float64:
		return data, true
	case int64:
		return float64(data), true
	case uint64:
		return float64(data), true
	}
	return 0, false
}

// Values returns all that a path leads to in a message from cdr.DecodeFields, in
// their order. An index beyond the end of an array leads to nothing.
func (p Path) Values(message map[string]any) (values []Value) {
	if !p.IsZero() {
		walk(message, p.steps, nil, func(v Value) { values = append(values, v) })
	}
	return values
}

// ValueAt returns the value that has an index at each [] of the path, if there is one. Further indices are passed over.
func (p Path) ValueAt(message map[string]any, indices []int) (value Value, present bool) {
	steps := slices.Clone(p.steps)
	for i, s := range steps {
		if s.field.Shape != rosidl.Single && s.index == each {
			steps[i].index, indices = indices[0], indices[1:]
		}
	}
	walk(message, steps, nil, func(v Value) { value, present = v, true })
	return value, present
}

func walk(data any, steps []step, indices []int, found func(Value)) {
	if len(steps) == 0 {
		found(Value{data, slices.Clone(indices)})
		return
	}
	s := steps[0]
	message, _ := data.(map[string]any)
	switch value, present := message[s.field.Name]; {
	case !present: // older releases do not send it
	case s.field.Shape == rosidl.Single:
		walk(value, steps[1:], indices, found)
	case s.index == each:
		for i := range length(value) {
			walk(element(value, i), steps[1:], append(indices, i), found)
		}
	case s.index < length(value):
		walk(element(value, s.index), steps[1:], indices, found)
	}
}

func length(array any) int {
	if bytes, ok := array.([]byte); ok {
		return len(bytes)
	}
	return len(array.([]any))
}

func element(array any, i int) any {
	if bytes, ok := array.([]byte); ok {
		return int64(bytes[i])
	}
	return array.([]any)[i]
}
