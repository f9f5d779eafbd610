package cdr

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"sync"
)

// codec converts the values of one Go type.
type codec struct {
	encode func(*writer, reflect.Value) error
	decode func(*reader, reflect.Value) error
	// leastSize is the fewest bytes that a value can take, and never 0.
	leastSize int
}

var codecs sync.Map // reflect.Type to *codec

func cachedCodec(t reflect.Type) (*codec, error) {
	if cached, ok := codecs.Load(t); ok {
		return cached.(*codec), nil
	}
	built, err := structCodec(t)
	if err == nil {
		codecs.Store(t, built)
	}
	return built, err
}

// newCodec takes bounds from the tag of the field that has the type.
func newCodec(t reflect.Type, tag reflect.StructTag) (*codec, error) {
	switch t.Kind() {
	case reflect.Bool:
		return numberCodec(t, boolBits, func(v reflect.Value, bits uint64) { v.SetBool(bits != 0) }), nil
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return numberCodec(t, reflect.Value.Uint, reflect.Value.SetUint), nil
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return numberCodec(t,
			func(v reflect.Value) uint64 { return uint64(v.Int()) },
			func(v reflect.Value, bits uint64) { v.SetInt(int64(bits)) }), nil
	case reflect.Float32:
		return numberCodec(t,
			func(v reflect.Value) uint64 { return uint64(math.Float32bits(float32(v.Float()))) },
			func(v reflect.Value, bits uint64) { v.SetFloat(float64(math.Float32frombits(uint32(bits)))) }), nil
	case reflect.Float64:
		return numberCodec(t,
			func(v reflect.Value) uint64 { return math.Float64bits(v.Float()) },
			func(v reflect.Value, bits uint64) { v.SetFloat(math.Float64frombits(bits)) }), nil
	case reflect.String:
		bound, err := boundIn(tag, "stringbound")
		return stringCodec(bound), err
	case reflect.Struct:
		return cachedCodec(t)
	case reflect.Array, reflect.Slice:
		element, err := newCodec(t.Elem(), tag)
		if err != nil {
			return nil, err
		}
		if t.Kind() == reflect.Array {
			return arrayCodec(element, t.Len()), nil
		}
		bound, err := boundIn(tag, "bound")
		if t.Elem().Kind() == reflect.Uint8 {
			return bytesCodec(bound), err
		}
		return sequenceCodec(element, bound), err
	default:
		return nil, fmt.Errorf("ROS 2 has no type for %s", t)
	}
}

func boundIn(tag reflect.StructTag, key string) (int, error) {
	return strconv.Atoi(cmp.Or(tag.Get(key), "0"))
}

func boolBits(v reflect.Value) uint64 {
	if v.Bool() {
		return 1
	}
	return 0
}

func numberCodec(t reflect.Type, get func(reflect.Value) uint64, set func(reflect.Value, uint64)) *codec {
	size := int(t.Size())
	return &codec{
		leastSize: size,
		encode: func(w *writer, v reflect.Value) error {
			w.number(size, get(v))
			return nil
		},
		decode: func(r *reader, v reflect.Value) error {
			bits, err := r.number(size)
			set(v, bits)
			return err
		},
	}
}

func stringCodec(bound int) *codec {
	return &codec{
		leastSize: 4,
		encode: func(w *writer, v reflect.Value) error {
			w.text(v.String())
			return checkBound(v.Len(), bound)
		},
		decode: func(r *reader, v reflect.Value) error {
			text, err := r.text()
			v.SetString(string(text))
			return cmp.Or(err, checkBound(len(text), bound))
		},
	}
}

func bytesCodec(bound int) *codec {
	return &codec{
		leastSize: 4,
		encode: func(w *writer, v reflect.Value) error {
			w.number(4, uint64(v.Len()))
			w.buf = append(w.buf, v.Bytes()...)
			return checkBound(v.Len(), bound)
		},
		decode: func(r *reader, v reflect.Value) error {
			v.SetZero()
			length, err := r.length(1)
			if length > 0 {
				v.SetBytes(bytes.Clone(r.take(length)))
			}
			return cmp.Or(err, checkBound(length, bound))
		},
	}
}

func arrayCodec(element *codec, length int) *codec {
	return &codec{leastSize: max(1, length*element.leastSize), encode: element.encodeEach, decode: element.decodeEach}
}

func sequenceCodec(element *codec, bound int) *codec {
	return &codec{
		leastSize: 4,
		encode: func(w *writer, v reflect.Value) error {
			w.number(4, uint64(v.Len()))
			return cmp.Or(checkBound(v.Len(), bound), element.encodeEach(w, v))
		},
		decode: func(r *reader, v reflect.Value) error {
			length, err := r.length(element.leastSize)
			if err := cmp.Or(err, checkBound(length, bound)); err != nil {
				return err
			}
			v.SetZero() // someone may still hold the old elements
			v.Grow(length)
			v.SetLen(length)
			return element.decodeEach(r, v)
		},
	}
}

func (c *codec) encodeEach(w *writer, list reflect.Value) error {
	for i := range list.Len() {
		if err := c.encode(w, list.Index(i)); err != nil {
			return inElement(i, err)
		}
	}
	return nil
}

func (c *codec) decodeEach(r *reader, list reflect.Value) error {
	for i := range list.Len() {
		if err := c.decode(r, list.Index(i)); err != nil {
			return inElement(i, err)
		}
	}
	return nil
}

// emptyCodec stands for the one byte that ROS 2 gives a message without fields.
var emptyCodec = numberCodec(reflect.TypeFor[uint8](), func(reflect.Value) uint64 { return 0 }, func(reflect.Value, uint64) {})

type structField struct {
	*codec
	name string
	// optional means that data from an older release ends before this field.
	optional bool
}

type structFields []structField

func structCodec(t reflect.Type) (*codec, error) {
	if t.NumField() == 0 {
		return emptyCodec, nil
	}
	var fields structFields
	leastSize := 0
	for field := range t.Fields() {
		if !field.IsExported() {
			return nil, fmt.Errorf("%s.%s is not exported", t, field.Name)
		}
		codec, err := newCodec(field.Type, field.Tag)
		if err != nil {
			return nil, fmt.Errorf("%s.%s: %w", t, field.Name, err)
		}
		fields = append(fields, structField{codec, field.Name, field.Tag.Get("optional") == "true"})
		leastSize += codec.leastSize
	}
	return &codec{leastSize: leastSize, encode: fields.encode, decode: fields.decode}, nil
}

func (fields structFields) encode(w *writer, v reflect.Value) error {
	for i, field := range fields {
		if err := field.encode(w, v.Field(i)); err != nil {
			return inField(field.name, err)
		}
	}
	return nil
}

func (fields structFields) decode(r *reader, v reflect.Value) error {
	for i, field := range fields {
		if field.optional && r.remaining() < field.leastSize {
			v.Field(i).SetZero()
		} else if err := field.decode(r, v.Field(i)); err != nil {
			return inField(field.name, err)
		}
	}
	return nil
}
