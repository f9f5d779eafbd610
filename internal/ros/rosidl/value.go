package rosidl

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// itemPattern matches one item of a list in a definition: quoted, or up to the next comma.
var itemPattern = regexp.MustCompile(`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^,\s][^,]*`)

// DefaultValue returns the field's default as text, or as a []any of texts for
// a list. It is nil if there is none.
func (f *Field) DefaultValue() any {
	if f.Default == "" {
		return nil
	}
	if f.Shape == Single {
		return Unquote(f.Default)
	}
	items := []any{}
	for _, item := range itemPattern.FindAllString(strings.TrimSuffix(strings.TrimPrefix(f.Default, "["), "]"), -1) {
		items = append(items, Unquote(strings.TrimSpace(item)))
	}
	return items
}

// Unquote reads a string as a definition writes it, with or without quotes.
func Unquote(text string) string {
	for _, quote := range []string{`"`, `'`} {
		if len(text) > 1 && strings.HasPrefix(text, quote) && strings.HasSuffix(text, quote) {
			return strings.ReplaceAll(text[1:len(text)-1], `\`+quote, quote)
		}
	}
	return text
}

// Parse reads a number or a bool of this kind, and returns its bits as they are sent.
func (k Kind) Parse(text string) (uint64, error) {
	bits, err := k.parse(text)
	if err != nil {
		return 0, fmt.Errorf("%.60q is no %s", text, k)
	}
	return bits, nil
}

func (k Kind) parse(text string) (uint64, error) {
	base := 10 // as in a .msg file, 010 is ten
	if strings.ContainsAny(text, "xXoObB") {
		base = 0
	}
	switch k {
	case Bool:
		value, err := strconv.ParseBool(strings.ToLower(text))
		if value {
			return 1, err
		}
		return 0, err
	case Int8, Int16, Int32, Int64:
		value, err := strconv.ParseInt(text, base, 8*k.Size())
		return uint64(value), err
	case Float32:
		value, err := strconv.ParseFloat(text, 32)
		return uint64(math.Float32bits(float32(value))), err
	case Float64:
		value, err := strconv.ParseFloat(text, 64)
		return math.Float64bits(value), err
	default:
		return strconv.ParseUint(text, base, 8*k.Size())
	}
}
