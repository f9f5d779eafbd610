// Package cdr converts messages to and from plain CDR, the encoding of ROS 2
// messages on the wire and in bags.
package cdr

import (
	"bytes"
	"fmt"
	"reflect"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Append adds a message to buf as little-endian CDR, header included. On an
// error it returns buf as it was. A [*transport.Serialized] is copied as it is.
func Append(buf []byte, message transport.Message) ([]byte, error) {
	if serialized, ok := message.(*transport.Serialized); ok {
		return append(buf, serialized.Data...), nil
	}
	value, codec, err := inspect(message)
	if err != nil {
		return buf, err
	}
	w := newWriter(buf)
	if err := codec.encode(&w, value); err != nil {
		return buf, fmt.Errorf("encode %s: %w", message.ROSType(), err)
	}
	return w.buf, nil
}

// Unmarshal overwrites every field of message from CDR of either byte order.
// It keeps no reference to data, and ignores bytes after the last field, where
// middlewares put padding. Empty sequences become nil. A
// [*transport.Serialized] gets a copy of the bytes.
func Unmarshal(data []byte, message transport.Message) error {
	if serialized, ok := message.(*transport.Serialized); ok {
		serialized.Data = bytes.Clone(data)
		return nil
	}
	value, codec, err := inspect(message)
	if err != nil {
		return err
	}
	r, err := newReader(data)
	if err == nil {
		err = codec.decode(&r, value)
	}
	if err != nil {
		return fmt.Errorf("decode %s: %w", message.ROSType(), err)
	}
	return nil
}

func inspect(message transport.Message) (reflect.Value, *codec, error) {
	pointer := reflect.ValueOf(message)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct {
		return reflect.Value{}, nil, fmt.Errorf("a message must point to a struct, and this %T does not", message)
	}
	codec, err := cachedCodec(pointer.Type().Elem())
	return pointer.Elem(), codec, err
}
