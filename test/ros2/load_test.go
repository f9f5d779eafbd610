//go:build ros2

package ros2

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// `ros2 param load` is a thin shell around rclpy's loader, which reads no key
// like /**/decision on Kilted. So what can change in a run must stand under /**.
func TestParamLoadTakesTheShippedFiles(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("../../config/*.yaml")
	require.NoError(t, err)
	p := newProbe(t)
	p.Start(rostest.Binary(t), "run", "decision", "--ros-args", "-r", "__ns:=/left")
	loaded := p.Python("testdata/load_parameters.py", slices.Concat([]string{"/left/decision"}, files)...).Wait()

	changes := 0
	for _, file := range files {
		overrides, err := rosargs.ReadFile(file)
		require.NoError(t, err)
		for _, given := range overrides {
			request := &rosmsgs.DescribeParametersRequest{Names: []string{given.Name}}
			descriptor := call[rosmsgs.DescribeParametersResponse](p, "left/decision/describe_parameters", request).Descriptors[0]
			if descriptor.Type == rosmsgs.ParameterTypeParameterNotSet || descriptor.ReadOnly {
				continue
			}
			changes++
			if !strings.Contains(loaded, file+" sets "+given.Name+"\n") {
				t.Errorf("%s was not set from %s", given.Name, file)
			}
		}
	}
	if changes == 0 {
		t.Error("no file has a value that can change")
	}
}
