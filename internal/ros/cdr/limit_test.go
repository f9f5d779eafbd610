package cdr_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

func schemaOf(t testing.TB, schema string) *rosidl.Message {
	t.Helper()
	definition, err := rosidl.ParseSchema("test/msg/Sample", schema)
	if err != nil {
		t.Fatal(err)
	}
	return definition
}

func TestDecodeFieldsBoundsTheValuesButNotTheBytes(t *testing.T) {
	const length = 2 << 20
	data := append(binary.LittleEndian.AppendUint32([]byte{0, 1, 0, 0}, length), make([]byte, length)...)
	if _, err := cdr.DecodeFields(data, schemaOf(t, "int8[] data")); err == nil || !strings.Contains(err.Error(), "more than 1048576 values") {
		t.Errorf("the error is %v", err)
	}
	if _, err := cdr.DecodeFields(data, schemaOf(t, "uint8[] data")); err != nil {
		t.Error(err)
	}
}
