package launch_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

var otherFiles = map[string]string{
	"p.yaml":      "/**:\n  ros__parameters: {seed: 1}\n",
	"broken.yaml": "motor:\n  seed: 1\n",
	"inner.yaml": `launch:
- arg: {name: side, default: left, description: Which}
- let: {name: leaked, value: out}
- node: {pkg: snn_agent, exec: motor, namespace: $(var side)}`,
	"/ws/share/ament_index/resource_index/packages/mine": "",
}

// launcher reads main.yaml, which holds the given text.
func launcher(main string) launch.Launcher {
	return launch.Launcher{
		Nodes: []node.Definition{{Name: "motor"}, {Name: "decision"}},
		ReadFile: func(name string) ([]byte, error) {
			if name == "main.yaml" {
				return []byte(main), nil
			}
			if text, ok := otherFiles[name]; ok {
				return []byte(text), nil
			}
			return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
		},
		LookupEnv: func(name string) (string, bool) {
			value, ok := map[string]string{"ROBOT": "r2", "AMENT_PREFIX_PATH": "/opt/none:/ws"}[name]
			return value, ok
		},
	}
}

// load reads actions, the first of which is on line 2.
func load(actions string, arguments ...string) ([]launch.Node, error) {
	return launcher("launch:\n"+actions).Load("main.yaml", arguments)
}

func motor(rest string) string { return "- node: {pkg: snn_agent, exec: motor, " + rest + "}\n" }

const whole = `- arg: {name: robot, default: $(env ROBOT)}
- arg: {name: think, default: "false", choice: [{value: "true"}, {value: "false"}]}
- set_parameter: {name: use_sim_time, value: "true"}
- group:
  - push_ros_namespace: {namespace: $(var robot)}
  - set_remap: {from: a, to: b}
  - include: {file: inner.yaml, arg: [{name: side, value: right}]}
  - node: {pkg: snn_agent, exec: motor, name: $(var leaked), namespace: /top, remap: [{from: c, to: d}]}
- include: {file: inner.yaml}
- group:
    if: $(var think)
    scoped: false
    children:
    - let: {name: robot, value: thinker}
- node: {pkg: rviz2, exec: rviz2, unless: "true"}
- node:
    pkg: snn_agent
    exec: decision
    name: $(var robot)
    on_exit: shutdown
    respawn: "true"
    respawn_delay: 1.5
    ros_args: --log-level 'warn' -p x:=$(var robot)
    param:
    - from: p.yaml
    - {name: seed, value: unset}
    - name: base
      param: [{name: speed, value: 0.5}]
`

