package params

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Fields that are accepted can be read back, and a condition that is accepted can be tried on them.
func FuzzFieldsAndCondition(f *testing.F) {
	definition, err := rosidl.Definitions{
		"a/msg/A": "int8 LOW=-1\nbool ok\nint8 code\nuint64 count\nfloat32[<=2] levels [0.1]\nstring text\nuint8[] bytes\nB[] parts",
		"a/msg/B": "float64 x",
	}.Resolve("a/A")
	require.NoError(f, err)
	f.Add("{ok: true, code: -1}", "code == LOW")
	f.Add("{parts: [{x: 1}, {}], bytes: [1]}", "parts[].x > 0.5")
	f.Add("{text: a, bytes: [7]}", "bytes[0] != 7")
	f.Fuzz(func(t *testing.T, text, comparison string) {
		doc, err := yamlfile.Parse("fields", []byte(text))
		if err != nil {
			return
		}
		fields, _ := readYAML(doc.Root()).(cdr.Fields)
		data, err := cdr.EncodeFields(definition, fields)
		if err != nil {
			return
		}
		decoded, err := cdr.DecodeFields(data, definition)
		require.NoError(t, err)
		if test, err := fieldpath.ParseTest(comparison, fieldpath.In(definition)); err == nil {
			test.Holds(decoded)
		}
	})
}
