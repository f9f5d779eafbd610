package node_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
)

// check sets two nodes up with the same arguments. A third kind, seeker, does not run.
func check(t *testing.T, partial bool, rosArgs ...string) (string, error) {
	seeker := node.Definition{Name: "seeker", Setup: func(n *node.Node) error {
		node.Declare(n, node.Param[string]{Name: "seek", Description: "One letter from seed."})
		return errors.New("it cannot run on its defaults")
	}}
	var log strings.Builder
	host := node.Host{Transport: bus.New(), Console: node.NewConsole(io.Discard, &log, false), Partial: partial, Elsewhere: []node.Definition{seeker}}
	err := host.Check(nodetest.Member(t, tunable, rosArgs...), nodetest.Member(t, echo, rosArgs...))
	return log.String(), err
}

func expectOneLine(t *testing.T, log string, err error, level, text string) {
	t.Helper()
	if err != nil || strings.Count(log, "\n") != 1 || !strings.HasPrefix(log, "["+level+"]") || !strings.Contains(log, text) {
		t.Errorf("got %v and the log %q, want one %s with %s", err, log, level, text)
	}
}

func TestAValueForEveryNodeStopsNone(t *testing.T) {
	for partial, level := range map[bool]string{false: "WARN", true: "INFO"} {
		log, err := check(t, partial, inFile(t, "/**: {ros__parameters: {prefx: a, seed: 2}}")...)
		expectOneLine(t, log, err, "WARN", `p.yaml:1: no node here has a parameter "prefx"; did you mean "prefix"?`)
		log, err = check(t, partial, "-p", "sede:=1")
		expectOneLine(t, log, err, "WARN", `-p sede:=1: no node here has a parameter "sede"; did you mean "seed"?`)
		log, err = check(t, partial, inFile(t, "/**: {ros__parameters: {robot_name: a, map: $(var m), zones: [{x: 1}]}}")...)
		expectOneLine(t, log, err, level, "p.yaml:1: not used, as no node here has such a parameter: map, robot_name, zones")
	}
}

func TestAnotherKindsParameterIsNoSlip(t *testing.T) {
	if log, err := check(t, true, inFile(t, "/**: {ros__parameters: {seed: 2, prefix: a, seek: a}}")...); err != nil || log != "" {
		t.Errorf("got %v, %q", err, log)
	}
}

func TestASlipThatNamesItsNodeStopsIt(t *testing.T) {
	for value, want := range map[string]string{
		"sede: 1":          `"sede"; did you mean "seed"?`,
		"prefix: a":        `"prefix"; echo has`,
		"seek: a":          `"seek"; seeker has`,
		"layer.colours: 1": `"layer.colours"; expected one of`,
		"layer: 1":         `"layer"; expected one of`,
		"share.value: 1":   `"share.value"; expected one of`,
	} {
		_, err := check(t, false, inFile(t, "/**/tunable: {ros__parameters: {"+value+"}}")...)
		assert.ErrorContains(t, err, "p.yaml:1: tunable has no parameter "+want)
	}
	if _, err := check(t, false, "-p", "tunable:sede:=1"); !usage.Is(err) {
		t.Errorf("on the command line: %v", err)
	}
}

func TestOtherNodesUsualParametersGetAWarning(t *testing.T) {
	log, err := check(t, true, inFile(t, "tunable: {ros__parameters: {qos_overrides: {/out: {publisher: {depth: 9}}}, robot_name: a}}")...)
	expectOneLine(t, log, err, "WARN", "p.yaml:1: not used, as tunable has no such parameter: qos_overrides./out.publisher.depth, robot_name")
}

func TestOnlyTheNodeThatTakesAValueMindsItsTrouble(t *testing.T) {
	if log, err := check(t, true, inFile(t, "amcl: {ros__parameters: {word: $(var map), goal: “OK”}}")...); err != nil || log != "" {
		t.Errorf("got %v, %q", err, log)
	}
	_, err := check(t, true, inFile(t, "tunable: {ros__parameters: {word: $(var map)}}")...)
	assert.ErrorContains(t, err, "p.yaml:1: parameter files have no substitutions")
	log, err := check(t, true, inFile(t, "tunable: {ros__parameters: {goal: “OK”}}")...)
	expectOneLine(t, log, err, "WARN", "p.yaml:1: “OK” has typographic quotes")
}
