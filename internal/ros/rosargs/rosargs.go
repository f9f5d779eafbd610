// Package rosargs reads what ROS 2 lets a user tell any node: its name,
// remappings, parameters and log level, from --ros-args and parameter files.
package rosargs

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// Args is what one node is told.
type Args struct {
	Name      string
	Namespace string
	Remaps    []Remap
	// Overrides are in the order given; the last for a parameter wins. Some
	// may address other nodes.
	Overrides []Override
	// EmptyFiles are the parameter files that gave no value.
	EmptyFiles []string
	LogLevel   slog.Level
	// NoRosout and NoConsole keep the log from /rosout and from standard error.
	NoRosout, NoConsole bool
}

// LevelFatal is the level that ROS 2 has above those of slog.
const LevelFatal = slog.LevelError + 4

var levels = map[string]slog.Level{
	"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError, "fatal": LevelFatal,
}

// ParseLevel reads a log level in any case.
func ParseLevel(name string) (slog.Level, error) {
	level, ok := levels[strings.ToLower(name)]
	if !ok {
		return 0, fmt.Errorf("unknown log level %q%s", name, suggest.Hint(name, slices.Collect(maps.Keys(levels))))
	}
	return level, nil
}

// Split parts a command line into the program's own arguments and those for
// ROS 2, which stand between any --ros-args and the next -- or the end.
func Split(commandLine []string) (own, ros []string) {
	inside := false
	for _, arg := range commandLine {
		switch {
		case arg == "--ros-args":
			inside = true
		case inside && arg == "--":
			inside = false
		case inside:
			ros = append(ros, arg)
		default:
			own = append(own, arg)
		}
	}
	return own, ros
}

// option is a flag with its value.
type option struct{ flag, value string }

var (
	shortFlags = map[string]string{"-r": "--remap", "-p": "--param", "-e": "--enclave"}
	valueFlags = []string{"--remap", "--param", "--params-file", "--log-level", "--enclave", "--log-config-file", "--log-file-name"}
	switches   = []string{
		"--enable-rosout-logs", "--disable-rosout-logs", "--enable-stdout-logs", "--disable-stdout-logs",
		"--enable-external-lib-logs", "--disable-external-lib-logs",
	}
)

// Parse reads the ROS 2 arguments of a node that has the given name unless
// they rename it.
func Parse(name string, ros []string) (Args, error) { return ParseWith(name, ros, ReadFile) }

// ParseWith is [Parse] with another way to read parameter files.
func ParseWith(name string, ros []string, readFile func(string) ([]Override, error)) (Args, error) {
	options, err := scan(ros)
	if err != nil {
		return Args{}, usage.Errorf("--ros-args: %w", err)
	}
	// Other rules address the node by its new name, wherever they stand.
	args := Args{Name: name}
	args.Name = args.special(options, name, "__node", "__name")
	args.Namespace = args.special(options, "/", "__ns")
	for _, o := range options {
		if o.flag == "--params-file" {
			overrides, err := readFile(o.value)
			if err != nil {
				return Args{}, err
			}
			args.Overrides = append(args.Overrides, overrides...)
			if len(overrides) == 0 {
				args.EmptyFiles = append(args.EmptyFiles, o.value)
			}
		} else if err := args.apply(o); err != nil {
			return Args{}, usage.Errorf("%s %.80s: %w", o.flag, o.value, err)
		}
	}
	for _, o := range options {
		if logger, level, ok := strings.Cut(o.value, ":="); ok && o.flag == "--log-level" && logger == args.LoggerName() {
			args.LogLevel = levels[strings.ToLower(level)] // outranks a level for all loggers
		}
	}
	return args, nil
}

