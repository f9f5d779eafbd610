package params

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Request is a goal, a request or a message as the parameters give it.
// If it is for an activity with arguments, $1 in a value stands for the first object, and so on.
type Request struct {
	fields cdr.Fields
	// TakesObjects tells whether any value names an argument.
	TakesObjects bool
}

var argumentSyntax = regexp.MustCompile(`\$\d+`)

// DeclareRequest reads a message from the parameters under a name. Any part of it
// may also be one string of YAML, as on ROS 2's command line. A list of messages
// has to be, since no parameter can hold one.
func DeclareRequest(n *node.Node, name string, definition *rosidl.Message, arguments int) Request {
	r := &requestReader{n: n, arguments: arguments}
	fields, isMessage := r.message(name, definition).(cdr.Fields)
	if !isMessage {
		n.Fail(n.Blame(name, errors.New(`it must name fields, as in "{data: true}"`)))
	}
	request := Request{fields, r.takesObjects}
	// A 1 suits a field of any kind.
	_, err := cdr.EncodeFields(definition, request.Fields(slices.Repeat([]string{"1"}, arguments)...))
	n.Fail(n.Blame(name, err))
	return request
}

// Fields returns a copy with objects in place of the arguments.
func (r Request) Fields(objects ...string) cdr.Fields { return fill(r.fields, objects).(cdr.Fields) }

func fill(value any, objects []string) any {
	switch value := value.(type) {
	case cdr.Fields:
		filled := cdr.Fields{}
		for name, field := range value {
			filled[name] = fill(field, objects)
		}
		return filled
	case []any:
		filled := make([]any, len(value))
		for i, item := range value {
			filled[i] = fill(item, objects)
		}
		return filled
	case string:
		return argumentSyntax.ReplaceAllStringFunc(value, func(argument string) string {
			if i, exists := argumentIndex(argument, len(objects)); exists {
				return objects[i]
			}
			return argument
		})
	}
	return value
}

func argumentIndex(argument string, count int) (i int, exists bool) {
	number, err := strconv.Atoi(argument[1:])
	return number - 1, err == nil && number >= 1 && number <= count
}

// FullType takes "package/Type" for "package/folder/Type". kind is what has the type, such as "service".
func FullType(name, kind, folder string) (string, error) {
	parts := strings.Split(name, "/")
	if len(parts) == 2 || len(parts) == 3 && parts[1] == folder {
		return parts[0] + "/" + folder + "/" + parts[len(parts)-1], nil
	}
	return "", fmt.Errorf("the %s needs a type of the form package/%s/Type, not %.80q", kind, folder, name)
}

// Unsuccessful lists the test by which a reply says that it failed, if it has the usual field for that.
func Unsuccessful(reply *rosidl.Message) []string {
	if field, err := reply.Field("success"); err == nil && field.Kind == rosidl.Bool && field.Shape == rosidl.Single {
		return []string{"success == false"}
	}
	return nil
}

type requestReader struct {
	n            *node.Node
	arguments    int
	takesObjects bool
}

// namesArguments checks those in a parameter's value, and tells whether it has any.
func (r *requestReader) namesArguments(name string) bool {
	if r.arguments == 0 {
		return false
	}
	found := argumentSyntax.FindAllString(r.n.GivenValue(name).YAML(), -1)
	for _, argument := range found {
		if _, exists := argumentIndex(argument, r.arguments); !exists {
			r.n.Fail(r.n.Blame(name, fmt.Errorf("there is no argument %.20s: the first is $1, and the last $%d", argument, r.arguments)))
		}
	}
	r.takesObjects = r.takesObjects || found != nil
	return found != nil
}

func (r *requestReader) message(name string, definition *rosidl.Message) any {
	n := r.n
	parts := n.GivenUnder(name)
	if n.Given(name) && len(parts) > 0 {
		n.Fail(n.Blame(name, errors.New("it is given both as a whole and field by field")))
	}
	if n.Given(name) {
		r.namesArguments(name)
		return declareYAML(n, name)
	}
	fields := cdr.Fields{}
	for _, part := range parts {
		if field, err := definition.Field(part); err != nil {
			n.Fail(n.Blame(name+"."+part, err))
		} else {
			fields[part] = r.field(name+"."+part, field)
		}
	}
	return fields
}

func (r *requestReader) field(name string, field *rosidl.Field) any {
	n, kind, single := r.n, field.Kind, field.Shape == rosidl.Single
	if r.namesArguments(name) && kind != rosidl.Nested && (kind != rosidl.Bool || single) {
		kind = rosidl.String // which the field's type reads once the object is known
	}
	switch kind {
	case rosidl.Nested:
		if single {
			return r.message(name, field.Type)
		}
		return declareYAML(n, name)
	case rosidl.Bool:
		if single {
			return declareValue[bool](n, name)
		}
		return declareYAML(n, name)
	case rosidl.String, rosidl.WideString:
		if single {
			return declareValue[string](n, name)
		}
		return anyList(declareValue[[]string](n, name))
	case rosidl.Float32, rosidl.Float64:
		if single {
			return declareValue[float64](n, name)
		}
		return anyList(declareValue[[]float64](n, name))
	default:
		if single {
			return declareValue[int](n, name)
		}
		return anyList(declareValue[[]int](n, name))
	}
}

func declareValue[T node.Value](n *node.Node, name string) T {
	if !n.Given(name) {
		n.Fail(n.Blame(name, errors.New("it takes a value, and no fields")))
	}
	return node.Declare(n, node.Param[T]{Name: name, Description: "Part of what is sent"})
}

func anyList[T any](items []T) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = item
	}
	return list
}

func declareYAML(n *node.Node, name string) any {
	doc, err := yamlfile.Parse("its YAML", []byte(declareValue[string](n, name)))
	if err != nil {
		n.Fail(n.Blame(name, err))
		return nil
	}
	value := readYAML(doc.Root())
	n.Fail(n.Blame(name, doc.Err()))
	return value
}

// readYAML leaves each single value as text, which the field's type then reads.
func readYAML(n yamlfile.Node) any {
	switch {
	case n.IsMapping():
		fields := cdr.Fields{}
		for _, entry := range n.Entries() {
			fields[entry.Key.Text()] = readYAML(entry.Value)
		}
		return fields
	case n.IsList():
		list := []any{}
		for _, item := range n.List() {
			list = append(list, readYAML(item))
		}
		return list
	default:
		return n.Text()
	}
}
