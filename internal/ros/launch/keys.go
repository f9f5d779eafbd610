package launch

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// KeyWarnings is about the keys of parameter files that address none of the
// members, which ROS 2 passes over in silence. It names a member that is
// misspelt or in the wrong namespace, and a file with nothing for any node of
// ours. Unless the members are part of a larger graph, it lists the other keys too.
func (l Launcher) KeyWarnings(members []node.Member, partial bool) (warnings []string) {
	for _, member := range members {
		for _, file := range member.Args.EmptyFiles {
			if warning := file + " sets no parameter"; !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	for _, keys := range keysByFile(members) {
		var strangers []string
		for _, key := range keys {
			if slices.ContainsFunc(members, func(m node.Member) bool { return key.Addresses(m.Args.FullName()) }) {
				continue
			}
			if cause, ours := l.whyUnused(path.Base(key.Key), members); cause != "" {
				warnings = append(warnings, fmt.Sprintf("%s: the values under %s are not used: %s", key.KeyOrigin, key.Key, cause))
			} else if !ours {
				strangers = append(strangers, key.Key)
			}
		}
		file := keys[0].KeyOrigin.File
		switch {
		case len(strangers) == len(keys):
			warnings = append(warnings, fmt.Sprintf("%s addresses none of %s's nodes, only %s", file, Package, suggest.List(strangers)))
		case len(strangers) > 0 && !partial:
			warnings = append(warnings, fmt.Sprintf("%s: not used, as no such node is launched: %s", file, suggest.List(strangers)))
		}
	}
	return warnings
}

// keysByFile returns, for each file, one value from under each of its keys.
func keysByFile(members []node.Member) (files [][]rosargs.Override) {
	type fileKey struct{ file, key string }
	seen, index := map[fileKey]bool{}, map[string]int{}
	for _, member := range members {
		for _, given := range member.Args.Overrides {
			file := given.KeyOrigin.File
			if given.Key == "" || seen[fileKey{file, given.Key}] {
				continue
			}
			seen[fileKey{file, given.Key}] = true
			if _, known := index[file]; !known {
				index[file] = len(files)
				files = append(files, nil)
			}
			files[index[file]] = append(files[index[file]], given)
		}
	}
	return files
}

// whyUnused explains a name that was probably meant for a member. Without a
// cause, ours tells whether it is that of a node of ours that does not run here.
func (l Launcher) whyUnused(name string, members []node.Member) (cause string, ours bool) {
	var names []string
	for _, member := range members {
		if member.Args.Name == name {
			return fmt.Sprintf("the node is %s; the key /**/%s fits any namespace", member.Args.FullName(), name), true
		}
		names = append(names, member.Args.Name)
	}
	if _, err := l.Definition(name); err == nil {
		return "", true
	}
	near, ok := suggest.Nearest(name, names)
	// The likes of motor2 are more likely another node than a slip.
	if ok && strings.TrimRight(name, "_0123456789") != strings.TrimRight(near, "_0123456789") {
		return fmt.Sprintf("no node here is called %q; did you mean %q?", name, near), true
	}
	return "", false
}
