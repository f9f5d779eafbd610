package serve

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// request has the keys of every operation.
type request struct {
	op, activity, law                     string
	before, after, situation, goal, avoid []string
	failed                                bool
	// These are nil if they stay as they are.
	explore   *bool
	never     *[]string
	goalMoves *int
}

// operation is a value of the key op.
type operation struct {
	required, optional []string
	run                func(*agent, *request) (any, error)
}

var operations = map[string]operation{
	"learn":    {[]string{"before", "activity"}, []string{"after", "failed"}, (*agent).learn},
	"predict":  {[]string{"situation", "activity"}, nil, (*agent).predict},
	"act":      {[]string{"situation"}, []string{"goal", "avoid"}, (*agent).act},
	"plan":     {[]string{"situation", "goal"}, []string{"avoid"}, (*agent).plan},
	"set":      {nil, []string{"explore", "never", "goal_moves"}, (*agent).set},
	"complete": {[]string{"situation"}, nil, (*agent).complete},
	"episode":  {nil, nil, (*agent).episode},
	"tell":     {[]string{"law"}, nil, (*agent).tell},
	"forget":   {[]string{"activity"}, nil, (*agent).forget},
	"diff":     {nil, nil, (*agent).diff},
	"laws":     {nil, nil, (*agent).laws},
}

// parse refuses a key that the operation does not take: a misspelt "avoid" must not be ignored.
func parse(line []byte) (*request, error) {
	values, err := splitObject(line)
	if err != nil {
		return nil, err
	}
	r := &request{}
	if err := r.set("op", values); err != nil {
		return nil, err
	}
	op, known := operations[r.op]
	if !known {
		return nil, fmt.Errorf("there is no op %.40q%s", r.op, suggest.Hint(r.op, slices.Collect(maps.Keys(operations))))
	}
	keys := slices.Concat([]string{"op"}, op.required, op.optional)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(keys, key) {
			return nil, fmt.Errorf("%s takes no key %.40q%s", r.op, key, suggest.Hint(key, keys))
		}
	}
	for _, key := range keys[1:] {
		if isAbsent(values[key]) && slices.Contains(op.optional, key) {
			continue
		}
		if err := r.set(key, values); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func splitObject(line []byte) (values map[string]jsontext.Value, err error) {
	line = bytes.TrimPrefix(line, []byte("\uFEFF")) // the byte order mark of a file saved on Windows
	line = bytes.TrimSpace(line)
	switch {
	case !utf8.Valid(line):
		return nil, errors.New("the line is not UTF-8")
	case !bytes.HasPrefix(line, []byte("{")):
		return nil, errors.New(`a request is a JSON object on one line, such as {"op":"laws"}`)
	}
	var syntax *jsontext.SyntacticError
	switch err := json.Unmarshal(line, &values); {
	case errors.As(err, &syntax) && errors.Is(syntax.Err, jsontext.ErrDuplicateName):
		return nil, fmt.Errorf("the key %.40q is there twice", syntax.JSONPointer.LastToken())
	case err != nil:
		return nil, fmt.Errorf("the line is not JSON: %w", err)
	}
	return values, nil
}

func isAbsent(value jsontext.Value) bool { return value == nil || string(value) == "null" }

func (r *request) set(key string, values map[string]jsontext.Value) error {
	if isAbsent(values[key]) {
		return fmt.Errorf("the key %q is missing", key)
	}
	field, kind := r.field(key)
	if list, ok := field.(*[]string); ok { // situations are long, and growing them takes a tenth of a learn
		*list = make([]string, 0, bytes.Count(values[key], []byte(`"`))/2)
	}
	if json.Unmarshal(values[key], field) != nil {
		return fmt.Errorf("%q must be %s, not %.40s", key, kind, values[key])
	}
	return nil
}

func (r *request) field(key string) (field any, kind string) {
	const list = "a list of strings"
	switch key {
	case "op":
		return &r.op, "a string"
	case "activity":
		return &r.activity, "a string"
	case "law":
		return &r.law, "a string"
	case "failed":
		return &r.failed, "true or false"
	case "explore":
		return &r.explore, "true or false"
	case "never":
		return &r.never, list
	case "goal_moves":
		return &r.goalMoves, "a whole number"
	case "before":
		return &r.before, list
	case "after":
		return &r.after, list
	case "goal":
		return &r.goal, list
	case "avoid":
		return &r.avoid, list
	default:
		return &r.situation, list
	}
}
