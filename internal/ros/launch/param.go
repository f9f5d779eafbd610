package launch

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// param reads an item of a node's list of parameters.
func (r *reader) param(n *Node, item yamlfile.Node, s *scope) {
	m := mapping(item, "from", "name", "value", "type", "param")
	from := m.Get("from")
	if !from.Exists() {
		r.give(n, item, r.parameter("", m, s))
		return
	}
	if len(m.Entries()) > 1 {
		from.Failf("an item of param has either from, or name and value")
	}
	file := r.text(from, s)
	r.fail(from, nil)
	if r.err != nil {
		return
	}
	overrides, err := r.parameterFile(file.value)
	if _, unread := errors.AsType[unreadError](err); unread && file.argument == "" {
		err = from.Position().Errorf("%w", err)
	}
	r.fail(from, err)
	n.RosArgs = append(n.RosArgs, "--params-file", file.value)
	r.override(n, item, overrides)
	if len(overrides) == 0 {
		n.Args.EmptyFiles = append(n.Args.EmptyFiles, file.value)
	}
}

// unreadError is about a file as a whole, so it needs the place that named it.
type unreadError struct{ error }

func (e unreadError) Unwrap() error { return e.error }

func (r *reader) parameterFile(name string) ([]rosargs.Override, error) {
	if overrides, ok := r.parameterFiles[name]; ok {
		return overrides, nil
	}
	data, err := r.read(name)
	if err != nil {
		return nil, unreadError{err}
	}
	overrides, err := rosargs.ParseFile(name, data)
	if err == nil {
		r.parameterFiles[name] = overrides
	}
	return overrides, err
}

// give adds values that are in no file.
func (r *reader) give(n *Node, at yamlfile.Node, overrides []rosargs.Override) {
	for _, given := range overrides {
		if !given.Value.IsUnset() {
			n.RosArgs = append(n.RosArgs, "-p", given.Name+":="+given.Value.YAML())
		}
	}
	r.override(n, at, overrides)
}

func (r *reader) override(n *Node, at yamlfile.Node, overrides []rosargs.Override) {
	r.values += len(overrides)
	if r.values > maxValues {
		at.Failf("a launch may give its nodes at most %d values in all", maxValues)
		return
	}
	n.Args.Overrides = append(n.Args.Overrides, overrides...)
}

// setParameter reads a value for all later nodes. launch_ros reads it as YAML, and hands
// it on after -p, where rcl reads it again. So it takes two pairs of quotes to make it text.
func (r *reader) setParameter(m yamlfile.Mapping, s *scope) rosargs.Override {
	at := m.Require("value")
	source := r.text(at, s)
	value, err := rosargs.ParseValue(source.value, rosargs.AsRCL)
	r.failWith(at, source, err)
	if unquoted, isText := value.Data.(string); isText {
		// What rcl would refuse, such as #12, can only be text.
		if again, err := rosargs.ParseValue(unquoted, rosargs.AsRCL); err == nil {
			value = again
		}
	}
	return rosargs.Override{Key: rosargs.EveryNode, Name: r.parameterName(m, s), Value: value, Origin: source.origin(at)}
}

func (r *reader) parameterName(m yamlfile.Mapping, s *scope) string {
	at := m.Require("name")
	name := r.text(at, s).value
	if name == "" || strings.Contains(name, ":") {
		at.Failf("%.60q is not a parameter's name", name)
	}
	return name
}

// parameter reads a name with its value, or with further parameters under it.
func (r *reader) parameter(prefix string, m yamlfile.Mapping, s *scope) []rosargs.Override {
	name := prefix + r.parameterName(m, s)
	if nested := m.Get("param"); nested.Exists() {
		if m.Get("value").Exists() || m.Get("type").Exists() {
			nested.Failf("a parameter has either a value or a list of parameters under it")
		}
		var overrides []rosargs.Override
		for _, item := range nested.List() {
			overrides = append(overrides, r.parameter(name+".", item.Mapping("name", "value", "type", "param"), s)...)
		}
		return overrides
	}
	kind := m.Get("type").TextOr("yaml")
	if !slices.Contains(types, kind) {
		m.Get("type").Failf("unknown type %.60q%s", kind, suggest.Hint(kind, types))
	}
	at := m.Require("value")
	value, source := r.value(at, kind, s)
	return []rosargs.Override{{Name: name, Value: value, Origin: source.origin(at)}}
}

var types = []string{"yaml", "str", "bool", "int", "float", "list_of_str", "list_of_bool", "list_of_int", "list_of_float"}

// value reads a value of one of the types. What is written out has the type
// that YAML gives it; what comes of a substitution is converted afterwards.
func (r *reader) value(at yamlfile.Node, kind string, s *scope) (value rosargs.Value, source text) {
	itemKind, isList := strings.CutPrefix(kind, "list_of_")
	if !isList && !at.IsList() {
		return r.single(at, kind, s)
	}
	if !isList && kind != "yaml" {
		at.Failf("the type is %s, but the value is a list", kind)
	}
	items := []rosargs.Value{}
	for _, item := range at.List() {
		value, from := r.single(item, itemKind, s)
		if _, nested := value.Data.([]rosargs.Value); nested {
			r.failWith(item, from, errors.New("a list cannot hold a list"))
		}
		items = append(items, value)
		source.absorb(from)
	}
	return rosargs.Value{Data: items}, source
}

func (r *reader) single(at yamlfile.Node, kind string, s *scope) (rosargs.Value, text) {
	source := r.substitute(at, at.Text(), s)
	value := rosargs.String(source.value)
	var err error
	if strings.Contains(at.Text(), "$(") {
		value, err = convert(source.value, kind)
	} else if !at.IsQuoted() {
		value = rosargs.AsPython(source.value)
	}
	if err == nil && !hasType(value, kind) {
		err = fmt.Errorf("%.60q is not of the type %s", source.value, kind)
	}
	r.failWith(at, source, err)
	return value, source
}

// convert makes text a value of the type if it can, and else leaves it text.
func convert(text, kind string) (rosargs.Value, error) {
	value := rosargs.String(text)
	switch {
	case kind == "str" || text == "":
	case kind == "int":
		if integer, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
			value.Data = integer
		}
	case kind == "float":
		if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			value.Data = number
		}
	case kind == "bool" && (text == "0" || text == "1"):
		value.Data = text == "1"
	default:
		return rosargs.ParseValue(text, rosargs.AsPython)
	}
	return value, nil
}

func hasType(value rosargs.Value, kind string) bool {
	if kind == "yaml" {
		return true
	}
	switch value.Data.(type) {
	case string:
		return kind == "str"
	case bool:
		return kind == "bool"
	case int64:
		return kind == "int"
	case float64:
		return kind == "float"
	}
	return false
}
