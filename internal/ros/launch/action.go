package launch

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// actionKeys has the supported actions, with their keys besides if and unless.
var actionKeys = map[string][]string{
	"arg":                {"name", "default", "description", "choice"},
	"let":                {"name", "value"},
	"group":              {"children", "scoped"},
	"include":            {"file", "arg"},
	"push_ros_namespace": {"namespace"},
	"push-ros-namespace": {"namespace"},
	"set_parameter":      {"name", "value"},
	"set_remap":          {"from", "to"},
	"node": {
		"pkg", "exec", "name", "namespace", "param", "remap", "ros_args", "args",
		"on_exit", "respawn", "respawn_delay", "output", "emulate_tty", "exec_name",
	},
}

// These are ROS 2's, so an error must not take them for slips.
var (
	unsupportedActions = strings.Fields(`executable timer ros_timer log shutdown reset set_env unset_env append_env
		rep_env node_container load_composable_node lifecycle_node set_parameters_from_file set_ros_log_dir
		set_use_sim_time for for_each`)
	unsupportedKeys = strings.Fields(`env cwd launch-prefix shell sigterm_timeout sigkill_timeout
		respawn_max_retries node-name forwarding keep allow_substs`)
)

func unsupported(what string) string {
	return fmt.Sprintf("snnagent launch does not support %s; use ros2 launch for this file", what)
}

// file walks a launch file. If it is not active, it only yields its arguments.
func (r *reader) file(name string, s *scope, active bool) error {
	if extension := path.Ext(name); extension == ".py" || extension == ".xml" {
		return fmt.Errorf("%s: %s", name, unsupported("launch files in Python or XML"))
	}
	data, err := r.read(name)
	if err != nil {
		return err
	}
	doc, err := yamlfile.Parse(name, data)
	if err != nil {
		return err
	}
	r.including = append(r.including, name)
	r.actionList(doc.Root().Mapping("launch").Require("launch"), s, active)
	r.including = r.including[:len(r.including)-1]
	r.fail(doc.Root(), nil)
	return r.err
}

func (r *reader) read(name string) ([]byte, error) {
	r.files++
	if r.files > maxFiles || r.fileSize > maxAllFiles {
		return nil, fmt.Errorf("a launch may read at most %d files, of %d MiB in all", maxFiles, maxAllFiles>>20)
	}
	data, err := r.ReadFile(name)
	r.fileSize += len(data)
	return data, err
}

func (r *reader) actionList(list yamlfile.Node, s *scope, active bool) {
	for _, item := range list.List() {
		entries := item.Entries()
		r.actions++
		switch {
		case r.actions > maxActions:
			item.Failf("a launch may have at most %d actions", maxActions)
			return
		case len(entries) > 1:
			entries[1].Key.Failf("%.60q stands level with %.60q; indent it further, or start a new action with -", entries[1].Name, entries[0].Name)
		case len(entries) == 0:
			item.Failf("an action is missing here")
		default:
			// After an error, the walk goes on only to learn the arguments.
			r.fail(item, nil)
			r.action(entries[0], s, active && r.err == nil)
		}
	}
}

func (r *reader) action(action yamlfile.Entry, s *scope, active bool) {
	keys, supported := actionKeys[action.Name]
	switch {
	case slices.Contains(unsupportedActions, action.Name):
		action.Key.Failf("%s", unsupported(fmt.Sprintf("the action %q", action.Name)))
		return
	case !supported:
		action.Key.Failf("unknown action %.60q%s", action.Name, suggest.Hint(action.Name, slices.Collect(maps.Keys(actionKeys))))
		return
	case action.Name == "group" && action.Value.IsList():
		r.group(action.Value, true, s, active)
		return
	}
	m := mapping(action.Value, append([]string{"if", "unless"}, keys...)...)
	active = active && r.condition(m, s)
	switch action.Name {
	case "arg":
		r.argument(m, s, active)
	case "group":
		r.group(m.Require("children"), !m.Get("scoped").Exists() || m.Get("scoped").Bool(), s, active)
	case "include":
		r.include(m, s, active)
	}
	if !active {
		return
	}
	switch action.Name {
	case "let":
		r.let(m, s)
	case "push_ros_namespace", "push-ros-namespace":
		s.namespace = r.namespace(m.Require("namespace"), s)
	case "set_parameter":
		s.parameters = append(s.parameters, r.setParameter(m, s))
	case "set_remap":
		s.remaps = append(s.remaps, r.remap(m, s)...)
	case "node":
		r.node(m, s)
	}
}

