package fieldpath_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

func TestComparisonsTakeTheConstantsOnTheirWay(t *testing.T) {
	definition, err := rosidl.Definitions{
		"a/msg/Reply":  "int8 BUSY=9\nResult result\nstring text",
		"a/msg/Result": "int8 SUCCESS=0\nint8 BLOCKED=2\nint8 BUSY=2\nint8 status",
	}.Resolve("a/Reply")
	require.NoError(t, err)
	message := map[string]any{"result": map[string]any{"status": int64(2)}, "text": "salt and text == pepper"}
	for text, want := range map[string]bool{
		"result.status == BLOCKED":                                true,
		"result.status == SUCCESS":                                false,
		"result.status == BUSY":                                   false, // the outer message's
		"result.status > SUCCESS and result.status < BUSY":        true,
		"result.status > SUCCESS and result.status < BLOCKED":     false,
		"text == 'salt and text == pepper' and result.status > 1": true,
		"text != salt and pepper":                                 true,
	} {
		test, err := fieldpath.ParseTest(text, fieldpath.In(definition))
		require.NoError(t, err, text)
		require.Equal(t, want, test.Holds(message), text)
	}
}
