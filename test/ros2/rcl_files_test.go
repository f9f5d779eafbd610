//go:build ros2

package ros2

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// An rclpy node says what rcl makes of each file.
func TestParameterFilesMeanWhatTheyMeanToRCL(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/parameter_files.txtar")
	require.NoError(t, err)
	var files []string
	for _, file := range archive.Files {
		files = append(files, filepath.Join(t.TempDir(), file.Name))
		require.NoError(t, os.WriteFile(files[len(files)-1], file.Data, 0o600))
	}
	output := rostest.NewDomain(t).Python("testdata/read_parameters.py", files...).Wait()
	lines := slices.Collect(strings.Lines(output))
	if len(lines) != len(files) {
		t.Fatalf("%d files gave:\n%s", len(files), output)
	}
	for i, file := range files {
		var want map[string]any
		require.NoError(t, json.Unmarshal([]byte(lines[i]), &want))
		overrides, err := rosargs.ReadFile(file)
		got := map[string]any{}
		for _, given := range overrides {
			if given.Addresses("/left/motor") {
				got[given.Name] = typed(given.Value)
			}
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", filepath.Base(file), err, diff)
		}
	}
}

// typed writes a value as read_parameters.py does.
func typed(value rosargs.Value) any {
	switch data := value.Data.(type) {
	case []rosargs.Value:
		var items []any
		for _, item := range data {
			items = append(items, typed(item))
		}
		return items
	case int64:
		return fmt.Sprint("integer ", data)
	default:
		return data
	}
}
