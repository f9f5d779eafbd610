package launch

import (
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// Definition returns the node of an executable's name.
func (l Launcher) Definition(name string) (node.Definition, error) {
	var names []string
	for _, definition := range l.Nodes {
		if definition.Name == name {
			return definition, nil
		}
		names = append(names, definition.Name)
	}
	return node.Definition{}, fmt.Errorf("%s has no node %.60q%s", Package, name, suggest.Hint(name, names))
}

func (r *reader) node(m yamlfile.Mapping, s *scope) {
	if pkg := m.Require("pkg"); r.text(pkg, s).value != Package {
		what := fmt.Sprintf("nodes of the package %.60q, only those of %s", r.text(pkg, s).value, Package)
		pkg.Failf("%s", unsupported(what))
	}
	executable := r.text(m.Require("exec"), s)
	definition, err := r.Definition(executable.value)
	r.failWith(m.Get("exec"), executable, err)

	n := Node{Member: node.Member{Definition: definition}, RosArgs: r.rosArgs(m, s)}
	r.lifetime(&n.Member, m, s)
	r.fail(m.Node, nil)
	if r.err != nil {
		return
	}
	n.Args, err = rosargs.ParseWith(definition.Name, n.RosArgs, r.parameterFile)
	if err != nil {
		m.Failf("%v", err)
	}
	for i := range n.Args.Overrides {
		if given := &n.Args.Overrides[i]; given.Origin.Line == 0 {
			given.Origin, given.KeyOrigin = m.Position(), m.Position()
		}
	}
	r.give(&n, m.Node, s.parameters)
	for _, item := range m.Get("param").List() {
		r.param(&n, item, s)
	}
	switch {
	case len(r.nodes) == maxNodes:
		m.Failf("a launch may have at most %d nodes", maxNodes)
	case slices.ContainsFunc(r.nodes, func(other Node) bool { return other.Args.FullName() == n.Args.FullName() }):
		m.Failf("a second node is called %s; give it another name or namespace", n.Args.FullName())
	}
	r.nodes = append(r.nodes, n)
}

// rosArgs returns all but a node's parameters, in the order of `ros2 launch`.
func (r *reader) rosArgs(m yamlfile.Mapping, s *scope) []string {
	own, ros := rosargs.Split(r.words(m.Get("args"), s))
	if len(own) > 0 {
		m.Get("args").Failf("a node takes no argument %.60q, only those after --ros-args", own[0])
	}
	ros = slices.Concat(r.RosArgs, ros, r.words(m.Get("ros_args"), s))
	if at := m.Get("name"); at.Exists() {
		name := r.text(at, s)
		r.failWith(at, name, rosargs.CheckNodeName(name.value))
		ros = append(ros, "-r", "__node:="+name.value)
	}
	if namespace := r.namespace(m.Get("namespace"), s); namespace != "/" {
		ros = append(ros, "-r", "__ns:="+namespace)
	}
	ros = append(ros, s.remaps...)
	for _, remap := range m.Get("remap").List() {
		ros = append(ros, r.remap(remap.Mapping("from", "to"), s)...)
	}
	return ros
}

func (r *reader) remap(m yamlfile.Mapping, s *scope) []string {
	from, to := r.text(m.Require("from"), s), r.text(m.Require("to"), s)
	r.failWith(m.Get("to"), to, rosargs.CheckTopic(to.value))
	return []string{"-r", from.value + ":=" + to.value}
}

const maxRespawnDelay = 24 * time.Hour

func (r *reader) lifetime(member *node.Member, m yamlfile.Mapping, s *scope) {
	if onExit := m.Get("on_exit"); onExit.Exists() {
		member.Required = onExit.Text() == "shutdown"
		if !member.Required {
			onExit.Failf("on_exit can only be shutdown, not %.60q", onExit.Text())
		}
	}
	if respawn := m.Get("respawn"); respawn.Exists() {
		member.Respawn = r.truth(respawn, r.substitute(respawn, respawn.Text(), s))
	}
	if at := m.Get("respawn_delay"); at.Exists() {
		seconds := at.Float()
		if seconds < 0 || seconds > maxRespawnDelay.Seconds() {
			at.Failf("respawn_delay must be from 0 to %.0f seconds", maxRespawnDelay.Seconds())
		}
		member.RespawnDelay = time.Duration(seconds * float64(time.Second))
	}
}
