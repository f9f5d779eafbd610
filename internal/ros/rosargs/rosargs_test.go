package rosargs_test

import (
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

func parse(t *testing.T, line string) rosargs.Args {
	t.Helper()
	args, err := rosargs.Parse("motor", strings.Fields(line))
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return args
}

// `ros2 launch` appends --ros-args even twice, and even with nothing after it.
func TestSplit(t *testing.T) {
	own, ros := rosargs.Split(strings.Fields("run --ros-args -p a:=1 -- motor --ros-args --ros-args -r b:=c --ros-args"))
	if !slices.Equal(own, []string{"run", "motor"}) || !slices.Equal(ros, []string{"-p", "a:=1", "-r", "b:=c"}) {
		t.Errorf("got %q and %q", own, ros)
	}
}

func TestNodeNames(t *testing.T) {
	for line, want := range map[string]string{
		"":                                     "/motor",
		"-r __node:=legs --remap __ns:=/a/b":   "/a/b/legs",
		"-r __name:=legs -r __node:=wings":     "/legs",
		"-r other:__node:=x -r motor:__ns:=/a": "/a/motor",
		"-r legs:__ns:=/a -r __node:=legs":     "/a/legs",
	} {
		if got := parse(t, line).FullName(); got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}

func TestResolve(t *testing.T) {
	args := parse(t, "-r __ns:=/left -r a:=b -r a:=c -r b:=never -r /left/d:=/e -r ~/f:=g -r other:h:=x "+
		"-r rostopic://i:=topic -r motor:rosservice://i:=service")
	for name, want := range map[string]string{
		"a": "/left/b", "/a": "/a", "d": "/e", "~/f": "/left/g", "~/z": "/left/motor/z", "h": "/left/h", "i": "/left/topic",
	} {
		if got, err := args.Resolve(rosargs.Topic, name); got != want {
			t.Errorf("%s: got %s, %v, want %s", name, got, err, want)
		}
	}
	if got, _ := args.Resolve(rosargs.Service, "i"); got != "/left/service" {
		t.Errorf("the service i is %s", got)
	}
	for _, name := range []string{"", "/", "a/", "a//b", "1a", "a b", "é", "~a", "~//a", strings.Repeat("a", 300)} {
		if got, err := args.Resolve(rosargs.Topic, name); err == nil {
			t.Errorf("%q resolved to %s", name, got)
		}
	}
}

func TestLogLevels(t *testing.T) {
	for line, want := range map[string]slog.Level{
		"":                         slog.LevelInfo,
		"--log-level DEBUG":        slog.LevelDebug,
		"--log-level other:=debug": slog.LevelInfo,
		"--log-level a.motor:=error --log-level warn -r __ns:=/a": slog.LevelError,
	} {
		if got := parse(t, line).LogLevel; got != want {
			t.Errorf("%s: got %v, want %v", line, got, want)
		}
	}
}

func TestAParameterCanAddressOneNode(t *testing.T) {
	args := parse(t, "-p a:=1 -p motor:b:=2 -p decision:c:=3 -p /left/motor:d:=4 -r __ns:=/left")
	var names []string
	for _, given := range args.Overrides {
		if given.Addresses(args.FullName()) {
			names = append(names, given.Name)
		}
	}
	if !slices.Equal(names, []string{"a", "b", "d"}) {
		t.Errorf("got %q", names)
	}
}

func TestWrongUsage(t *testing.T) {
	for line, want := range map[string]string{
		"--param-file x":      `did you mean "--params-file"?`,
		"seed:=1":             "needs -p before it",
		"-p":                  "-p needs a value",
		"-p seed=1":           "expected name:=value",
		"-p seed:=":           "the value is missing",
		"-p label:=#12":       "takes #12 for a comment",
		"-p labels:=[a,#12]":  "takes #12 for a comment",
		"-p labels:=[a":       "not valid YAML",
		"-p labels:=[[a]]":    "must be a single value",
		"-p a:={b}":           "for a mapping",
		"-r __ns:=left":       "must start with /",
		"-r __node:=my-motor": "not a valid node name",
		"-r __nod:=x":         `did you mean "__node"?`,
		"-r a:=1":             "not a valid topic",
		"--log-level warning": "unknown log level",
		"--enclave /a":        "do not support",
	} {
		_, err := rosargs.Parse("motor", strings.Fields(line))
		if !usage.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want wrong usage with %q", line, err, want)
		}
	}
}

func TestMatches(t *testing.T) {
	nodes := []string{"/motor", "/a/motor", "/a/b/motor", "/a/decision"}
	for key, want := range map[string][]string{
		"/**":         nodes,
		"/*":          {"/motor"},
		"motor":       {"/motor"},
		"/**/motor":   nodes[:3],
		"/*/motor":    {"/a/motor"},
		"/a/*":        {"/a/motor", "/a/decision"},
		"/a/**":       nodes[1:],
		"/a/**/motor": {"/a/motor", "/a/b/motor"},
		"/a":          nil,
	} {
		got := slices.DeleteFunc(slices.Clone(nodes), func(node string) bool { return !rosargs.Matches(key, node) })
		if !slices.Equal(got, want) {
			t.Errorf("%s matches %q, want %q", key, got, want)
		}
	}
}
