//go:build ros2

package ros2

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// The searches here go through the service choose, which may not be discovered at first.
func TestAGoalAndCuriosityGiveTheSameMemoryOnBothTransports(t *testing.T) {
	t.Parallel()
	domain := rostest.NewDomain(t)
	curious := writeFile(t, "/**/decision:\n  ros__parameters:\n    curiosity: true\n")
	launch := func(transport, file string, arguments ...string) (log, memory string) {
		launcher := domain.Start(rostest.Binary(t), append([]string{
			"launch", "--transport", transport, steps(150), "plasticity:=evidence", "params_file:=" + curious, "memory:=" + file,
		}, arguments...)...)
		launcher.Wait()
		saved, err := memoryfile.Read(file)
		require.NoError(t, err)
		data, err := saved.MarshalBinary()
		require.NoError(t, err)
		return launcher.Stderr(), string(data)
	}
	memories := map[string]bool{}
	for _, transport := range []string{"embedded", "ros2"} {
		file := filepath.Join(t.TempDir(), "agent.snn")
		launch("embedded", file)
		log, memory := launch(transport, file, "goal:=#24")
		if !regexp.MustCompile(`(?s)found a way.*reached the goal`).MatchString(log) || strings.Contains(log, "ERROR") {
			t.Errorf("on the %s transport the log is:\n%s", transport, log)
		}
		memories[memory] = true
	}
	if len(memories) != 1 {
		t.Error("the memories differ")
	}
}
