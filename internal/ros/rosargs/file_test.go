package rosargs_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

func TestWordsAreTypedAsInROS2(t *testing.T) {
	for word, want := range map[string][2]any{ // by rcl, and by Python
		"N":     {false, "N"},
		"y":     {true, "y"},
		"NE":    {"NE", "NE"},
		"Off":   {false, false},
		"oFF":   {"oFF", "oFF"},
		"-12":   {int64(-12), int64(-12)},
		"010":   {int64(8), int64(8)},
		"08":    {8.0, "08"},
		"0x1F":  {int64(31), int64(31)},
		"1_000": {"1_000", int64(1000)},
		"1.0":   {1.0, 1.0},
		"1e-3":  {0.001, "1e-3"},
		"1.e-3": {0.001, 0.001},
		"-.inf": {math.Inf(-1), math.Inf(-1)},
		"0,5":   {"0,5", "0,5"},
	} {
		if got := [2]any{rosargs.AsRCL(word).Data, rosargs.AsPython(word).Data}; got != want {
			t.Errorf("%s: got %#v, want %#v", word, got, want)
		}
	}
}

func summarize(overrides []rosargs.Override) (lines []string) {
	for _, o := range overrides {
		lines = append(lines, fmt.Sprintf("%s %s %s=%s", o.Origin, o.Key, o.Name, o.Value.YAML()))
	}
	return lines
}

const sample = `/**:
  ros__parameters:
    seed: 1
left:
  motor:
    ros__parameters:
      moves: {north: ["N", 北], none: []}
      base.speed: 0.5
      word: !!str on
`

func TestParseFile(t *testing.T) {
	overrides, err := rosargs.ParseFile("p.yaml", []byte(sample))
	require.NoError(t, err)
	want := []string{
		`p.yaml:3 /** seed=1`,
		`p.yaml:7 /left/motor moves.north=["N", "北"]`,
		`p.yaml:7 /left/motor moves.none=[]`,
		`p.yaml:8 /left/motor base.speed=5e-01`,
		`p.yaml:9 /left/motor word="on"`,
	}
	if diff := cmp.Diff(want, summarize(overrides)); diff != "" {
		t.Error(diff)
	}
}

func TestTextFromROS2LaunchStaysText(t *testing.T) {
	overrides, err := rosargs.ParseFile("/tmp/launch_params_x1", []byte("/motor:\n  ros__parameters:\n    goal: N\n"))
	if err != nil || overrides[0].Value.Data != "N" {
		t.Errorf("got %v, %v", overrides, err)
	}
}

// `ros2 launch` writes a list as a Python tuple.
func TestListsFromROS2Launch(t *testing.T) {
	overrides, err := rosargs.ParseFile("/tmp/launch_params_x1", []byte("/motor:\n  ros__parameters:\n    goal: !!python/tuple\n    - OK\n    - N\n"))
	if err != nil || overrides[0].Value.YAML() != `["OK", "N"]` {
		t.Errorf("got %v, %v", overrides, err)
	}
}

var badFiles = map[string]string{
	"seed: 1":                                        `p.yaml:1: "seed" needs a node's name above it`,
	"ros__parameters:\n  seed: 1":                    `p.yaml:1: "ros__parameters" needs a node's name`,
	"motor:\n  seed: 1":                              `p.yaml:2: the parameter "seed" must be indented under`,
	"motor:\n  ros_parameters:\n    seed: 1":         `p.yaml:2: unknown key "ros_parameters"; did you mean "ros__parameters"`,
	"motor:\n  ros__parameters:\n  seed: 1":          `p.yaml:2: "ros__parameters" has no value`,
	"motor:\n\tros__parameters: {}":                  `p.yaml:2: this line is indented with a tab`,
	"mo*:\n  ros__parameters: {}":                    `p.yaml:1: "/mo*" names no node`,
	"m:\n  ros__parameters:\n    a: &x 1\n    b: *x": `p.yaml:4: ROS 2 does not read aliases`,
	"- motor": `p.yaml:1: the file must be a mapping`,
}

