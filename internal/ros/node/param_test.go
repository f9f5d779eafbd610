package node_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

func ignore[T any](T) {}

var tunable = define("tunable", func(n *node.Node) {
	node.Declare(n, node.Param[int]{Name: "seed", Default: 1, Range: node.AtLeast(0)})
	node.Declare(n, node.Param[int]{Name: "layer.size", Default: 100, OnChange: ignore[int], Check: func(size int) error {
		if size%2 != 0 {
			return errors.New("must be even")
		}
		return nil
	}})
	node.Declare(n, node.Param[float64]{Name: "share", Default: 0.5, Description: "How much.", Range: node.Between(0, 1), OnChange: ignore[float64]})
	node.Declare(n, node.Param[string]{Name: "rule", Default: "paper", OneOf: []string{"paper", "evidence"}})
	node.Declare(n, node.Param[string]{Name: "word"})
	node.Declare(n, node.Param[[]string]{Name: "goal", Default: []string{"OK"}, OnChange: ignore[[]string]})
	node.Declare(n, node.Param[[]float64]{Name: "layer.gain.each", Range: node.Between(0, 9)})
})

// inFile makes p.yaml in a new working directory, and returns the arguments that name it.
func inFile(t *testing.T, text string) []string {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("p.yaml", []byte(text), 0o600))
	return []string{"--params-file", "p.yaml"}
}

func expectValues(t *testing.T, g *nodetest.Graph, nodeName string, want ...rosmsgs.Parameter) {
	t.Helper()
	for _, parameter := range want {
		var response rosmsgs.GetParametersResponse
		g.Call(nodeName+"/get_parameters", &rosmsgs.GetParametersRequest{Names: []string{parameter.Name}}, &response)
		if diff := cmp.Diff(parameter.Value, response.Values[0], cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%s:\n%s", parameter.Name, diff)
		}
	}
}

func TestValuesAreTakenAsMeant(t *testing.T) {
	for text, want := range map[string]rosmsgs.Parameter{
		"share: 1":                  node.Parameter("share", 1.0),
		"goal: []":                  node.Parameter("goal", []string{}),
		"goal: ''":                  node.Parameter("goal", []string{}),
		"goal: Sound":               node.Parameter("goal", []string{"Sound"}),
		`goal: ["N", '#12', 北]`:     node.Parameter("goal", []string{"N", "#12", "北"}),
		"word: 'off'":               node.Parameter("word", "off"),
		"layer.gain.each: [1, 2.5]": node.Parameter("layer.gain.each", []float64{1, 2.5}),
		"seed: unset":               node.Parameter("seed", 1),
	} {
		for _, args := range [][]string{inFile(t, "tunable:\n ros__parameters:\n  "+text), {"-p", strings.Replace(text, ": ", ":=", 1)}} {
			g := nodetest.New(t)
			g.Start(tunable, args...)
			expectValues(t, g, "tunable", want)
		}
	}
}

func TestBadValuesAreBlamedOnTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"seed: 1.5":                  `parameter "seed": must be a whole number, not 1.5`,
		"seed: '1'":                  `parameter "seed": must be a whole number, not the text "1"`,
		"seed: -1":                   `parameter "seed": must be at least 0, not -1`,
		"seed: 99999999999999999999": `parameter "seed": 99999999999999999999 is too large`,
		"share: 1.01":                `parameter "share": must be from 0 to 1, not 1.01`,
		"share: .nan":                `parameter "share": must be a number, not .nan`,
		"share: [1]":                 `parameter "share": must be a number, not a list`,
		"use_sim_time: 1":            `parameter "use_sim_time": must be true or false, not 1`,
		"word: y":                    `parameter "word": must be text, but ROS 2 reads y as a boolean; quote it`,
		"word: off":                  `parameter "word": must be text, but ROS 2 reads off as a boolean; quote it`,
		"word: 12":                   `parameter "word": must be text, but ROS 2 reads 12 as a number; quote it`,
		"goal: [NE, N]":              `parameter "goal": item 2: must be text, but ROS 2 reads N as a boolean; quote it`,
		"rule: papr":                 `parameter "rule": "papr" is not a choice; did you mean "paper"?`,
		"layer.size: 3":              `parameter "layer.size": must be even`,
	} {
		err := nodetest.New(t).Refusal(tunable, inFile(t, "tunable:\n ros__parameters:\n  "+text)...)
		assert.ErrorContains(t, err, "p.yaml:3: "+want)
		flag := strings.Replace(text, ": ", ":=", 1)
		flagErr := nodetest.New(t).Refusal(tunable, "-p", flag)
		assert.ErrorContains(t, flagErr, "-p "+flag+": "+want)
		if usage.Is(err) || !usage.Is(flagErr) {
			t.Errorf("%s: only the flag is wrong usage", text)
		}
	}
}

