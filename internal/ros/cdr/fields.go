package cdr

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"unicode/utf16"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Fields is a message whose type is known only at run time. A value is a bool,
// an int64, a float64, a string, Fields, or a []any of these. Only a uint64 is
// held as a uint64, and a list of uint8 is a []byte.
type Fields = map[string]any

// maxValues bounds a decoded message, in which a value of one byte may take
// hundreds. It leaves room for a detector's masks. A list of uint8 counts as none.
const maxValues = 1 << 20

// fieldsReader counts the values that it has read.
type fieldsReader struct {
	reader
	values int
}

// DecodeFields decodes CDR by a resolved definition. It keeps no reference to data.
func DecodeFields(data []byte, definition *rosidl.Message) (Fields, error) {
	r, err := newReader(data)
	var fields Fields
	if err == nil {
		fields, err = (&fieldsReader{reader: r}).fields(definition)
	}
	if err != nil {
		return nil, fmt.Errorf("decode %s: %w", definition.Name, err)
	}
	return fields, nil
}

func (r *fieldsReader) fields(definition *rosidl.Message) (Fields, error) {
	fields := make(Fields, len(definition.Fields))
	if len(definition.Fields) == 0 {
		_, err := r.number(1)
		return fields, err
	}
	for i := range definition.Fields {
		field := &definition.Fields[i]
		if field.Optional && r.remaining() < field.Kind.Size() && i > 0 {
			break
		}
		var err error
		if field.Shape == rosidl.Single {
			fields[field.Name], err = r.element(field)
		} else {
			fields[field.Name], err = r.elements(field)
		}
		if err != nil {
			return nil, inField(field.Name, err)
		}
	}
	return fields, nil
}

func (r *fieldsReader) elements(field *rosidl.Field) (any, error) {
	length, leastSize := field.Length, max(1, field.Kind.Size())
	if field.Shape == rosidl.Sequence {
		var err error
		length, err = r.length(leastSize)
		if err := cmp.Or(err, checkBound(length, field.Length)); err != nil {
			return nil, err
		}
	}
	if length > r.remaining()/leastSize {
		return nil, errShort
	}
	if field.Kind == rosidl.Uint8 {
		return bytes.Clone(r.take(length)), nil
	}
	list := []any{}
	for i := range length {
		value, err := r.element(field)
		if err != nil {
			return nil, inElement(i, err)
		}
		list = append(list, value)
	}
	return list, nil
}

func (r *fieldsReader) element(field *rosidl.Field) (any, error) {
	r.values++
	if r.values > maxValues {
		return nil, fmt.Errorf("the message has more than %d values", maxValues)
	}
	switch field.Kind {
	case rosidl.Nested:
		return r.fields(field.Type)
	case rosidl.String:
		text, err := r.text()
		return string(text), err
	case rosidl.WideString:
		return r.wideText()
	}
	bits, err := r.number(field.Kind.Size())
	switch field.Kind {
	case rosidl.Bool:
		return bits != 0, err
	case rosidl.Int8, rosidl.Int16, rosidl.Int32, rosidl.Int64:
		return signExtend(bits, field.Kind.Size()), err
	case rosidl.Float32:
		return float64(math.Float32frombits(uint32(bits))), err
	case rosidl.Float64:
		return math.Float64frombits(bits), err
	case rosidl.Uint64:
		return bits, err
	default:
		return int64(bits), err
	}
}

// wideText reads UTF-16 with four bytes a unit, as ROS 2's middlewares write it.
func (r *reader) wideText() (string, error) {
	length, err := r.length(4)
	units := make([]uint16, length)
	for i := range units {
		unit, _ := r.number(4) // the length was checked
		units[i] = uint16(unit)
	}
	return string(utf16.Decode(units)), err
}

// EncodeFields is the reverse of [DecodeFields]. A field that is left out has
// its default value. Where a number or a bool is wanted, it may be given as text.
func EncodeFields(definition *rosidl.Message, fields Fields) ([]byte, error) {
	w := newWriter(nil)
	if err := w.fields(definition, fields); err != nil {
		return nil, err
	}
	return w.buf, nil
}

func (w *writer) fields(definition *rosidl.Message, fields Fields) error {
	for name := range fields {
		if _, err := definition.Field(name); err != nil {
			return err
		}
	}
	if len(definition.Fields) == 0 {
		w.number(1, 0)
	}
	for i := range definition.Fields {
		field := &definition.Fields[i]
		value := fields[field.Name]
		if value == nil {
			value = field.DefaultValue()
		}
		write := w.elements
		if field.Shape == rosidl.Single {
			write = w.element
		}
		if err := write(field, value); err != nil {
			return inField(field.Name, err)
		}
	}
	return nil
}

func (w *writer) elements(field *rosidl.Field, value any) error {
	var list []any
	switch value := value.(type) {
	case nil:
		if field.Shape == rosidl.Array {
			list = make([]any, field.Length)
		}
	case []any:
		list = value
	case []byte:
		for _, b := range value {
			list = append(list, b)
		}
	default:
		return fmt.Errorf("it must be a list, not %.60v", fmt.Sprint(value))
	}
	if field.Shape == rosidl.Sequence {
		w.number(4, uint64(len(list)))
	} else if len(list) != field.Length {
		return fmt.Errorf("it must have %d items, not %d", field.Length, len(list))
	}
	for i, item := range list {
		if err := w.element(field, item); err != nil {
			return inElement(i, err)
		}
	}
	return checkBound(len(list), field.Length)
}

// element writes a zero for nil.
func (w *writer) element(field *rosidl.Field, value any) error {
	fields, isMessage := value.(Fields)
	_, isList := value.([]any)
	switch {
	case field.Kind == rosidl.Nested && (isMessage || value == nil):
		return w.fields(field.Type, fields)
	case field.Kind == rosidl.Nested:
		return fmt.Errorf("it must hold the fields of %s", field.TypeName)
	case isMessage || isList:
		return fmt.Errorf("it must be a single %s", field.Kind)
	case value == nil && field.Kind.Size() > 0:
		value = 0
	case value == nil:
		value = ""
	}
	text := fmt.Sprint(value)
	switch field.Kind {
	case rosidl.String:
		w.text(text)
		return checkBound(len(text), field.StringBound)
	case rosidl.WideString:
		units := utf16.Encode([]rune(text))
		w.number(4, uint64(len(units)))
		for _, unit := range units {
			w.number(4, uint64(unit))
		}
		return checkBound(len(units), field.StringBound)
	}
	bits, err := field.Kind.Parse(text)
	w.number(field.Kind.Size(), bits)
	return err
}
