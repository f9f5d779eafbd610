package cdr

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

func everyField(t testing.TB) *rosidl.Message {
	definition, err := rosidl.Definitions{
		"a/msg/A": "bool flag True\nint8 small -3\nuint64 large\nfloat32 half 0.5\nstring<=4 name 'it\\'s'\nwstring wide\n" +
			"uint8[<=2] bytes [1, 0x10]\nstring[] words [\"a, b\", c]\nB[2] pair\nNone none",
		"a/msg/B":    "float64 w 1",
		"a/msg/None": "",
	}.Resolve("a/A")
	if err != nil {
		t.Fatal(err)
	}
	return definition
}

func TestFieldsThatAreLeftOutHaveTheirDefaults(t *testing.T) {
	data, err := EncodeFields(everyField(t), Fields{"large": "18446744073709551615", "wide": "é𝄞", "pair": []any{nil, Fields{"w": 2}}})
	require.NoError(t, err)
	got, err := DecodeFields(data, everyField(t))
	require.NoError(t, err)
	want := Fields{
		"flag": true, "small": int64(-3), "large": uint64(math.MaxUint64), "half": 0.5, "name": "it's", "wide": "é𝄞",
		"bytes": []byte{1, 16}, "words": []any{"a, b", "c"}, "pair": []any{Fields{"w": 1.0}, Fields{"w": 2.0}}, "none": Fields{},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFieldsEncodeAsTheGeneratedType(t *testing.T) {
	definition, err := rosmsgs.Definition("geometry_msgs/TwistStamped")
	require.NoError(t, err)
	data, err := EncodeFields(definition, Fields{"header": Fields{"frame_id": "base"}, "twist": Fields{"angular": Fields{"z": -1.5}}})
	require.NoError(t, err)
	var got, want rosmsgs.TwistStamped
	want.Header.FrameID, want.Twist.Angular.Z = "base", -1.5
	if err := Unmarshal(data, &got); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWrongFieldsAreNamed(t *testing.T) {
	for want, fields := range map[string]Fields{
		`pair[1]: there is no field "x"; a/msg/B has w`: {"pair": []any{nil, Fields{"x": 1}}},
		`small: "128" is no int8`:                       {"small": 128},
		`large: "-1" is no uint64`:                      {"large": -1},
		`flag: "maybe" is no bool`:                      {"flag": "maybe"},
		"name: a length of 5 is over the bound of 4":    {"name": "seven"},
		"bytes: a length of 3 is over the bound of 2":   {"bytes": []byte{1, 2, 3}},
		"pair: it must have 2 items, not 0":             {"pair": []any{}},
		"words: it must be a list":                      {"words": "a"},
		"name: it must be a single string":              {"name": []any{"a"}},
		"none: it must hold the fields of a/msg/None":   {"none": 1},
	} {
		if _, err := EncodeFields(everyField(t), fields); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzDecodeFields(f *testing.F) {
	definition := everyField(f)
	seed, _ := EncodeFields(definition, nil)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := DecodeFields(data, definition)
		if decoded, _ := AppendJSON(nil, data, definition); (err == nil) != (len(decoded) > 0) {
			t.Errorf("as fields: %v; as JSON: %q", err, decoded)
		}
	})
}