func TestTheLastValueWins(t *testing.T) {
	file := inFile(t, `
/left/tunable: {ros__parameters: {seed: 2, word: exact, share: 0.1}}
/**:           {ros__parameters: {seed: 3, layer.size: 4}}
/**/tunable:   {ros__parameters: {layer.size: 6}}
tunable:       {ros__parameters: {word: elsewhere}}
`)
	g := nodetest.New(t)
	g.Start(tunable, slices.Concat([]string{"-p", "word:=early"}, file, strings.Fields("-p share:=0.2 -p seed:=unset -r __ns:=/left"))...)
	expectValues(t, g, "left/tunable",
		node.Parameter("seed", 3), node.Parameter("layer.size", 6), node.Parameter("word", "exact"), node.Parameter("share", 0.2))
}

func TestNamesBuiltAtRunTime(t *testing.T) {
	file := inFile(t, `eye:
  ros__parameters:
    sources:
      rear: {topic: b}
      front:
        topic: a
`)
	err := nodetest.New(t).Refusal(node.Definition{Name: "eye", Setup: func(n *node.Node) error {
		var topics []string
		for _, source := range n.GivenUnder("sources") {
			topics = append(topics, node.Declare(n, node.Param[string]{Name: "sources." + source + ".topic"}))
		}
		if !slices.Equal(topics, []string{"b", "a"}) || !n.Given("sources.rear.topic") || n.Given("use_sim_time") {
			t.Errorf("got %q", topics)
		}
		return n.Blame("sources.front", errors.New("needs a type"))
	}}, file...)
	assert.ErrorContains(t, err, `eye: p.yaml:6: parameter "sources.front": needs a type`)
}

func TestSettingParameters(t *testing.T) {
	g := nodetest.New(t)
	events := nodetest.Listen[rosmsgs.ParameterEvent](g, "/parameter_events")
	g.Start(tunable)
	if first := events.Next(); first.Node != "/tunable" || len(first.NewParameters) != 8 {
		t.Errorf("the first event is %+v", first)
	}
	assert.ErrorContains(t, nodetest.Set(g, "tunable", "seed", 2), "read-only")
	expectValues(t, g, "tunable", node.Parameter("seed", 1))
	assert.ErrorContains(t, nodetest.Set(g, "tunable", "shar", 2), `did you mean "share"?`)
	assert.ErrorContains(t, nodetest.Set(g, "tunable", "layer.size", 2.0), "must be a whole number, not 2.0")

	// `ros2 param set` sends 1 as an integer, and [] as a list of booleans.
	empty := rosmsgs.Parameter{Name: "goal", Value: rosmsgs.ParameterValue{Type: rosmsgs.ParameterTypeParameterBoolArray}}
	changes := []rosmsgs.Parameter{node.Parameter("share", 1), empty, node.Parameter("layer.size", 3), {Name: "share"}}
	var atomic rosmsgs.SetParametersAtomicallyResponse
	g.Call("tunable/set_parameters_atomically", &rosmsgs.SetParametersAtomicallyRequest{Parameters: changes}, &atomic)
	if atomic.Result.Successful || len(events.Drain()) != 0 {
		t.Errorf("got %+v", atomic)
	}
	expectValues(t, g, "tunable", node.Parameter("share", 0.5))

	var each rosmsgs.SetParametersResponse
	g.Call("tunable/set_parameters", &rosmsgs.SetParametersRequest{Parameters: changes}, &each)
	want := []rosmsgs.SetParametersResult{
		{Successful: true},
		{Successful: true},
		{Reason: `parameter "layer.size": must be even`},
		{Reason: `parameter "share": a parameter cannot be deleted`},
	}
	if diff := cmp.Diff(want, each.Results); diff != "" {
		t.Error(diff)
	}
	expectValues(t, g, "tunable", node.Parameter("share", 1.0), node.Parameter("goal", []string{}), node.Parameter("layer.size", 100))
	if diff := cmp.Diff([]rosmsgs.Parameter{node.Parameter("share", 1.0)}, events.Next().ChangedParameters); diff != "" {
		t.Error(diff)
	}
}

