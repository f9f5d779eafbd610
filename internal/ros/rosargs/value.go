package rosargs

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// Value is a parameter's value, typed as ROS 2 types it.
type Value struct {
	// Data is a bool, an int64, a float64, a string or a []Value.
	Data any
	// Text is how a single value was written, for errors to quote.
	Text string
}

// String returns a value that is text, whatever it looks like.
func String(text string) Value { return Value{Data: text, Text: text} }

// IsUnset tells whether the value is the word "unset", which overrides nothing.
// Launch files have no other way to pass on an argument only if it was given.
func (v Value) IsUnset() bool { return v.Data == "unset" }

// YAML returns the value in a form that [ParseValue] reads back the same.
func (v Value) YAML() string {
	switch data := v.Data.(type) {
	case string:
		return strconv.Quote(data)
	case float64:
		return strconv.FormatFloat(data, 'e', -1, 64)
	case []Value:
		items := make([]string, len(data))
		for i, item := range data {
			items[i] = item.YAML()
		}
		return "[" + strings.Join(items, ", ") + "]"
	default:
		return fmt.Sprint(data)
	}
}

// Guess gives an unquoted word its type.
type Guess func(word string) Value

var (
	cBool    = regexp.MustCompile(`^(?:(y|Y|yes|Yes|YES|true|True|TRUE|on|On|ON)|n|N|no|No|NO|false|False|FALSE|off|Off|OFF)$`)
	cInteger = regexp.MustCompile(`^[-+]?(0[xX][0-9a-fA-F]+|[0-9]+)$`)
	yamlInf  = regexp.MustCompile(`^[-+]?\.(inf|Inf|INF)$`)
	yamlNaN  = regexp.MustCompile(`^\.(nan|NaN|NAN)$`)
)

// AsRCL guesses as ROS 2 does in parameter files and after -p: N and off are
// booleans, 010 is 8, and 1e-3 is a double.
func AsRCL(word string) Value {
	value := Value{Data: word, Text: word}
	if match := cBool.FindStringSubmatch(word); match != nil {
		value.Data = match[1] != ""
	} else if integer, err := strconv.ParseInt(word, 0, 64); err == nil && cInteger.MatchString(word) {
		value.Data = integer
	} else if number, ok := parseDouble(word); ok {
		value.Data = number
	}
	return value
}

var (
	pythonInteger = regexp.MustCompile(`^[-+]?(0b[01_]+|0[0-7_]*|[1-9][0-9_]*|0x[0-9a-fA-F_]+)$`)
	pythonDouble  = regexp.MustCompile(`^([-+]?[0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][-+][0-9]+)?$`)
)

// AsPython guesses as `ros2 launch` does: N and 1e-3 are text, and 1_000 is an
// integer.
func AsPython(word string) Value {
	digits := strings.ReplaceAll(word, "_", "")
	if integer, err := strconv.ParseInt(digits, 0, 64); err == nil && pythonInteger.MatchString(word) {
		return Value{Data: integer, Text: word}
	}
	if number, ok := parseDouble(digits); ok && (pythonDouble.MatchString(word) || yamlInf.MatchString(word) || yamlNaN.MatchString(word)) {
		return Value{Data: number, Text: word}
	}
	if len(word) > 1 && cBool.MatchString(word) {
		return AsRCL(word)
	}
	return String(word)
}

func parseDouble(word string) (float64, bool) {
	if yamlNaN.MatchString(word) {
		return math.NaN(), true
	}
	if yamlInf.MatchString(word) {
		word = strings.Replace(word, ".", "", 1)
	}
	number, err := strconv.ParseFloat(word, 64)
	return number, err == nil && !strings.Contains(word, "_")
}

// ParseValue reads a value that is given on its own, as YAML.
func ParseValue(text string, guess Guess) (Value, error) {
	switch trimmed := strings.TrimSpace(text); {
	case trimmed == "":
		return Value{}, errors.New(`the value is missing; write "''" for empty text`)
	case strings.HasPrefix(trimmed, "#"):
		return Value{}, fmt.Errorf(`YAML takes %.60s for a comment; write "'%.60[1]s'" with both kinds of quotes`, trimmed)
	}
	const name = "value"
	doc, err := yamlfile.Parse(name, []byte(text))
	if err == nil {
		if doc.Root().IsMapping() {
			return Value{}, fmt.Errorf(`YAML takes %.60s for a mapping; write "'%.60[1]s'" with both kinds of quotes`, text)
		}
		value := ReadValue(doc.Root(), guess)
		err = doc.Err()
		if err == nil {
			return value, nil
		}
	}
	// A position in so short a text is noise.
	return Value{}, errors.New(strings.ReplaceAll(errors.Unwrap(err).Error(), "the file", "the value"))
}

// ReadValue reads a single value or a list of them.
func ReadValue(n yamlfile.Node, guess Guess) Value {
	if !n.IsList() {
		return readScalar(n, guess)
	}
	items := []Value{}
	for _, item := range n.List() {
		items = append(items, readScalar(item, guess))
	}
	return Value{Data: items}
}

func readScalar(n yamlfile.Node, guess Guess) Value {
	if n.IsQuoted() {
		return String(n.Text())
	}
	return guess(n.Text())
}
