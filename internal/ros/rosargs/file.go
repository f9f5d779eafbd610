package rosargs

import (
	"path/filepath"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

const parametersKey = "ros__parameters"

// Override is a value given to a parameter.
type Override struct {
	// Key is the key of a parameter file that it stands under, which may have
	// wildcards. It is empty if the value was given to this node alone.
	Key   string
	Name  string
	Value Value
	// Origin is where the value was written, and KeyOrigin where the key was.
	Origin, KeyOrigin yamlfile.Position
}

// Addresses tells whether the override is meant for a node's full name.
func (o Override) Addresses(node string) bool { return o.Key == "" || Matches(o.Key, node) }

// IsShared tells whether the override may be meant for another node than those
// that it addresses here.
func (o Override) IsShared() bool { return strings.HasSuffix(o.Key, "*") }

// Errorf returns an error that starts with the override's origin. One without
// a line was on the command line, which makes this wrong usage.
func (o Override) Errorf(format string, args ...any) error {
	err := o.Origin.Errorf(format, args...)
	if o.Origin.Line == 0 {
		return usage.Errorf("%w", err)
	}
	return err
}

// ReadFile returns the values of a parameter file in the order written.
func ReadFile(name string) ([]Override, error) {
	data, err := userfile.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return ParseFile(name, data)
}

// ParseFile is [ReadFile] for a file that has been read.
func ParseFile(name string, data []byte) ([]Override, error) {
	doc, err := yamlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	reader := fileReader{guess: AsRCL}
	// `ros2 launch` passes values in files of this name, and leaves the text
	// "y" unquoted there because Python does not take it for a boolean.
	if strings.HasPrefix(filepath.Base(name), "launch_params_") {
		reader.guess = AsPython
	}
	for _, entry := range doc.Root().Entries() {
		reader.node("", entry)
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return reader.overrides, nil
}

type fileReader struct {
	guess     Guess
	overrides []Override
}

// node reads a key that names a node, or a namespace with further keys in it.
func (r *fileReader) node(namespace string, entry yamlfile.Entry) {
	key := namespace + "/" + strings.TrimPrefix(entry.Name, "/")
	if entry.Name == parametersKey || !entry.Value.IsMapping() {
		entry.Key.Failf("%.60q needs a node's name above it, as in `/**: {%s: {seed: 1}}`", entry.Name, parametersKey)
		return
	}
	checkKey(entry.Key, key)
	for _, child := range entry.Value.Entries() {
		_, misspelt := suggest.Nearest(child.Name, []string{parametersKey})
		switch {
		case child.Name == parametersKey:
			r.parameters(Override{Key: key, KeyOrigin: entry.Key.Position()}, child.Value, map[string]int{})
		case misspelt:
			child.Key.Failf("unknown key %q; did you mean %q, with two underscores?", child.Name, parametersKey)
		case !child.Value.IsMapping():
			child.Key.Failf("the parameter %.60q must be indented under a key %q", child.Name, parametersKey)
		default:
			r.node(key, child)
		}
	}
}

func checkKey(at yamlfile.Node, key string) {
	if len(key) > maxName {
		at.Failf("the node name %.60q... is longer than %d characters", key, maxName)
		return
	}
	for part := range strings.SplitSeq(key[1:], "/") {
		if part != "*" && part != "**" && !namePart.MatchString(part) {
			at.Failf("%q names no node: each part between slashes is *, **, or has %s", key, nameRule)
		}
	}
}

// parameters reads a mapping of values, whose names extend that of group.
func (r *fileReader) parameters(group Override, mapping yamlfile.Node, firstLine map[string]int) {
	for _, entry := range mapping.Entries() {
		override := group
		override.Name += entry.Name
		override.Origin = entry.Key.Position()
		switch line, seen := firstLine[override.Name]; {
		case len(override.Name) > maxName:
			entry.Key.Failf("the parameter name %.60q... is longer than %d bytes", override.Name, maxName)
		case entry.Value.IsAlias():
			entry.Value.Failf("ROS 2 does not read aliases in parameter files; write the value out")
		case entry.Value.IsMapping():
			override.Name += "."
			r.parameters(override, entry.Value, firstLine)
		case seen:
			entry.Key.Failf("the parameter %q is given twice, first on line %d", override.Name, line)
		default:
			firstLine[override.Name] = override.Origin.Line
			override.Value = ReadValue(entry.Value, r.guess)
			r.overrides = append(r.overrides, override)
		}
	}
}
