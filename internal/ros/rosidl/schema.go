package rosidl

import (
	"fmt"
	"slices"
	"strings"
)

// maxNesting keeps the recursion of those who walk a type shallow.
const maxNesting = 100

var separator = strings.Repeat("=", 80)

// Definitions holds the text of message types by their full names.
type Definitions map[string]string

// Resolve parses a type and all that it contains.
func (d Definitions) Resolve(name string) (*Message, error) {
	r := resolver{definitions: d, resolved: map[string]*Message{}, heights: map[string]int{}}
	return r.resolve(FullName(name), nil)
}

type resolver struct {
	definitions Definitions
	resolved    map[string]*Message
	heights     map[string]int // the levels of nesting below each type
}

func (r resolver) resolve(name string, parents []string) (*Message, error) {
	if len(parents)+r.heights[name] > maxNesting {
		return nil, fmt.Errorf("%s is nested more than %d deep", parents[0], maxNesting)
	}
	if message := r.resolved[name]; message != nil {
		return message, nil
	}
	if slices.Contains(parents, name) {
		return nil, fmt.Errorf("%s contains itself", name)
	}
	text, defined := r.definitions[name]
	if !defined && len(parents) == 0 {
		return nil, fmt.Errorf("no definition of %s", name)
	}
	if !defined {
		return nil, fmt.Errorf("no definition of %s, which %s uses", name, parents[len(parents)-1])
	}
	message, err := ParseMessage(name, text)
	if err != nil {
		return nil, err
	}
	for i := range message.Fields {
		field := &message.Fields[i]
		if field.Kind != Nested {
			continue
		}
		field.Type, err = r.resolve(field.TypeName, append(parents, name))
		if err != nil {
			return nil, err
		}
		r.heights[name] = max(r.heights[name], r.heights[field.TypeName]+1)
	}
	r.resolved[name] = message
	return message, nil
}

// ParseSchema reads and resolves a "ros2msg" schema: the definition of the
// named type, followed by those of the types that it contains.
func ParseSchema(name, schema string) (*Message, error) {
	definitions := Definitions{}
	current := FullName(name)
	var text strings.Builder
	endDefinition := func() {
		if _, repeated := definitions[current]; !repeated {
			definitions[current] = text.String()
		}
		text.Reset()
	}
	afterSeparator := false
	for line := range strings.Lines(schema) {
		trimmed := strings.TrimSpace(line)
		switch {
		case afterSeparator:
			nested, found := strings.CutPrefix(trimmed, "MSG:")
			if !found {
				return nil, fmt.Errorf("schema of %s: expected \"MSG: package/Type\" after the line of =, found %q", name, trimmed)
			}
			current, afterSeparator = FullName(strings.TrimSpace(nested)), false
		case trimmed == separator:
			endDefinition()
			afterSeparator = true
		default:
			text.WriteString(line)
		}
	}
	endDefinition()
	return definitions.Resolve(name)
}

// Schema is the "ros2msg" schema of a resolved message, as rosbag2 writes it.
func (m *Message) Schema() string {
	var schema strings.Builder
	schema.WriteString(m.Text)
	m.writeNested(&schema, map[string]bool{})
	return schema.String()
}

func (m *Message) writeNested(schema *strings.Builder, written map[string]bool) {
	for _, field := range m.Fields {
		if field.Kind != Nested || written[field.TypeName] {
			continue
		}
		written[field.TypeName] = true
		shortName := strings.Replace(field.TypeName, "/msg/", "/", 1)
		fmt.Fprintf(schema, "\n%s\nMSG: %s\n%s", separator, shortName, field.Type.Text)
		field.Type.writeNested(schema, written)
	}
}
