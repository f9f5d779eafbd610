package node

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// String returns the likes of "from 0 to 1" and "at least 1".
func (r Range) String() string {
	format := func(bound float64) string { return strconv.FormatFloat(bound, 'f', -1, 64) }
	if r.max >= math.MaxInt64 {
		return "at least " + format(r.min)
	}
	return "from " + format(r.min) + " to " + format(r.max)
}

func (r Range) check(number float64, given rosargs.Value) error {
	if r.bounded && math.IsInf(number, 0) {
		return mustBe("a finite number", given)
	}
	if r.bounded && (number < r.min || number > r.max) {
		return mustBe(r.String(), given)
	}
	return nil
}

func mustBe(wanted string, given rosargs.Value) error {
	switch given.Data.(type) {
	case []rosargs.Value:
		return fmt.Errorf("must be %s, not a list", wanted)
	case string:
		return fmt.Errorf("must be %s, not the text %.60q", wanted, given.Text)
	}
	return fmt.Errorf("must be %s, not %.60s", wanted, given.Text)
}

func toBool(given rosargs.Value) (bool, error) {
	value, ok := given.Data.(bool)
	if !ok {
		return false, mustBe("true or false", given)
	}
	return value, nil
}

func (r Range) toInt(given rosargs.Value) (int, error) {
	value, ok := given.Data.(int64)
	if number, isFloat := given.Data.(float64); isFloat && math.Abs(number) >= math.MaxInt64 || int64(int(value)) != value {
		return 0, fmt.Errorf("%.60s is too large", given.Text)
	}
	if !ok {
		return 0, mustBe("a whole number", given)
	}
	return int(value), r.check(float64(value), given)
}

// toFloat takes an integer too, since users write 1 for 1.0.
func (r Range) toFloat(given rosargs.Value) (float64, error) {
	value, ok := given.Data.(float64)
	if integer, isInteger := given.Data.(int64); isInteger {
		value, ok = float64(integer), true
	}
	if !ok || math.IsNaN(value) {
		return 0, mustBe("a number", given)
	}
	return value, r.check(value, given)
}

func toText(given rosargs.Value) (string, error) {
	kind := "number"
	switch data := given.Data.(type) {
	case string:
		return data, nil
	case []rosargs.Value:
		return "", mustBe("text", given)
	case bool:
		kind = "boolean"
	}
	return "", fmt.Errorf(`must be text, but ROS 2 reads %.60s as a %s; quote it: '%.60[1]s' in a file, "'%.60[1]s'" in a shell`, given.Text, kind)
}

// ItemError is the fault of one item of a list. [Node.Blame] gives it that item's line.
type ItemError struct {
	Index int
	Err   error
}

func (e *ItemError) Error() string { return fmt.Sprintf("item %d: %v", e.Index+1, e.Err) }
func (e *ItemError) Unwrap() error { return e.Err }

// toList takes a single value for a list of one, and empty text for none.
func toList[T any](given rosargs.Value, convert func(rosargs.Value) (T, error)) ([]T, error) {
	items, isList := given.Data.([]rosargs.Value)
	if !isList && given.Data != "" {
		items = []rosargs.Value{given}
	}
	list := make([]T, len(items))
	for i, item := range items {
		var err error
		list[i], err = convert(item)
		if err != nil {
			return nil, &ItemError{i, err}
		}
	}
	return list, nil
}

// Parameter returns a name and a value as the parameter services take them.
func Parameter[T Value](name string, value T) rosmsgs.Parameter {
	return rosmsgs.Parameter{Name: name, Value: toMessage(value)}
}

func toMessage[T Value](value T) (m rosmsgs.ParameterValue) {
	switch v := any(value).(type) {
	case bool:
		m.Type, m.BoolValue = rosmsgs.ParameterTypeParameterBool, v
	case int:
		m.Type, m.IntegerValue = rosmsgs.ParameterTypeParameterInteger, int64(v)
	case float64:
		m.Type, m.DoubleValue = rosmsgs.ParameterTypeParameterDouble, v
	case string:
		m.Type, m.StringValue = rosmsgs.ParameterTypeParameterString, v
	case []int:
		m.Type = rosmsgs.ParameterTypeParameterIntegerArray
		for _, item := range v {
			m.IntegerArrayValue = append(m.IntegerArrayValue, int64(item))
		}
	case []float64:
		m.Type, m.DoubleArrayValue = rosmsgs.ParameterTypeParameterDoubleArray, append(m.DoubleArrayValue, v...)
	case []string:
		m.Type, m.StringArrayValue = rosmsgs.ParameterTypeParameterStringArray, append(m.StringArrayValue, v...)
	}
	return m
}

func fromMessage(m rosmsgs.ParameterValue) (rosargs.Value, error) {
	switch m.Type {
	case rosmsgs.ParameterTypeParameterNotSet:
		return rosargs.Value{}, errors.New("a parameter cannot be deleted")
	case rosmsgs.ParameterTypeParameterBool:
		return single(m.BoolValue), nil
	case rosmsgs.ParameterTypeParameterInteger:
		return single(m.IntegerValue), nil
	case rosmsgs.ParameterTypeParameterDouble:
		return single(m.DoubleValue), nil
	case rosmsgs.ParameterTypeParameterString:
		return single(m.StringValue), nil
	case rosmsgs.ParameterTypeParameterByteArray:
		return list(m.ByteArrayValue), nil
	case rosmsgs.ParameterTypeParameterBoolArray:
		return list(m.BoolArrayValue), nil
	case rosmsgs.ParameterTypeParameterIntegerArray:
		return list(m.IntegerArrayValue), nil
	case rosmsgs.ParameterTypeParameterDoubleArray:
		return list(m.DoubleArrayValue), nil
	case rosmsgs.ParameterTypeParameterStringArray:
		return list(m.StringArrayValue), nil
	}
	return rosargs.Value{}, fmt.Errorf("%d is not a type of parameter", m.Type)
}

func single(data any) rosargs.Value {
	text := fmt.Sprint(data)
	if number, ok := data.(float64); ok && number == math.Trunc(number) && math.Abs(number) < 1e15 {
		text = strconv.FormatFloat(number, 'f', 1, 64) // or an error would say that 2 is not whole
	}
	return rosargs.Value{Data: data, Text: text}
}

func list[T any](items []T) rosargs.Value {
	values := make([]rosargs.Value, len(items))
	for i, item := range items {
		values[i] = single(item)
	}
	return rosargs.Value{Data: values}
}
