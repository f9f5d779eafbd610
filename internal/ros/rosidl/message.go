// Package rosidl reads ROS 2 interface definitions: .msg, .srv and .action
// files, and the concatenated "ros2msg" schemas that bags hold.
package rosidl

import (
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Message is a parsed message type, or one part of a service or an action.
type Message struct {
	Name      string // such as "std_msgs/msg/String" or "std_srvs/srv/Trigger_Request"
	Comment   string
	Fields    []Field
	Constants []Constant
	Text      string // the definition as written
}

// Field returns the named field. The error lists those that exist.
func (m *Message) Field(name string) (*Field, error) {
	names := make([]string, len(m.Fields))
	for i := range m.Fields {
		if m.Fields[i].Name == name {
			return &m.Fields[i], nil
		}
		names[i] = m.Fields[i].Name
	}
	hint := ""
	if near, ok := suggest.Nearest(name, names); ok {
		hint = fmt.Sprintf(" (did you mean %q?)", near)
	}
	return nil, fmt.Errorf("there is no field %.60q%s; %s", name, hint, m.Describe())
}

// Describe lists the fields for an error, each array with [] after its name.
func (m *Message) Describe() string {
	if len(m.Fields) == 0 {
		return m.Name + " has no fields"
	}
	var names []string
	for _, field := range m.Fields {
		if field.Shape == Single {
			names = append(names, field.Name)
		} else {
			names = append(names, field.Name+"[]")
		}
	}
	return m.Name + " has " + strings.Join(names, ", ")
}

// Field is one member of a message.
type Field struct {
	Name    string
	Comment string
	// Default is the default value as written, or "" for none.
	Default string
	Kind    Kind
	Shape   Shape
	// Length is the size of an Array, or the bound of a Sequence (0 for none).
	Length int
	// StringBound is the greatest length of a string (0 for none).
	StringBound int
	// TypeName names a Nested type in full, and Type is that type once the
	// message has been resolved.
	TypeName string
	Type     *Message
	// Optional marks a last field that older releases do not send. It is our
	// own convention: a comment that begins with "Absent before". It has nothing
	// to do with the annotation @optional.
	Optional bool
}

// Constant is a named value.
type Constant struct {
	Name    string
	Comment string
	Kind    Kind
	Value   string // as written
}

// Shape says how many values a field holds.
type Shape uint8

// The shapes: T, T[n], and T[] or T[<=n].
const (
	Single Shape = iota
	Array
	Sequence
)

// Kind is the type of a field's values. Both byte and char are Uint8.
type Kind uint8

// The kinds.
const (
	Nested Kind = iota
	Bool
	Int8
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
	String
	WideString
)

var kinds = [...]struct {
	name string
	size int
}{
	Nested: {"message", 0}, Bool: {"bool", 1},
	Int8: {"int8", 1}, Uint8: {"uint8", 1},
	Int16: {"int16", 2}, Uint16: {"uint16", 2},
	Int32: {"int32", 4}, Uint32: {"uint32", 4},
	Int64: {"int64", 8}, Uint64: {"uint64", 8},
	Float32: {"float32", 4}, Float64: {"float64", 8},
	String: {"string", 0}, WideString: {"wstring", 0},
}

// String is the kind's name in a .msg file.
func (k Kind) String() string { return kinds[k].name }

// Size is the bytes that one value takes, or 0 if that varies.
func (k Kind) Size() int { return kinds[k].size }

func kindNamed(name string) Kind {
	if name == "byte" || name == "char" {
		return Uint8
	}
	for kind := Bool; kind <= WideString; kind++ {
		if kind.String() == name {
			return kind
		}
	}
	return Nested
}

// FullName turns "pkg/Type" into "pkg/msg/Type" and leaves other names alone.
func FullName(name string) string {
	if strings.Count(name, "/") == 1 {
		return strings.Replace(name, "/", "/msg/", 1)
	}
	return name
}