func TestBadFiles(t *testing.T) {
	for text, want := range badFiles {
		if _, err := rosargs.ParseFile("p.yaml", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestARepeatedKeyContinuesItsFirstBlock(t *testing.T) {
	overrides, err := rosargs.ParseFile("p.yaml", []byte(`/**: {ros__parameters: {a: 1, b: 1}}
/: {motor: {ros__parameters: {a: 2}}}
---
/**: {ros__parameters: {a: 3, c: 3}}
`))
	want := []string{"p.yaml:4 /** a=3", "p.yaml:1 /** b=1", "p.yaml:4 /** c=3", "p.yaml:2 /motor a=2"}
	if diff := cmp.Diff(want, summarize(overrides)); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestTroubleWithAValueStaysWithThatValue(t *testing.T) {
	for text, want := range map[string]string{
		"a:":                    `error p.yaml:3: "a" has no value`,
		"a: #12":                "error p.yaml:3: YAML takes #12 for a comment",
		"a: [{b: 1}]":           `error p.yaml:3: an item of "a" must be a single value`,
		"a: $(env HOME)/m":      "error p.yaml:3: parameter files have no substitutions such as $(env HOME)",
		"a: [x, '$(dirname)']":  "error p.yaml:3: parameter files have no substitutions such as $(dirname)",
		"a: [KO, #12\n     OK]": "doubt p.yaml:3: YAML takes #12 for a comment",
		"a: “OK”":               "doubt p.yaml:3: “OK” has typographic quotes",
		"a.b: 1\n    a: {b: 2}": `doubt p.yaml:4: this value of "a.b" replaces the one on line 3`,
		"a: 1\n    a: 1":        "none",
		"a: costs $(5)":         "none",
	} {
		overrides, err := rosargs.ParseFile("p.yaml", []byte("m:\n  ros__parameters:\n    "+text+"\n    next: 1\n"))
		if err != nil || len(overrides) != 2 {
			t.Errorf("%q: got %v, %v", text, overrides, err)
			continue
		}
		if got := trouble(overrides[0]); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
		if got := trouble(overrides[1]); got != "none" {
			t.Errorf("%q: the next value has the %s", text, got)
		}
	}
}

func trouble(o rosargs.Override) string {
	switch {
	case o.Err != nil:
		return "error " + o.Err.Error()
	case o.Doubt != nil:
		return "doubt " + o.Doubt.Error()
	}
	return "none"
}

// FuzzParseFile also checks that a value survives the trip to a process of its own.
func FuzzParseFile(f *testing.F) {
	shipped, err := userfile.ReadFile(userfile.Builtin + "/config/sim.yaml")
	require.NoError(f, err)
	f.Add(shipped)
	f.Add([]byte(sample))
	for text := range badFiles {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		overrides, err := rosargs.ParseFile("p.yaml", data)
		if err != nil && !strings.HasPrefix(err.Error(), "p.yaml:") {
			t.Errorf("the error does not name the file: %v", err)
		}
		for _, given := range overrides {
			given.Addresses("/left/motor")
			if given.Err != nil {
				continue
			}
			again, err := rosargs.ParseValue(given.Value.YAML(), rosargs.AsRCL)
			if err != nil || again.YAML() != given.Value.YAML() {
				t.Errorf("%s came back as %s, %v", given.Value.YAML(), again.YAML(), err)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("-r __ns:=/a -r motor:rostopic://~/a:=b -p motor:a:=[1,'b'] --log-level a.motor:=warn")
	f.Fuzz(func(t *testing.T, line string) {
		noFiles := func(string) ([]rosargs.Override, error) { return nil, nil }
		args, err := rosargs.ParseWith("motor", strings.Split(line, " "), noFiles)
		if err != nil {
			return
		}
		if topic, err := args.Resolve(rosargs.Topic, "~/a"); err != nil || !strings.HasPrefix(topic, "/") {
			t.Errorf("~/a resolved to %q, %v", topic, err)
		}
	})
}