// `ros2 param load` sets every value of a file.
func TestAReadOnlyParameterTakesTheValueThatItHas(t *testing.T) {
	g := nodetest.New(t)
	g.Start(tunable, "-p", "seed:=7", "-p", "layer.gain.each:=[1, 2]")
	if err := errors.Join(nodetest.Set(g, "tunable", "seed", 7), nodetest.Set(g, "tunable", "layer.gain.each", []int{1, 2})); err != nil {
		t.Error(err)
	}
	assert.ErrorContains(t, nodetest.Set(g, "tunable", "layer.gain.each", []int{1, 3}), "read-only")
}

func TestListingAndDescribingParameters(t *testing.T) {
	g := nodetest.New(t)
	g.Start(tunable)
	for want, request := range map[string]*rosmsgs.ListParametersRequest{
		"goal layer.gain.each layer.size rule seed share use_sim_time word | layer.gain layer": {},
		"goal rule seed share use_sim_time word | ":                                            {Depth: 1},
		"layer.size seed | layer":                                                              {Prefixes: []string{"layer", "seed", "s"}, Depth: 1},
	} {
		var response rosmsgs.ListParametersResponse
		g.Call("tunable/list_parameters", request, &response)
		if got := strings.Join(response.Result.Names, " ") + " | " + strings.Join(response.Result.Prefixes, " "); got != want {
			t.Errorf("%+v: got %s", request, got)
		}
	}
	names := []string{"share", "nothing", "seed"}
	var described rosmsgs.DescribeParametersResponse
	g.Call("tunable/describe_parameters", &rosmsgs.DescribeParametersRequest{Names: names}, &described)
	want := []rosmsgs.ParameterDescriptor{
		{Name: "share", Type: 3, Description: "How much.", FloatingPointRange: []rosmsgs.FloatingPointRange{{ToValue: 1}}},
		{Name: "nothing"},
		{Name: "seed", Type: 2, ReadOnly: true, IntegerRange: []rosmsgs.IntegerRange{{ToValue: 1<<63 - 1, Step: 1}}},
	}
	if diff := cmp.Diff(want, described.Descriptors); diff != "" {
		t.Error(diff)
	}
	var types rosmsgs.GetParameterTypesResponse
	g.Call("tunable/get_parameter_types", &rosmsgs.GetParameterTypesRequest{Names: names}, &types)
	if !slices.Equal(types.Types, []uint8{3, 0, 2}) {
		t.Errorf("got the types %v", types.Types)
	}
}

func TestABusyNodeStillAnswers(t *testing.T) {
	g := nodetest.New(t)
	g.Start(define("busy", func(n *node.Node) {
		out := node.Advertise[*rosmsgs.Bool](n, "self", node.QoS{})
		node.Subscribe(n, "self", node.QoS{Depth: 1}, out.Publish)
		var again func()
		again = func() { n.Post(again) }
		again()
		n.Every(0, func() { out.Publish(&rosmsgs.Bool{}) })
	}))
	expectValues(t, g, "busy", node.Parameter("use_sim_time", false))
}
