package cdr_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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

func TestDecodeGivesATree(t *testing.T) {
	data, err := cdr.Append(nil, sampleValue)
	if err != nil {
		t.Fatal(err)
	}
	definition := schemaOf(t, sampleDefinition)
	got, err := cdr.Decode(data, definition)
	want := map[string]any{
		"flag": true, "small": int64(-2), "none": []any{}, "name": "hi", "wide": 1.5,
		"pair": []any{int64(-1), int64(1)}, "bytes": []byte{7},
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("%v\n%s", err, diff)
	}
	for length := range data {
		if _, err := cdr.Decode(data[:length], definition); err == nil {
			t.Errorf("the first %d of %d bytes were decoded", length, len(data))
		}
	}
}

func TestDecodeReadsWideStrings(t *testing.T) {
	got, err := cdr.Decode([]byte{0, 1, 0, 0, 2, 0, 0, 0, 0xe9, 0, 0, 0, 't', 0, 0, 0}, schemaOf(t, "wstring text"))
	if got["text"] != "ét" || err != nil {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestDecodeBoundsTheValuesButNotTheBytes(t *testing.T) {
	const length = 2 << 20
	data := append(binary.LittleEndian.AppendUint32([]byte{0, 1, 0, 0}, length), make([]byte, length)...)
	if _, err := cdr.Decode(data, schemaOf(t, "int8[] data")); err == nil || !strings.Contains(err.Error(), "more than 1048576 values") {
		t.Errorf("the error is %v", err)
	}
	if _, err := cdr.Decode(data, schemaOf(t, "uint8[] data")); err != nil {
		t.Error(err)
	}
}
