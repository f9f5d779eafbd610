//go:build ros2

package ros2

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/msgs"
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

// The goal holds nowhere, so each step is put to the planner, and the signal falls anywhere in that.
func TestPlanningSurvivesSIGKILLOfEitherNode(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	choices := listen[msgs.Choice](p, protocol.Choice)
	parameters := map[string][]string{"decision": {"goal:=Nowhere", "exploration_share:=0"}, "gridworld": {"rate:=20"}}
	started := processes{}
	for _, name := range five {
		started[name] = p.Start(rostest.Binary(t), runArguments(name, parameters[name]...)...)
	}
	choices.await(10)
	for _, victim := range []string{"semantic_memory", "decision"} {
		started[victim].Kill()
		started[victim] = p.Start(rostest.Binary(t), runArguments(victim, parameters[victim]...)...)
		choices.await(len(choices.messages) + 40)
	}
	started.stop()
	for _, choice := range choices.messages {
		require.Equal(t, "exploration", choice.Mode, "step %d was chosen without the goal", choice.Step)
	}
}