// mapping is [yamlfile.Node.Mapping], but knows the keys that only ROS 2 takes.
func mapping(n yamlfile.Node, keys ...string) yamlfile.Mapping {
	for _, entry := range n.Entries() {
		if slices.Contains(unsupportedKeys, entry.Name) {
			entry.Key.Failf("%s", unsupported(fmt.Sprintf("the key %q", entry.Name)))
		}
	}
	return n.Mapping(keys...)
}

func (r *reader) condition(m yamlfile.Mapping, s *scope) bool {
	when, unless := m.Get("if"), m.Get("unless")
	switch {
	case when.Exists() && unless.Exists():
		unless.Failf("an action takes if or unless, not both")
		return false
	case when.Exists():
		return r.truth(when, r.text(when, s))
	case unless.Exists():
		return !r.truth(unless, r.text(unless, s))
	}
	return true
}

func (r *reader) truth(at yamlfile.Node, value text) bool {
	holds, err := parseTruth(value.value)
	r.failWith(at, value, err)
	return holds
}

var errRequired = errors.New("is required")

func (r *reader) argument(m yamlfile.Mapping, s *scope, active bool) {
	argument := Argument{Name: written(m.Require("name")), Description: written(m.Get("description"))}
	fallback := m.Get("default")
	if fallback.Exists() {
		argument.Default = new(written(fallback))
	}
	for _, choice := range m.Get("choice").List() {
		argument.Choices = append(argument.Choices, written(choice.Mapping("value").Require("value")))
	}
	if !r.isDeclared[argument.Name] {
		r.declared = append(r.declared, argument)
	}
	r.isDeclared[argument.Name], r.known[argument.Name] = true, true
	if !active {
		return
	}
	value, given := s.variables[argument.Name]
	switch {
	case !given && !fallback.Exists():
		r.fail(m.Node, usage.Errorf("%s: the argument %q %w; add %[2]s:=VALUE", m.Position(), argument.Name, errRequired))
	case !given:
		value = r.text(fallback, s)
		s.variables[argument.Name] = value
	}
	if argument.Choices != nil && !slices.Contains(argument.Choices, value.value) {
		r.failWith(m.Node, value, fmt.Errorf("%.60q is not a choice for %q%s", value.value, argument.Name, suggest.Hint(value.value, argument.Choices)))
	}
}

func (r *reader) let(m yamlfile.Mapping, s *scope) (name string) {
	name = r.text(m.Require("name"), s).value
	s.variables[name] = r.text(m.Require("value"), s)
	return name
}

func (r *reader) group(children yamlfile.Node, scoped bool, s *scope, active bool) {
	if scoped && active {
		r.actions += len(s.variables) / 16 // a copy is work too
		s = s.clone()
	}
	r.actionList(children, s, active)
}

func (r *reader) include(m yamlfile.Mapping, s *scope, active bool) {
	at := m.Require("file")
	if !active {
		// A file that is not used need not be there, nor be one that we can read.
		name, err := r.expand(written(at), s)
		if before := r.err; err == nil && len(r.including) < maxNesting && !slices.Contains(r.including, name.value) {
			_ = r.file(name.value, s, false)
			r.err = before
		}
		return
	}
	name := r.text(at, s).value
	if len(r.including) >= maxNesting {
		at.Failf("includes are nested more than %d deep; does %s include itself?", maxNesting, path.Base(name))
	}
	arguments := m.Get("arg").List()
	names := make([]string, len(arguments))
	for i, argument := range arguments {
		names[i] = r.let(argument.Mapping("name", "value"), s)
	}
	r.fail(at, nil)
	if r.err != nil {
		return
	}
	if err := r.file(name, s, true); err != nil {
		r.fail(at, at.Position().Errorf("%w", err))
	}
	for i, argument := range arguments {
		if !r.known[names[i]] {
			argument.Failf("%s has no argument %.60q%s", path.Base(name), names[i], r.hint(names[i]))
		}
	}
}

// namespace returns the scope's namespace, extended or replaced by that of n.
func (r *reader) namespace(n yamlfile.Node, s *scope) string {
	given := r.text(n, s)
	namespace := given.value
	if !path.IsAbs(namespace) {
		namespace = strings.TrimSuffix(s.namespace, "/") + "/" + namespace
	}
	if namespace != "/" {
		namespace = strings.TrimSuffix(namespace, "/")
	}
	r.failWith(n, given, rosargs.CheckNamespace(namespace))
	return namespace
}
