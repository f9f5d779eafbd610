package launch

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// CheckKeys looks at the keys of parameter files that address none of the
// members, which ROS 2 passes over in silence. A misspelt name of a member is
// an error. A member's name in the wrong namespace gets a warning, as does a
// name that no node of ours has, unless the members are part of a larger graph.
func (l Launcher) CheckKeys(members []node.Member, partial bool) (warnings []string, err error) {
	seen := map[yamlfile.Position]bool{}
	for _, member := range members {
		for _, given := range member.Args.Overrides {
			if given.Key == "" || seen[given.KeyOrigin] {
				continue
			}
			seen[given.KeyOrigin] = true
			warning, err := l.checkKey(given, members, partial)
			if err != nil {
				return nil, err
			}
			if warning != "" {
				warnings = append(warnings, fmt.Sprintf("%s: the values under %s are not used: %s", given.KeyOrigin, given.Key, warning))
			}
		}
	}
	return warnings, nil
}

func (l Launcher) checkKey(given rosargs.Override, members []node.Member, partial bool) (warning string, err error) {
	if slices.ContainsFunc(members, func(m node.Member) bool { return given.Addresses(m.Args.FullName()) }) {
		return "", nil
	}
	name := path.Base(given.Key)
	var names []string
	for _, member := range members {
		if member.Args.Name == name {
			return fmt.Sprintf("the node is %s; the key /**/%s fits any namespace", member.Args.FullName(), name), nil
		}
		names = append(names, member.Args.Name)
	}
	if _, err := l.Definition(name); err == nil {
		return "", nil // one of ours that does not run this time
	}
	near, ok := suggest.Nearest(name, names)
	// The likes of motor2 are more likely another node than a slip.
	if ok && strings.TrimRight(name, "_0123456789") != strings.TrimRight(near, "_0123456789") {
		return "", given.KeyOrigin.Errorf("no node is called %q; did you mean %q?", name, near)
	}
	if partial {
		return "", nil
	}
	return "no such node is launched", nil
}
