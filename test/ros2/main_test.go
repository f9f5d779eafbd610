//go:build ros2

// Package ros2 runs the nodes as ROS 2 processes, as their users do.
package ros2

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestMain(m *testing.M) { rostest.Main(m) }

var five = []string{"gridworld", "perception", "semantic_memory", "decision", "motor"}

// story is the parameters of every run, unless a test adds to them.
var story = map[string][]string{
	"gridworld":       {"-p", "seed:=7", "-p", "steps:=0"},
	"semantic_memory": {"-p", "seed:=7"},
	"decision":        {"-p", "seed:=7"},
}

// runArguments is the command line of a node, with parameters as NAME:=VALUE.
func runArguments(name string, parameters ...string) []string {
	arguments := append([]string{"run", name, "--json", "--ros-args"}, story[name]...)
	for _, parameter := range parameters {
		arguments = append(arguments, "-p", parameter)
	}
	return arguments
}

// processes holds running nodes by name.
type processes map[string]*rostest.Process

// startNodes starts nodes at once. The parameters are gridworld's.
func startNodes(domain *rostest.Domain, binary string, names []string, parameters ...string) processes {
	started := processes{}
	for _, name := range names {
		if name == "gridworld" {
			started[name] = domain.Start(binary, runArguments(name, parameters...)...)
		} else {
			started[name] = domain.Start(binary, runArguments(name)...)
		}
	}
	return started
}

// stop interrupts all the nodes, which must end well.
func (p processes) stop() {
	for _, process := range p {
		process.Interrupt()
	}
	for _, process := range p {
		process.Wait()
	}
}

func steps(count int) string { return fmt.Sprint("steps:=", count) }

// reportedSteps reads the summary of gridworld or semantic_memory.
func reportedSteps(t testing.TB, output string) int {
	t.Helper()
	var report struct{ Result struct{ Steps int } }
	require.NoError(t, json.Unmarshal([]byte(output), &report))
	return report.Result.Steps
}

// embeddedTrace is the story's first steps on the embedded bus.
func embeddedTrace(t testing.TB, count int) (trace []*msgs.Experience) {
	t.Helper()
	graph := nodetest.New(t)
	experiences := nodetest.Listen[msgs.Experience](graph, protocol.Experience)
	definitions := map[string]node.Definition{}
	for _, definition := range nodes.All() {
		definitions[definition.Name] = definition
	}
	for _, name := range five {
		arguments := story[name]
		if name == "gridworld" {
			arguments = slices.Concat(arguments, []string{"-p", steps(count)})
		}
		graph.Start(definitions[name], arguments...)
	}
	for range count {
		trace = append(trace, experiences.Next())
	}
	return trace
}

// checkSameTrace compares every step's situation, move, outcome and prediction, bit for bit.
func checkSameTrace(t testing.TB, want, got []*msgs.Experience) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("the trace has %d steps, want %d", len(got), len(want))
	}
	for i := range want {
		if diff := cmp.Diff(want[i], got[i], cmpopts.EquateEmpty(), cmpopts.IgnoreFields(msgs.Experience{}, "Header", "Run")); diff != "" {
			t.Fatalf("step %d is not as on the embedded bus:\n%s", i+1, diff)
		}
	}
}
