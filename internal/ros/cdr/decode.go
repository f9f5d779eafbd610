package cdr

import (
	"cmp"
	"fmt"
	"math"
	"unicode/utf16"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// maxValues bounds a decoded message, in which a value of one byte may take
// hundreds. It leaves room for a detector's masks; an array of bytes counts as one.
const maxValues = 1 << 20

var errTooManyValues = fmt.Errorf("the message has more than %d values", maxValues)

// Decode reads CDR by a resolved definition, for a type that is known only at
// run time. A message becomes a map[string]any, an array of uint8 a []byte that
// shares data, any other array a []any, and the rest a bool, int64, uint64,
// float64 or string. Like [Unmarshal] it ignores bytes after the last field.
func Decode(data []byte, definition *rosidl.Message) (map[string]any, error) {
	r, err := newReader(data)
	var message map[string]any
	if err == nil {
		d := treeDecoder{reader: r}
		message, err = d.message(definition)
	}
	if err != nil {
		return nil, fmt.Errorf("decode %s: %w", definition.Name, err)
	}
	return message, nil
}

type treeDecoder struct {
	reader
	values int
}

func (d *treeDecoder) message(definition *rosidl.Message) (map[string]any, error) {
	message := make(map[string]any, len(definition.Fields))
	if len(definition.Fields) == 0 {
		_, err := d.number(1)
		return message, err
	}
	for i := range definition.Fields {
		field := &definition.Fields[i]
		if field.Optional && d.remaining() < field.Kind.Size() && i > 0 {
			break
		}
		value, err := d.field(field)
		if err != nil {
			return nil, inField(field.Name, err)
		}
		message[field.Name] = value
	}
	return message, nil
}

func (d *treeDecoder) field(field *rosidl.Field) (any, error) {
	if field.Shape == rosidl.Single {
		return d.value(field)
	}
	length := field.Length
	if field.Shape == rosidl.Sequence {
		var err error
		length, err = d.length(max(1, field.Kind.Size()))
		if err := cmp.Or(err, checkBound(length, field.Length)); err != nil {
			return nil, err
		}
	}
	switch {
	case length > d.remaining():
		return nil, errShort
	case field.Kind == rosidl.Uint8:
		return d.take(length), nil
	case d.values+length > maxValues:
		return nil, errTooManyValues
	}
	elements := make([]any, length)
	for i := range elements {
		var err error
		elements[i], err = d.value(field)
		if err != nil {
			return nil, inElement(i, err)
		}
	}
	return elements, nil
}

func (d *treeDecoder) value(field *rosidl.Field) (any, error) {
	d.values++
	if d.values > maxValues {
		return nil, errTooManyValues
	}
	switch field.Kind {
	case rosidl.Nested:
		return d.message(field.Type)
	case rosidl.String:
		text, err := d.text()
		return string(text), err
	case rosidl.WideString:
		return d.wideText()
	}
	size := field.Kind.Size()
	bits, err := d.number(size)
	switch field.Kind {
	case rosidl.Bool:
		return bits != 0, err
	case rosidl.Int8, rosidl.Int16, rosidl.Int32, rosidl.Int64:
		return signExtend(bits, size), err
	case rosidl.Float32:
		return float64(math.Float32frombits(uint32(bits))), err
	case rosidl.Float64:
		return math.Float64frombits(bits), err
	default:
		return bits, err
	}
}

// wideText reads UTF-16 with four bytes a unit, as ROS 2's middlewares write it.
func (d *treeDecoder) wideText() (string, error) {
	length, err := d.length(4)
	units := make([]uint16, length)
	for i := range units {
		unit, _ := d.number(4) // the length fits
		units[i] = uint16(unit)
	}
	return string(utf16.Decode(units)), err
}
