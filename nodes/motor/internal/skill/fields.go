package skill

import (
	"errors"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// declareFields reads a message from the parameters under a name. Any part of it
// may also be one string of YAML, as on ROS 2's command line. A list of messages
// has to be, since no parameter can hold one.
func declareFields(n *node.Node, name string, definition *rosidl.Message) cdr.Fields {
	fields, isMessage := declareMessage(n, name, definition).(cdr.Fields)
	if !isMessage {
		n.Fail(n.Blame(name, errors.New(`it must name fields, as in "{data: true}"`)))
	}
	_, err := cdr.EncodeFields(definition, fields)
	n.Fail(n.Blame(name, err))
	return fields
}

func declareMessage(n *node.Node, name string, definition *rosidl.Message) any {
	parts := n.GivenUnder(name)
	if n.Given(name) && len(parts) > 0 {
		n.Fail(n.Blame(name, errors.New("it is given both as a whole and field by field")))
	}
	if n.Given(name) {
		return declareYAML(n, name)
	}
	fields := cdr.Fields{}
	for _, part := range parts {
		if field, err := definition.Field(part); err != nil {
			n.Fail(n.Blame(name+"."+part, err))
		} else {
			fields[part] = declareField(n, name+"."+part, field)
		}
	}
	return fields
}

func declareField(n *node.Node, name string, field *rosidl.Field) any {
	single := field.Shape == rosidl.Single
	switch field.Kind {
	case rosidl.Nested:
		if single {
			return declareMessage(n, name, field.Type)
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
	return node.Declare(n, node.Param[T]{Name: name, Description: "Part of what the skill sends"})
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