func TestAWholeFile(t *testing.T) {
	nodes, err := load(whole, "think:=true")
	require.NoError(t, err)
	var got []string
	for _, n := range nodes {
		got = append(got, n.Args.FullName()+" "+strings.Join(n.RosArgs, " "))
		// A process of its own must come to the same result.
		again, err := rosargs.ParseWith(n.Name, n.RosArgs, func(name string) ([]rosargs.Override, error) {
			return rosargs.ParseFile(name, []byte(otherFiles[name]))
		})
		if diff := cmp.Diff(effect(n.Args), effect(again)); err != nil || diff != "" {
			t.Errorf("%s as a process: %v\n%s", n.Args.FullName(), err, diff)
		}
	}
	want := []string{
		"/r2/right/motor -r __ns:=/r2/right -r a:=b -p use_sim_time:=true",
		"/top/out -r __node:=out -r __ns:=/top -r a:=b -r c:=d -p use_sim_time:=true",
		"/left/motor -r __ns:=/left -p use_sim_time:=true",
		"/thinker --log-level warn -p x:=thinker -r __node:=thinker -p use_sim_time:=true --params-file p.yaml -p base.speed:=5e-01",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
	if last := nodes[3]; !last.Required || !last.Respawn || last.RespawnDelay != 1500*time.Millisecond || nodes[0].Required {
		t.Errorf("lifetimes: %+v", nodes)
	}
}

func effect(args rosargs.Args) []string {
	lines := []string{fmt.Sprint(args.FullName(), args.Remaps, args.LogLevel)}
	for _, given := range args.Overrides {
		if !given.Value.IsUnset() {
			lines = append(lines, given.Name+"="+given.Value.YAML())
		}
	}
	return lines
}

func TestArgumentsAreListedWhateverTheConditions(t *testing.T) {
	arguments, err := launcher(`launch:
- arg: {name: map}
- group: {if: "false", children: [include: {file: inner.yaml}, include: {file: absent.py}]}
- include: {file: inner.yaml}
`).Arguments("main.yaml")
	want := []launch.Argument{{Name: "map"}, {Name: "side", Default: new("left"), Description: "Which"}}
	if diff := cmp.Diff(want, arguments); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestSubstitutions(t *testing.T) {
	here, err := filepath.Abs(".")
	require.NoError(t, err)
	for template, want := range map[string]string{
		`a $(var v)/$(var v) (b) $5`:                   `a x y/x y (b) $5`,
		`\$(var v)`:                                    `$(var v)`,
		`$(var none 'a b')$(var v $(var none))`:        `a bx y`,
		`$(env ROBOT) $(env NONE "")$(env NONE z)`:     `r2 z`,
		`$(find-pkg-share snn_agent)/config`:           `builtin:/config`,
		`$(find-pkg-share mine)`:                       `/ws/share/mine`,
		`$(dirname)`:                                   here,
		`$(equals "x$(var v)" x)`:                      `false`,
		`$(equals $(var v) 'x y') $(equals True 1)`:    `true true`,
		`$(not-equals 1.0 1e0) $(equals inf 2)`:        `false false`,
		`$(and 1 $(not false)) $(or 0 FALSE)`:          `true false`,
		`$(if true a b)$(if 0 $(var none) c)$(if 0 d)`: `ac`,
	} {
		nodes, err := load("- arg: {name: v}\n"+motor(fmt.Sprintf("param: [{name: p, type: str, value: %q}]", template)), "v:=x y")
		if err != nil {
			t.Errorf("%s: %v", template, err)
		} else if got := nodes[0].Args.Overrides[0].Value.Data; got != want {
			t.Errorf("%s: got %q, want %q", template, got, want)
		}
	}
}

func TestValuesAreTypedAsByROS2Launch(t *testing.T) {
	for _, c := range []struct{ param, argument, want string }{
		{`value: $(var v)`, `010`, `8`},
		{`value: $(var v)`, `0.5`, `5e-01`},
		{`value: $(var v)`, `N`, `"N"`},
		{`value: $(var v)`, `off`, `false`},
		{`value: $(var v)`, `'off'`, `"off"`},
		{`value: $(var v)`, `[OK, N, '#12']`, `["OK", "N", "#12"]`},
		{`value: $(var v)`, ``, `""`},
		{`value: $(var v), type: str`, `#12`, `"#12"`},
		{`value: $(var v), type: str`, `off`, `"off"`},
		{`value: $(var v), type: int`, `010`, `10`},
		{`value: $(var v), type: float`, `1`, `1e+00`},
		{`value: $(var v), type: bool`, `1`, `true`},
		{`value: [1, $(var v)], type: list_of_int`, `2`, `[1, 2]`},
		{`value: [$(var v), b], type: list_of_str`, `7`, `["7", "b"]`},
		{`value: "010"`, ``, `"010"`},
		{`value: on`, ``, `true`},
		{`value: [y, "on"]`, ``, `["y", "on"]`},
	} {
		nodes, err := load("- arg: {name: v}\n"+motor("param: [{name: p, "+c.param+"}]"), "v:="+c.argument)
		if err != nil {
			t.Errorf("%+v: %v", c, err)
		} else if got := nodes[0].Args.Overrides[0].Value.YAML(); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

// But for the last three, these are what an rclpy node gets from launch_ros.
func TestASetParameterIsReadTwiceAsByROS2Launch(t *testing.T) {
	for written, want := range map[string]string{
		`"[$(var v), Wet]"`: `["Hot", "Wet"]`,
		`'[1.5, 2.0]'`:      `[1.5e+00, 2e+00]`,
		`"true"`:            `true`,
		`"'true'"`:          `"true"`,
		`"010"`:             `8`,
		`1e-3`:              `1e-03`,
		`"$(var v), Wet"`:   `"Hot, Wet"`,
		// ROS 2 garbles or refuses these, but they have only one meaning.
		`[$(var v), Wet]`: `["Hot", "Wet"]`,
		`'#12'`:           `"#12"`,
		`""`:              `""`,
	} {
		nodes, err := load(fmt.Sprintf("- arg: {name: v, default: Hot}\n- set_parameter: {name: p, value: %q}\n", written) + motor(""))
		require.NoError(t, err, written)
		if got := nodes[0].Args.Overrides[0].Value.YAML(); got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

var badActions = map[string]string{
	"- nod: {}":                                                   `main.yaml:2: unknown action "nod"; did you mean "node"?`,
	"- timer: {period: 1}":                                        `main.yaml:2: snnagent launch does not support the action "timer"`,
	"- node:\n  pkg: snn_agent":                                   `main.yaml:3: "pkg" stands level with "node"`,
	"- node: {pkg: snn_agent}":                                    `main.yaml:2: "node" lacks the key "exec"`,
	"- node: {pkg: a, exec: b}":                                   `main.yaml:2: snnagent launch does not support nodes of the package "a"`,
	"- arg: {name: a, default: 1}":                                `main.yaml:2: ros2 launch takes only text here; write "1" in quotes`,
	"- let: {name: a, value: b}":                                  `main.yaml: there is no node to launch`,
	"- include: {file: no.yaml}":                                  `main.yaml:2: no.yaml: file does not exist`,
	"- include: {file: a.py}":                                     `main.yaml:2: a.py: snnagent launch does not support launch files in Python or XML`,
	"- include: {file: main.yaml}":                                `main.yaml:2: includes are nested more than 16 deep; does main.yaml include itself?`,
	"- include: {file: inner.yaml, arg: [{name: sid, value: a}]}": `main.yaml:2: inner.yaml has no argument "sid"; did you mean "side"?`,
	"- node: {pkg: snn_agent, exec: motr}":                        `main.yaml:2: snn_agent has no node "motr"; did you mean "motor"?`,

	motor("params: []"):                       `main.yaml:2: unknown key "params" in "node"; did you mean "param"?`,
	motor("launch-prefix: gdb"):               `main.yaml:2: snnagent launch does not support the key "launch-prefix"`,
	motor("on_exit: stop"):                    `main.yaml:2: on_exit can only be shutdown`,
	motor("respawn_delay: -1"):                `main.yaml:2: respawn_delay must be from 0`,
	motor("if: maybe"):                        `main.yaml:2: a condition must be true, false, 1 or 0, not "maybe"`,
	motor("if: '1', unless: '1'"):             `main.yaml:2: an action takes if or unless, not both`,
	motor("name: a-b"):                        `main.yaml:2: "a-b" is not a valid node name`,
	motor("namespace: a//b"):                  `main.yaml:2: "/a//b" is not a valid namespace`,
	motor("args: fast"):                       `main.yaml:2: a node takes no argument "fast"`,
	motor("ros_args: --log-level loud"):       `main.yaml:2: --log-level loud: unknown log level`,
	motor("remap: [{from: a b, to: c}]"):      `main.yaml:2: --remap a b:=c: "a b" is not a valid topic`,
	motor("") + motor(""):                     `main.yaml:3: a second node is called /motor`,
	motor("name: $(var a)"):                   `main.yaml:2: no arg or let before this sets "a"`,
	motor("name: $(var a"):                    `main.yaml:2: $(var a lacks its closing parenthesis`,
	motor(`name: $(var 'a)`):                  `main.yaml:2: 'a) lacks its closing quote`,
	motor("name: $(vra a)"):                   `main.yaml:2: unknown substitution "vra"`,
	motor("name: $(var)"):                     `main.yaml:2: $(var) has too few arguments`,
	motor("name: $(eval 1)"):                  `main.yaml:2: snnagent launch does not support the substitution $(eval)`,
	motor("name: $(env NONE)"):                `main.yaml:2: the environment variable "NONE" is not set`,
	motor("name: $(find-pkg-share snnagent)"): `main.yaml:2: no package "snnagent" was found; did you mean "snn_agent"?`,
	motor(`if: $(equals a "")`):               `main.yaml:2: under ros2 launch nothing equals ""`,
	motor("param: [from: no.yaml]"):           `main.yaml:2: no.yaml: file does not exist`,
	motor("param: [from: broken.yaml]"):       `broken.yaml:2: the parameter "seed" must be indented`,
	motor("param: [seed: 1]"):                 `main.yaml:2: unknown key "seed"`,
	motor("param: [{from: p.yaml, name: a}]"): `main.yaml:2: an item of param has either from, or name and value`,

	motor("param: [{name: a, value: x, type: list_of_str}]"): `main.yaml:2: "value" must be a list`,
	motor("param: [{name: a, value: x, type: int}]"):         `main.yaml:2: "x" is not of the type int`,
	motor("param: [{name: a, value: x, type: string}]"):      `main.yaml:2: unknown type "string"`,
}

func TestBadFiles(t *testing.T) {
	for actions, want := range badActions {
		if _, err := load(actions); err == nil || !strings.HasPrefix(err.Error(), want) || usage.Is(err) {
			t.Errorf("%s\n got %v\nwant %s", actions, err, want)
		}
	}
}

func TestBadArgumentsAreWrongUsage(t *testing.T) {
	actions := `- arg: {name: seed}
- arg: {name: side, default: left, choice: [value: left, value: right]}
- arg: {name: ns, default: ""}
` + motor("namespace: $(var ns), param: [{name: seed, value: $(var seed)}]")
	for arguments, want := range map[string]string{
		"":                    `main.yaml:2: the argument "seed" is required; add seed:=VALUE`,
		"sede:=1":             `main.yaml has no argument "sede"; did you mean "seed"?`,
		"seed:=1 sid:=left":   `main.yaml has no argument "sid"; did you mean "side"?`,
		"seed=1":              `"seed=1" is not a launch argument; write name:=value`,
		"seed:=1 side:=rihgt": `side:=rihgt: "rihgt" is not a choice for "side"; did you mean "right"?`,
		"seed:=1 ns:=a-b":     `ns:=a-b: "/a-b" is not a valid namespace`,
		"seed:=#12":           `seed:=#12: YAML takes #12 for a comment`,
	} {
		if _, err := load(actions, strings.Fields(arguments)...); !usage.Is(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", arguments, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	var crowd strings.Builder
	for i := range 300 {
		crowd.WriteString(motor(fmt.Sprintf("name: m%d", i)))
	}
	for actions, want := range map[string]string{
		crowd.String(): "at most 256 nodes",
		"- include: {file: main.yaml}\n# " + strings.Repeat("x", 900_000):                                   "4 MiB in all",
		"- let: {name: a, value: ha}\n" + strings.Repeat("- let: {name: a, value: $(var a)$(var a)}\n", 60): "64 KiB for a value",
		motor("name: " + strings.Repeat("$(var ", 1000)):                                                    "nested more than 16 deep",
		strings.Repeat("- group: [push_ros_namespace: {namespace: a}, include: {file: main.yaml}]\n", 50):   "nested more than 16 deep",
	} {
		if _, err := load(actions); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.400v, want %s", err, want)
		}
	}
}

func TestKeysThatAddressNoNode(t *testing.T) {
	for _, c := range []struct {
		keys    string
		partial bool
		want    string
	}{
		{"/**/motor", false, ""},
		{"decision", false, ""},
		{"motor", true, "p.yaml:1: the values under /motor are not used: the node is /left/motor; the key /**/motor fits any namespace"},
		{"/**/motr", true, `p.yaml:1: the values under /**/motr are not used: no node here is called "motr"; did you mean "motor"?`},
		{"/**/motor planner amcl amcl", false, "p.yaml: not used, as no such node is launched: /amcl, /planner"},
		{"decision amcl", true, ""},
		{"/**/motor /left/motor2", true, ""},
		{"amcl", true, "p.yaml addresses none of snn_agent's nodes, only /amcl"},
		{"amcl", false, "p.yaml addresses none of snn_agent's nodes, only /amcl"},
	} {
		var file strings.Builder
		for key := range strings.FieldsSeq(c.keys) {
			file.WriteString(key + ": {ros__parameters: {a: 1, b: 2}}\n")
		}
		overrides, err := rosargs.ParseFile("p.yaml", []byte(file.String()))
		require.NoError(t, err)
		member := node.Member{Args: rosargs.Args{Name: "motor", Namespace: "/left", Overrides: overrides}}
		if got := strings.Join(launcher("").KeyWarnings([]node.Member{member, member}, c.partial), "\n"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.keys, got, c.want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(whole, "think:=true")
	for actions := range badActions {
		f.Add(actions, "side:=[a, 1]")
	}
	f.Fuzz(func(t *testing.T, actions, argument string) {
		_, _ = launcher("launch:\n" + actions).Arguments("main.yaml")
		nodes, err := load(actions, strings.Fields(argument)...)
		if err != nil {
			return
		}
		for _, n := range nodes {
			if err := rosargs.CheckNamespace(n.Args.Namespace); err != nil || rosargs.CheckNodeName(n.Args.Name) != nil || n.Name == "" {
				t.Errorf("launched %q as %q", n.Name, n.Args.FullName())
			}
		}
	})
}
