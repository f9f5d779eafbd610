package cdr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// ErrLeftover means that more than padding follows a message's last field, so
// the definition may be another type's, or an older one.
var ErrLeftover = errors.New("the data is longer than its definition")

// maxPadding is the most that rounding up to the largest alignment adds.
const maxPadding = 7

// AppendJSON decodes CDR by a resolved definition and adds it to buf as one
// JSON object, with the definition's field names in their order. Numbers that
// JSON lacks become the strings "NaN", "Infinity" and "-Infinity". On an error
// it returns buf as it was, but with [ErrLeftover] it adds the object too.
func AppendJSON(buf, data []byte, definition *rosidl.Message) ([]byte, error) {
	r, err := newReader(data)
	t := transcoder{reader: r, out: buf}
	if err == nil {
		err = t.message(definition)
	}
	if err != nil {
		return buf, fmt.Errorf("decode %s: %w", definition.Name, err)
	}
	if t.remaining() > maxPadding {
		err = fmt.Errorf("decode %s: %w", definition.Name, ErrLeftover)
	}
	return t.out, err
}

// transcoder consumes at least one byte for each value that it writes, so no
// definition can make it work without end.
type transcoder struct {
	reader
	out []byte
}

func (t *transcoder) message(definition *rosidl.Message) error {
	if len(definition.Fields) == 0 {
		t.out = append(t.out, "{}"...)
		_, err := t.number(1)
		return err
	}
	lead := byte('{')
	for i := range definition.Fields {
		field := &definition.Fields[i]
		if field.Optional && t.remaining() < field.Kind.Size() && i > 0 {
			break
		}
		t.out = append(append(append(t.out, lead, '"'), field.Name...), '"', ':')
		lead = ','
		if err := t.field(field); err != nil {
			return inField(field.Name, err)
		}
	}
	t.out = append(t.out, '}')
	return nil
}

func (t *transcoder) field(field *rosidl.Field) error {
	if field.Shape == rosidl.Single {
		return t.value(field)
	}
	length := field.Length
	if field.Shape == rosidl.Sequence {
		var err error
		length, err = t.length(max(1, field.Kind.Size()))
		if err := cmp.Or(err, checkBound(length, field.Length)); err != nil {
			return err
		}
	}
	t.out = append(t.out, '[')
	for i := range length {
		if i > 0 {
			t.out = append(t.out, ',')
		}
		if err := t.value(field); err != nil {
			return inElement(i, err)
		}
	}
	t.out = append(t.out, ']')
	return nil
}

func (t *transcoder) value(field *rosidl.Field) error {
	switch field.Kind {
	case rosidl.Nested:
		return t.message(field.Type)
	case rosidl.String:
		text, err := t.text()
		t.out = appendString(t.out, text)
		return err
	case rosidl.WideString:
		return t.wideString()
	}
	size := field.Kind.Size()
	bits, err := t.number(size)
	switch field.Kind {
	case rosidl.Bool:
		t.out = strconv.AppendBool(t.out, bits != 0)
	case rosidl.Int8, rosidl.Int16, rosidl.Int32, rosidl.Int64:
		t.out = strconv.AppendInt(t.out, signExtend(bits, size), 10)
	case rosidl.Float32:
		t.out = appendFloat(t.out, float64(math.Float32frombits(uint32(bits))), 32)
	case rosidl.Float64:
		t.out = appendFloat(t.out, math.Float64frombits(bits), 64)
	default:
		t.out = strconv.AppendUint(t.out, bits, 10)
	}
	return err
}

// wideString reads UTF-16 with four bytes a unit, as ROS 2's middlewares write it.
func (t *transcoder) wideString() error {
	length, err := t.length(4)
	if err != nil {
		return err
	}
	units := make([]uint16, length)
	for i := range units {
		unit, err := t.number(4)
		if err != nil {
			return err
		}
		units[i] = uint16(unit)
	}
	t.out = appendString(t.out, []byte(string(utf16.Decode(units))))
	return nil
}

func appendFloat(out []byte, value float64, bitSize int) []byte {
	switch magnitude := math.Abs(value); {
	case math.IsNaN(value):
		return append(out, `"NaN"`...)
	case math.IsInf(value, 1):
		return append(out, `"Infinity"`...)
	case math.IsInf(value, -1):
		return append(out, `"-Infinity"`...)
	case magnitude != 0 && (magnitude < 1e-6 || magnitude >= 1e21):
		return strconv.AppendFloat(out, value, 'e', -1, bitSize)
	default:
		return strconv.AppendFloat(out, value, 'f', -1, bitSize)
	}
}

// appendString quotes text, with U+FFFD for each byte that is not UTF-8.
func appendString(out, text []byte) []byte {
	out = append(out, '"')
	for _, r := range string(text) {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r < ' ':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}
