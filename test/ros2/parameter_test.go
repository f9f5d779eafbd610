//go:build ros2

package ros2

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func writeFile(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "parameters.yaml")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// checkParameters compares the types too.
func (p *probe) checkParameters(nodeName string, parameters ...rosmsgs.Parameter) {
	p.t.Helper()
	for _, want := range parameters {
		got := call[rosmsgs.GetParametersResponse](p, nodeName+"/get_parameters", &rosmsgs.GetParametersRequest{Names: []string{want.Name}})
		if diff := cmp.Diff([]rosmsgs.ParameterValue{want.Value}, got.Values, cmpopts.EquateEmpty()); diff != "" {
			p.t.Errorf("%s of %s:\n%s", want.Name, nodeName, diff)
		}
	}
}

func (p *probe) set(nodeName string, parameter rosmsgs.Parameter) rosmsgs.SetParametersResult {
	p.t.Helper()
	request := &rosmsgs.SetParametersRequest{Parameters: []rosmsgs.Parameter{parameter}}
	return call[rosmsgs.SetParametersResponse](p, nodeName+"/set_parameters", request).Results[0]
}

func TestValuesTakeTheDeclaredType(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	file := writeFile(t, "decision:\n  ros__parameters:\n    exploration_share: 1\n    avoid: []\n    seek: ['y', 'N', 'on', 'off']\n")
	p.Start(rostest.Binary(t), "run", "decision", "--ros-args", "--params-file", file)
	p.Start(rostest.Binary(t), "run", "gridworld", "--ros-args", "-p", "rate:=1", "-p", "seek:='on'")

	p.checkParameters("decision", node.Parameter("exploration_share", 1.0),
		node.Parameter("avoid", []string{}), node.Parameter("seek", []string{"y", "N", "on", "off"}))
	p.checkParameters("gridworld", node.Parameter("rate", 1.0), node.Parameter("seek", []string{"on"}))
	p.set("gridworld", node.Parameter("rate", 2))
	p.checkParameters("gridworld", node.Parameter("rate", 2.0))
	if result := p.set("decision", node.Parameter("search_limit", 1.5)); result.Successful || !strings.Contains(result.Reason, "search_limit") {
		t.Errorf("1.5 for an integer: %+v", result)
	}
}

func TestLaunchArgumentStaysText(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	command := p.Command(rostest.Binary(t), "launch", "--transport=ros2", "rate:=1", "memory:=off", "goal:=N")
	command.Dir = t.TempDir()
	launcher := rostest.Start(t, command)
	p.checkParameters("semantic_memory", node.Parameter("memory", "off"))
	p.checkParameters("decision", node.Parameter("goal", []string{"N"}))
	launcher.Stop()
}

func TestWrongValueIsRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	domain := rostest.NewDomain(t)
	for parameter, want := range map[string]string{
		"world:=y": "quote it", "world:=N": "quote it", "world:=on": "quote it", "world:=off": "quote it",
		"steps:=1.5": "whole number",
	} {
		name, _, _ := strings.Cut(parameter, ":=")
		process := domain.Start(rostest.Binary(t), "run", "gridworld", "--ros-args", "-p", parameter)
		if code, text := process.ExitCode(), process.Stderr(); code != 2 || !strings.Contains(text, name) || !strings.Contains(text, want) {
			t.Errorf("%s: exit status %d, %s", parameter, code, text)
		}
	}
}

func TestLastValueThatAddressesTheNodeWins(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	file := writeFile(t, `
/**:
  ros__parameters: {seed: 1, steps: 1, rate: 1.0}
/left/world:
  ros__parameters: {steps: 2, rate: 2.0}
/right/world:
  ros__parameters: {seed: 9}
`)
	p.Start(rostest.Binary(t), "run", "gridworld", "--ros-args", "-r", "__ns:=/left", "-r", "__node:=world",
		"-p", "seed:=0", "--params-file", file, "--ros-args", "-p", "rate:=3.0", "-r", "detections:=seen", "--ros-args")
	p.checkParameters("left/world", node.Parameter("seed", 1), node.Parameter("steps", 2), node.Parameter("rate", 3.0))
	p.Until("the remapped topic", func() bool {
		publishers, err := p.Port.Publishers("/left/seen")
		require.NoError(t, err)
		return len(publishers) == 1 && publishers[0].Node == "/left/world"
	})
}

func TestParameterServicesAnswerWhileBusyAndTimeStandsStill(t *testing.T) {
	const limit = 2 * time.Second
	p := newProbe(t)
	loop, started := p.follow(), processes{}
	for _, name := range five {
		started[name] = p.Start(rostest.Binary(t), runArguments(name, "use_sim_time:=true")...)
	}
	loop.await(2)

	names, changes := []string{"use_sim_time"}, []rosmsgs.Parameter{node.Parameter("use_sim_time", true)}
	askAllSix := func(name string) {
		call[rosmsgs.ListParametersResponse](p, name+"/list_parameters", &rosmsgs.ListParametersRequest{})
		call[rosmsgs.GetParametersResponse](p, name+"/get_parameters", &rosmsgs.GetParametersRequest{Names: names})
		call[rosmsgs.GetParameterTypesResponse](p, name+"/get_parameter_types", &rosmsgs.GetParameterTypesRequest{Names: names})
		call[rosmsgs.DescribeParametersResponse](p, name+"/describe_parameters", &rosmsgs.DescribeParametersRequest{Names: names})
		call[rosmsgs.SetParametersResponse](p, name+"/set_parameters", &rosmsgs.SetParametersRequest{Parameters: changes})
		call[rosmsgs.SetParametersAtomicallyResponse](p, name+"/set_parameters_atomically", &rosmsgs.SetParametersAtomicallyRequest{Parameters: changes})
	}
	for _, name := range five {
		askAllSix(name) // the first calls include the discovery of the probe's clients
		start := time.Now()
		askAllSix(name)
		if took := time.Since(start); took > limit {
			t.Errorf("%s took %v", name, took)
		}
	}
	loop.await(loop.step + 2)
	started.stop()
}
