package rosargs

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

const parametersKey = "ros__parameters"

// ReadFile returns the values of a parameter file, of which the last for a
// parameter wins. They are in the order written, except that a key that is
// repeated continues its first block, as in rcl.
func ReadFile(name string) ([]Override, error) {
	data, err := userfile.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return ParseFile(name, data)
}

// ParseFile is [ReadFile] for a file that has been read.
func ParseFile(name string, data []byte) ([]Override, error) {
	doc, err := yamlfile.ParseLenient(name, data)
	if err != nil {
		return nil, err
	}
	reader := fileReader{fromLaunch: strings.HasPrefix(filepath.Base(name), "launch_params_"), byKey: map[string]*block{}}
	for _, root := range doc.Roots() {
		for _, entry := range root.Entries() {
			reader.node("", entry)
		}
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	var overrides []Override
	for _, b := range reader.blocks {
		overrides = append(overrides, b.overrides...)
	}
	return overrides, nil
}

type fileReader struct {
	// fromLaunch marks a file in which `ros2 launch` passes values. Its
	// substitutions have been made, and it leaves the text "y" unquoted because
	// Python does not take that for a boolean.
	fromLaunch bool
	blocks     []*block
	byKey      map[string]*block // by the key as written
}

// block holds the values under one key.
type block struct {
	overrides []Override
	index     map[string]int // of each parameter in overrides
}

// add replaces an earlier value of the same parameter.
func (b *block) add(override Override) {
	i, repeated := b.index[override.Name]
	if !repeated {
		b.index[override.Name] = len(b.overrides)
		b.overrides = append(b.overrides, override)
		return
	}
	if earlier := b.overrides[i]; earlier.Value.YAML() != override.Value.YAML() {
		override.Doubt = override.Origin.Errorf("this value of %q replaces the one on line %d", override.Name, earlier.Origin.Line)
	}
	b.overrides[i] = override
}

// node reads a key that names a node, or a namespace with further keys in it.
func (r *fileReader) node(namespace string, entry yamlfile.Entry) {
	key := entry.Name
	if namespace != "" {
		key = strings.TrimSuffix(namespace, "/") + "/" + strings.TrimPrefix(entry.Name, "/")
	}
	if entry.Name == parametersKey || !entry.Value.IsMapping() {
		entry.Key.Failf("%.60q needs a node's name above it, as in `/**: {%s: {seed: 1}}`", entry.Name, parametersKey)
		return
	}
	if len(key) > maxName {
		entry.Key.Failf("the node name %.60q... is longer than %d characters", key, maxName)
		return
	}
	for _, child := range entry.Value.Entries() {
		_, misspelt := suggest.Nearest(child.Name, []string{parametersKey})
		switch {
		case strings.HasPrefix(child.Name, parametersKey): // rcl compares no further
			r.parameters(r.block(key), Override{Key: absoluteKey(entry.Key, key), KeyOrigin: entry.Key.Position()}, child.Value)
		case misspelt && holdsValues(child.Value):
			child.Key.Failf("unknown key %q; did you mean %q, with two underscores?", child.Name, parametersKey)
		case !child.Value.IsMapping():
			child.Key.Failf("the parameter %.60q must be indented under a key %q", child.Name, parametersKey)
		default:
			r.node(key, child)
		}
	}
}

// holdsValues tells a group of parameters from a namespace, which has only mappings in it.
func holdsValues(n yamlfile.Node) bool {
	return !n.IsMapping() || slices.ContainsFunc(n.Entries(), func(entry yamlfile.Entry) bool { return !entry.Value.IsMapping() })
}

func (r *fileReader) block(key string) *block {
	if r.byKey[key] == nil {
		r.byKey[key] = &block{index: map[string]int{}}
		r.blocks = append(r.blocks, r.byKey[key])
	}
	return r.byKey[key]
}

// absoluteKey checks a key, and gives it its leading slash.
func absoluteKey(at yamlfile.Node, key string) string {
	key = "/" + strings.TrimPrefix(key, "/")
	for part := range strings.SplitSeq(key[1:], "/") {
		if part != "*" && part != "**" && !namePart.MatchString(part) {
			at.Failf("%q names no node: each part between slashes is *, **, or has %s", key, nameRule)
		}
	}
	return key
}

// parameters reads a mapping of values, whose names extend that of group.
func (r *fileReader) parameters(into *block, group Override, mapping yamlfile.Node) {
	for _, entry := range mapping.Entries() {
		override := group
		override.Name += entry.Name
		override.Origin = entry.Key.Position()
		switch {
		case len(override.Name) > maxName:
			entry.Key.Failf("the parameter name %.60q... is longer than %d bytes", override.Name, maxName)
		case entry.Value.IsAlias():
			entry.Value.Failf("ROS 2 does not read aliases in parameter files; write the value out")
		case entry.Value.IsMapping():
			override.Name += "."
			r.parameters(into, override, entry.Value)
		default:
			override.Value, override.Err = r.value(entry.Value.Apart())
			override.Doubt = entry.Value.Trap()
			if override.Err == nil && entry.Value.IsList() {
				for _, item := range entry.Value.List() {
					override.ItemOrigins = append(override.ItemOrigins, item.Position())
				}
			}
			into.add(override)
		}
	}
}

var substitution = regexp.MustCompile(`\$\([a-z][a-z_-]*( [^)]*)?\)`)

func (r *fileReader) value(n yamlfile.Node) (Value, error) {
	if r.fromLaunch {
		value := ReadValue(n, AsPython)
		return value, n.Err()
	}
	value := ReadValue(n, AsRCL)
	if n.IsBlock() { // to rcl, only quotes and !!str mark text
		value = AsRCL(n.Text())
	}
	if n.Err() != nil {
		return value, cmp.Or(n.Trap(), n.Err()) // the trap is the cause, as in "goal: #12"
	}
	if found := substitution.FindString(value.YAML()); found != "" {
		n.Failf("parameter files have no substitutions such as %.60s; write the value out, or give it in the launch file", found)
	}
	return value, n.Err()
}
