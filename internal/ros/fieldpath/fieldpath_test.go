package fieldpath_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

type shelf struct {
	Level float32
	Codes [2]uint8
	Boxes []box
}

type box struct {
	Name  string
	Sizes []int16
}

func (*shelf) ROSType() string { return "shop/msg/Shelf" }

func sample(t testing.TB) (*rosidl.Message, []byte) {
	definition, err := rosidl.Definitions{
		"shop/msg/Shelf": "float32 level\nuint8[2] codes\nBox[] boxes",
		"shop/msg/Box":   "string name\nint16[] sizes",
	}.Resolve("shop/msg/Shelf")
	if err != nil {
		t.Fatal(err)
	}
	data, err := cdr.Append(nil, &shelf{0.5, [2]uint8{7, 8}, []box{{"tea", []int16{1, -2}}, {"air", nil}, {"jam", []int16{3}}}})
	if err != nil {
		t.Fatal(err)
	}
	return definition, data
}

func TestValues(t *testing.T) {
	definition, data := sample(t)
	message, err := cdr.DecodeFields(data, definition)
	require.NoError(t, err)
	for text, want := range map[string]string{
		"level":            "[{0.5 []}]",
		"codes[]":          "[{7 [0]} {8 [1]}]",
		"codes[1]":         "[{8 []}]",
		"boxes[].name":     "[{tea [0]} {air [1]} {jam [2]}]",
		"boxes[].sizes[]":  "[{1 [0 0]} {-2 [0 1]} {3 [2 0]}]",
		"boxes[].sizes[0]": "[{1 [0]} {3 [2]}]",
		"boxes[3].name":    "[]",
	} {
		path, err := fieldpath.Parse(text, definition)
		if got := fmt.Sprint(path.Values(message)); got != want || err != nil {
			t.Errorf("%s gives %s and %v, not %s", text, got, err, want)
		}
	}
}

func TestAWrongPathIsRefusedWithWhatExists(t *testing.T) {
	definition, _ := sample(t)
	for text, says := range map[string]string{
		"boxes[].nam":   `did you mean "name"?); shop/msg/Box has name, sizes[]`,
		"weight":        "shop/msg/Shelf has level, codes[], boxes[]",
		"":              "shop/msg/Shelf has level",
		"boxes[*].name": "is not of the form",
		"boxes.name":    "write boxes[] for each",
		"level[]":       "level is not an array",
		"level.value":   "level is a float32",
		"codes[2]":      "at most 2 elements",
	} {
		if _, err := fieldpath.Parse(text, definition); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func FuzzPathsAndMessages(f *testing.F) {
	definition, data := sample(f)
	f.Add("boxes[].sizes[]", data)
	f.Add("codes[1]", data)
	f.Fuzz(func(t *testing.T, text string, data []byte) {
		path, _ := fieldpath.Parse(text, definition)
		message, _ := cdr.DecodeFields(data, definition)
		for _, value := range path.Values(message) {
			if len(value.Indices) != path.Depth() {
				t.Errorf("%s has the depth %d, but gives %v", path, path.Depth(), value)
			}
		}
	})
}
