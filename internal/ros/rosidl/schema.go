package rosidl

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// maxNesting keeps the recursion of those who walk a type shallow.
const maxNesting = 100

var separator = strings.Repeat("=", 80)

// Definitions holds the text of message types by their full names.
type Definitions map[string]string

// Resolve parses a type and all that it contains.
func (d Definitions) Resolve(name string) (*Message, error) { return Resolve(name, d.Text) }

// Text is a [Source].
func (d Definitions) Text(name string) (string, error) {
	text, defined := d[name]
	if !defined {
		return "", fmt.Errorf("no definition of %s", name)
	}
	return text, nil
}

// Source returns the text of a message type, given its full name.
type Source func(name string) (string, error)

// Resolve parses a type and all that it contains.
func Resolve(name string, source Source) (*Message, error) {
	r := resolver{source: source, resolved: map[string]*Message{}, heights: map[string]int{}}
	return r.resolve(FullName(name), nil)
}

type resolver struct {
	source   Source
	resolved map[string]*Message
	heights  map[string]int // the levels of nesting below each type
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
	text, err := r.source(name)
	if err != nil && len(parents) > 0 {
		err = fmt.Errorf("%w, which %s uses", err, parents[len(parents)-1])
	}
	if err != nil {
		return nil, err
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
// named type, followed by those of the types that it contains. For a message
// of a service or an action, rosbag2 gives the whole .srv or .action file.
func ParseSchema(name, schema string) (*Message, error) {
	sections, err := splitSchema(FullName(name), schema)
	if err != nil {
		return nil, fmt.Errorf("schema of %s: %w", name, err)
	}
	definitions := Definitions{}
	// Backwards, so that the first of two definitions counts.
	for _, s := range slices.Backward(sections) {
		// Early releases give the file without a line that names it.
		if !s.wholeFile && (kindOf(s.name) == "msg" || len(splitParts(s.text)) == 1) {
			definitions[s.name] = s.text
			continue
		}
		messages, err := ParseInterface(InterfaceOf(s.name), s.text)
		if err != nil {
			return nil, err
		}
		for _, message := range messages {
			definitions[message.Name] = message.Text
		}
		maps.Copy(definitions, implied)
	}
	return definitions.Resolve(name)
}

// section is the text between two separators of a schema.
type section struct {
	name, text string
	// wholeFile marks the text of a service or an action.
	wholeFile bool
}

func splitSchema(name, schema string) ([]section, error) {
	var sections []section
	var text strings.Builder
	current, afterSeparator := section{name: name}, false
	endSection := func() {
		current.text = text.String()
		sections = append(sections, current)
		text.Reset()
	}
	for line := range strings.Lines(schema) {
		trimmed := strings.TrimSpace(line)
		switch {
		case afterSeparator:
			format, nested, found := strings.Cut(trimmed, ":")
			if !found || format != "MSG" && format != "SRV" && format != "ACTION" {
				return nil, fmt.Errorf("expected \"MSG: package/Type\" after the line of =, found %.80q", trimmed)
			}
			current = section{name: FullName(strings.TrimSpace(nested)), wholeFile: format != "MSG"}
			if current.wholeFile && len(sections) == 1 && strings.TrimSpace(sections[0].text) == "" {
				sections = nil // the schema begins with a separator, and not with an empty message
			}
			afterSeparator = false
		case trimmed == separator:
			endSection()
			afterSeparator = true
		default:
			text.WriteString(line)
		}
	}
	endSection()
	return sections, nil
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