func scan(ros []string) ([]option, error) {
	var options []option
	for i := 0; i < len(ros); i++ {
		flag := cmp.Or(shortFlags[ros[i]], ros[i])
		switch {
		case slices.Contains(switches, flag):
			options = append(options, option{flag: flag})
		case slices.Contains(valueFlags, flag) && i+1 < len(ros):
			i++
			options = append(options, option{flag, ros[i]})
		case slices.Contains(valueFlags, flag):
			return nil, fmt.Errorf("%s needs a value", ros[i])
		case !strings.HasPrefix(flag, "-") && strings.Contains(flag, ":="):
			return nil, fmt.Errorf("%.80s needs -p before it to set a parameter, or -r to remap a name", flag)
		default:
			return nil, fmt.Errorf("unknown argument %.80q%s", flag, suggest.Hint(flag, slices.Concat(valueFlags, switches)))
		}
	}
	return options, nil
}

// LoggerName returns the full name with dots, such as "left.motor".
func (a Args) LoggerName() string { return strings.ReplaceAll(a.FullName()[1:], "/", ".") }

// rule is "[node:]name:=value".
type rule struct{ node, name, value string }

func parseRule(text string) (rule, error) {
	left, value, ok := strings.Cut(text, ":=")
	if !ok || left == "" {
		return rule{}, errors.New("expected name:=value")
	}
	if node, name, ok := strings.Cut(left, ":"); ok && !strings.HasPrefix(name, "//") {
		return rule{node, name, value}, nil
	}
	return rule{"", left, value}, nil
}

func (r rule) isFor(node string) bool { return r.node == "" || r.node == node }

// special returns what the first remapping of one of the names gives.
func (a Args) special(options []option, fallback string, names ...string) string {
	for _, o := range options {
		if r, err := parseRule(o.value); err == nil && o.flag == "--remap" && r.isFor(a.Name) && slices.Contains(names, r.name) {
			return r.value
		}
	}
	return fallback
}

func (a *Args) apply(o option) error {
	switch o.flag {
	case "--remap":
		return a.remap(o.value)
	case "--param":
		return a.param(o.value)
	case "--log-level":
		return a.logLevel(o.value)
	case "--enable-rosout-logs", "--disable-rosout-logs":
		a.NoRosout = o.flag == "--disable-rosout-logs"
	case "--enable-stdout-logs", "--disable-stdout-logs":
		a.NoConsole = o.flag == "--disable-stdout-logs"
	case "--disable-external-lib-logs": // there are none
	default:
		return errors.New("snnagent's nodes do not support this")
	}
	return nil
}

func (a *Args) remap(text string) error {
	r, err := parseRule(text)
	switch {
	case err != nil:
		return err
	case r.name == "__node" || r.name == "__name":
		return CheckNodeName(r.value)
	case r.name == "__ns":
		return CheckNamespace(r.value)
	case strings.HasPrefix(r.name, "__"):
		return fmt.Errorf("unknown name %q%s", r.name, suggest.Hint(r.name, []string{"__node", "__ns"}))
	}
	remap := Remap{From: r.name, To: r.value}
	for _, kind := range []Kind{Topic, Service} {
		if from, ok := strings.CutPrefix(r.name, string(kind)); ok {
			remap.From, remap.Only = from, kind
		}
	}
	if r.isFor(a.Name) {
		a.Remaps = append(a.Remaps, remap)
	}
	return cmp.Or(CheckTopic(remap.From), CheckTopic(remap.To))
}

func (a *Args) param(text string) error {
	r, err := parseRule(text)
	if err != nil {
		return err
	}
	value, err := ParseValue(r.value, AsRCL)
	if err != nil {
		return err
	}
	origin := yamlfile.Position{File: fmt.Sprintf("-p %.80s", text)}
	override := Override{Name: r.name, Value: value, Origin: origin, KeyOrigin: origin}
	switch r.node {
	case "": // which is also how `ros2 launch` hands on a set_parameter
		override.Key = EveryNode
	case a.Name:
	default:
		override.Key = r.node
		if !path.IsAbs(r.node) { // like this node's own name, it holds in the namespace
			override.Key = path.Join("/", a.Namespace, r.node)
		}
	}
	a.Overrides = append(a.Overrides, override)
	return nil
}

func (a *Args) logLevel(text string) (err error) {
	if _, level, forOneLogger := strings.Cut(text, ":="); forOneLogger {
		_, err = ParseLevel(level)
	} else {
		a.LogLevel, err = ParseLevel(text)
	}
	return err
}
