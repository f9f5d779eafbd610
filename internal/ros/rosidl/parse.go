package rosidl

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	declarationPattern = regexp.MustCompile(`^(\S+)\s+([A-Za-z]\w*)(?:\s*(=)\s*(.*)|\s+(\S.*))?$`)
	// From Lyrical on, @optional may stand before a field, on its line or the one
	// above. ROS 2's type supports ignore it, so the field is sent as any other.
	annotationPattern = regexp.MustCompile(`^@optional(?:\s+|$)`)
	typePattern       = regexp.MustCompile(`^([A-Za-z]\w*(?:/[A-Za-z]\w*){0,2})(?:<=(\d+))?(\[(?:(<=)?(\d+))?\])?$`)
)

// ParseMessage reads the text of a .msg file. Nested types stay unresolved.
func ParseMessage(name, text string) (*Message, error) {
	return parse(FullName(name), text, 1)
}

func parse(name, text string, firstLine int) (*Message, error) {
	message := &Message{Name: name, Text: text}
	declared := map[string]bool{}
	var comments []string
	// A comment at the top that touches no declaration is about the message.
	endComment := func() {
		if len(declared) == 0 && message.Comment == "" {
			message.Comment = strings.Join(comments, "\n")
		}
		comments = nil
	}
	for index, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		code, comment, commented := strings.Cut(line, "#")
		code = strings.TrimSpace(code)
		if commented {
			comments = append(comments, strings.TrimSpace(comment))
		}
		declaration := annotationPattern.ReplaceAllString(code, "")
		switch {
		case declaration != "":
			if err := message.declare(declaration, strings.Join(comments, "\n"), declared); err != nil {
				return nil, fmt.Errorf("%s, line %d: %w", name, firstLine+index, err)
			}
			comments = nil
		case code == "" && !commented:
			endComment()
		}
	}
	endComment()
	return message, nil
}

func (m *Message) declare(code, comment string, declared map[string]bool) error {
	match := declarationPattern.FindStringSubmatch(code)
	if match == nil {
		return fmt.Errorf("expected a type and a name, found %q", code)
	}
	typeText, name, isConstant, value := match[1], match[2], match[3] != "", match[4]
	if declared[name] {
		return fmt.Errorf("%s is declared twice", name)
	}
	declared[name] = true
	pkg, _, _ := strings.Cut(m.Name, "/")
	field, err := parseType(typeText, pkg)
	if err != nil {
		return err
	}
	if !isConstant {
		field.Name, field.Comment, field.Default = name, comment, match[5]
		field.Optional = strings.HasPrefix(comment, "Absent before ")
		m.Fields = append(m.Fields, field)
		return nil
	}
	if field.Kind == Nested || field.Shape != Single {
		return fmt.Errorf("the constant %s cannot be of type %s", name, typeText)
	}
	if value == "" && field.Kind.Size() > 0 {
		return fmt.Errorf("the constant %s has no value", name)
	}
	m.Constants = append(m.Constants, Constant{Name: name, Comment: comment, Kind: field.Kind, Value: value})
	return nil
}

// parseType reads a type as written in a definition of the package pkg.
func parseType(text, pkg string) (Field, error) {
	match := typePattern.FindStringSubmatch(text)
	if match == nil {
		return Field{}, fmt.Errorf("%q is not a type", text)
	}
	base, stringBound, brackets, bounded, length := match[1], match[2], match[3], match[4] != "", match[5]
	field := Field{Kind: kindNamed(base)}
	switch {
	case field.Kind != Nested:
	case strings.Contains(base, "/"):
		field.TypeName = FullName(base)
	case base[0] >= 'a':
		return Field{}, fmt.Errorf("%q is no built-in type, and a message's name begins with a capital", base)
	default:
		field.TypeName = pkg + "/msg/" + base
	}
	if stringBound != "" && field.Kind != String && field.Kind != WideString {
		return Field{}, fmt.Errorf("%q: only a string can have a bound before the brackets", text)
	}
	switch {
	case length != "" && !bounded:
		field.Shape = Array
	case brackets != "":
		field.Shape = Sequence
	}
	var err error
	field.StringBound, err = parseSize(stringBound)
	if err == nil {
		field.Length, err = parseSize(length)
	}
	if err != nil {
		return Field{}, fmt.Errorf("%q: %w", text, err)
	}
	return field, nil
}

func parseSize(digits string) (int, error) {
	if digits == "" {
		return 0, nil
	}
	size, err := strconv.ParseInt(digits, 10, 32)
	if err != nil || size == 0 {
		return 0, errors.New("a size must be from 1 to 2147483647")
	}
	return int(size), nil
}
