package fieldpath

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Test is comparisons that must all hold, as in "status > SUCCESS and status != CANCELED".
type Test []Comparison

// Comparison sets a field against a value.
type Comparison struct {
	Path     Path
	operator string
	value    any // a float64 for any number
}

// ErrNoComparison is the error for a text that does not have the form of one.
var ErrNoComparison = errors.New(`it is no comparison, such as "success == false"`)

// comparisonSyntax ends a value at an "and" only if that is outside quotes, and a comparison follows.
var comparisonSyntax = regexp.MustCompile(
	`^([\w.\[\]]+)\s*(==|!=|<=|>=|<|>)\s*("[^"]*"|'[^']*'|.+?)(?:\s+and\s+([\w.\[\]]+\s*(?:==|!=|<|>).+))?$`)

// ParseTest reads a test, with a function that reads its paths.
func ParseTest(text string, parsePath func(string) (Path, error)) (test Test, err error) {
	for text != "" || test == nil {
		match := comparisonSyntax.FindStringSubmatch(text)
		if match == nil {
			return nil, ErrNoComparison
		}
		c := Comparison{operator: match[2]}
		if c.Path, err = parsePath(match[1]); err != nil {
			return nil, err
		}
		if c.value, err = c.Path.parseValue(match[3]); err != nil {
			return nil, err
		}
		if _, isNumber := c.value.(float64); !isNumber && c.operator != "==" && c.operator != "!=" {
			return nil, fmt.Errorf("%s is no number, so it takes only == and !=", c.Path)
		}
		test, text = append(test, c), match[4]
	}
	return test, nil
}

// parseValue reads a value of the path's field, which may be a constant of any message on the way.
func (p Path) parseValue(text string) (any, error) {
	if i := slices.IndexFunc(p.constants, func(c rosidl.Constant) bool { return c.Name == text }); i >= 0 {
		text = p.constants[i].Value
	}
	kind := p.Field().Kind
	switch kind {
	case rosidl.Nested:
		return nil, errors.New("a whole message cannot be compared; name one of its fields")
	case rosidl.String, rosidl.WideString:
		return rosidl.Unquote(text), nil
	}
	bits, err := kind.Parse(text)
	if err != nil && len(p.constants) > 0 {
		var names []string
		for _, constant := range p.constants {
			names = append(names, constant.Name)
		}
		err = fmt.Errorf("%w, and no constant%s", err, suggest.Hint(text, names))
	}
	switch kind {
	case rosidl.Bool:
		return bits != 0, err
	case rosidl.Float32:
		return float64(math.Float32frombits(uint32(bits))), err
	case rosidl.Float64:
		return math.Float64frombits(bits), err
	case rosidl.Uint64:
		return float64(bits), err
	default:
		return float64(int64(bits)), err
	}
}

// Holds tells whether each comparison holds for some value of its path.
func (t Test) Holds(message map[string]any) bool {
	return !slices.ContainsFunc(t, func(c Comparison) bool { return !slices.ContainsFunc(c.Path.Values(message), c.Accepts) })
}

// NearlyEquals tells whether the comparison asks for a text, and fails only by its case or the space round it.
func (c Comparison) NearlyEquals(text string) bool {
	wanted, isText := c.value.(string)
	return isText && text != wanted && strings.EqualFold(strings.TrimSpace(text), wanted)
}

// Accepts compares one value of the path.
func (c Comparison) Accepts(v Value) bool {
	number, isNumber := v.Number()
	if !isNumber {
		return (v.Data == c.value) == (c.operator == "==")
	}
	switch limit := c.value.(float64); c.operator {
	case "==":
		return number == limit
	case "!=":
		return number != limit
	case "<":
		return number < limit
	case "<=":
		return number <= limit
	case ">":
		return number > limit
	default:
		return number >= limit
	}
}
