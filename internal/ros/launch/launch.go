// Package launch reads launch files in ROS 2's YAML format, and runs their
// nodes as processes.
//
// A file means here what it means to `ros2 launch`, or else it is refused.
package launch

import (
	"cmp"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// Package is the ROS 2 package whose nodes can be launched.
const Package = "snn_agent"

const suffix = ".launch.yaml"

// These bound the work that a launch file can ask for.
const (
	maxNodes    = 256
	maxFiles    = 256
	maxAllFiles = 4 << 20 // bytes
	maxNesting  = 16
	maxActions  = 100_000
	maxValues   = 1_000_000 // given to parameters, counted for each node
	maxText     = 64 << 10  // bytes of one value after substitution
	maxAllText  = 64 << 20
)

// Node is a node to launch.
type Node struct {
	node.Member
	// RosArgs says the same as Args, for a process of the node's own.
	RosArgs []string
}

// Argument is a launch argument that a file declares.
type Argument struct {
	Name        string   `json:"name"`
	Description string   `json:"description"`
	Default     *string  `json:"default"` // as written; nil if the argument is required
	Choices     []string `json:"choices,omitempty"`
}

// Launcher knows what can be launched.
type Launcher struct {
	Nodes []node.Definition
	// RosArgs go to every node, before what the launch file gives it.
	RosArgs []string
	// ReadFile and LookupEnv are its only ways to the outside.
	ReadFile  func(name string) ([]byte, error)
	LookupEnv func(name string) (string, bool)
}

// Builtin lists the launch files that ship in the binary, such as "sim".
func Builtin() []string { return userfile.Names("launch", suffix) }

// Find returns the path of a launch file, given that or a built-in one's name.
func Find(name string) (string, error) {
	switch {
	case slices.Contains(Builtin(), name):
		return userfile.Builtin + "/launch/" + name + suffix, nil
	case strings.ContainsAny(name, `./\`):
		return name, nil
	}
	return "", usage.Errorf("no launch file is called %q%s", name, suggest.Hint(name, Builtin()))
}

// Arguments lists what a file and those that it includes declare.
func (l Launcher) Arguments(file string) ([]Argument, error) {
	r := l.newReader()
	err := r.file(file, newScope(), false)
	return r.declared, err
}

// Load returns the nodes that a file launches with arguments of the form
// name:=value.
func (l Launcher) Load(file string, arguments []string) ([]Node, error) {
	r, s := l.newReader(), newScope()
	for _, argument := range arguments {
		name, value, ok := strings.Cut(argument, ":=")
		if !ok || name == "" {
			return nil, usage.Errorf("%.80q is not a launch argument; write name:=value", argument)
		}
		s.variables[name] = text{value: value, argument: argument}
	}
	given := slices.Sorted(maps.Keys(s.variables))
	err := r.file(file, s, true)
	// Another error may have hidden declarations. A missing argument does not,
	// and may well be the misspelt one.
	if err == nil || errors.Is(err, errRequired) {
		for _, name := range given {
			if !r.known[name] {
				return nil, usage.Errorf("%s has no argument %.60q%s", path.Base(file), name, r.hint(name))
			}
		}
	}
	if err == nil && len(r.nodes) == 0 {
		err = yamlfile.Position{File: file}.Errorf("there is no node to launch")
	}
	return r.nodes, err
}

// Members returns the nodes as [node.Host] takes them.
func Members(nodes []Node) []node.Member {
	members := make([]node.Member, len(nodes))
	for i, n := range nodes {
		members[i] = n.Member
	}
	return members
}

// reader is the state of one walk through a launch file and its includes.
type reader struct {
	Launcher
	nodes      []Node
	declared   []Argument
	isDeclared map[string]bool
	known      map[string]bool // the variables that are declared or read

	including      []string // the files being read, outermost first
	parameterFiles map[string][]rosargs.Override
	// These count against the limits.
	files, fileSize, actions, values, textSize int

	err error // the first
}

func (l Launcher) newReader() *reader {
	return &reader{Launcher: l, isDeclared: map[string]bool{}, known: map[string]bool{}, parameterFiles: map[string][]rosargs.Override{}}
}

func (r *reader) hint(name string) string {
	return suggest.Hint(name, slices.Collect(maps.Keys(r.known)))
}

// fail keeps the first error, which may be one that at's document holds.
func (r *reader) fail(at yamlfile.Node, err error) { r.err = cmp.Or(r.err, at.Err(), err) }

// failWith blames a value on the command line if that is where it came from.
func (r *reader) failWith(at yamlfile.Node, value text, err error) {
	if err != nil {
		r.fail(at, rosargs.Override{Origin: value.origin(at)}.Errorf("%w", err))
	}
}

// scope is what a group saves and restores. An include has none of its own.
type scope struct {
	variables  map[string]text
	namespace  string
	parameters []rosargs.Override
	remaps     []string
}

func newScope() *scope { return &scope{variables: map[string]text{}, namespace: "/"} }

func (s *scope) clone() *scope {
	return &scope{maps.Clone(s.variables), s.namespace, slices.Clip(s.parameters), slices.Clip(s.remaps)}
}
