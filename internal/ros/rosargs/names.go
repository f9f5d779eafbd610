package rosargs

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

// maxName is the longest name that every middleware takes.
const maxName = 245

var namePart = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

const nameRule = "ASCII letters, digits and _, and no digit first"

// CheckNodeName refuses what ROS 2 does not take as a node's name.
func CheckNodeName(name string) error {
	if !namePart.MatchString(name) || len(name) > maxName {
		return fmt.Errorf("%.60q is not a valid node name: use at most %d %s", name, maxName, nameRule)
	}
	return nil
}

// CheckNamespace refuses what ROS 2 does not take as an absolute namespace.
func CheckNamespace(namespace string) error {
	if namespace == "/" {
		return nil
	}
	if !strings.HasPrefix(namespace, "/") {
		return fmt.Errorf("the namespace %.60q must start with /", namespace)
	}
	return checkParts("namespace", namespace, namespace)
}

// CheckTopic refuses what ROS 2 does not take as a topic's or a service's name.
func CheckTopic(name string) error {
	if name == "~" {
		return nil
	}
	parts, private := strings.CutPrefix(name, "~/")
	if private {
		parts = "/" + parts
	}
	return checkParts("topic or service name", name, parts)
}

func checkParts(kind, name, parts string) error {
	if len(name) > maxName {
		return fmt.Errorf("the %s %.60q... is longer than %d characters", kind, name, maxName)
	}
	for part := range strings.SplitSeq(strings.TrimPrefix(parts, "/"), "/") {
		if !namePart.MatchString(part) {
			return fmt.Errorf("%q is not a valid %s: each part between slashes needs %s", name, kind, nameRule)
		}
	}
	return nil
}

// Kind tells topics from services, which can be remapped apart.
type Kind string

// The kinds, named by the prefix that restricts a remapping to them.
const (
	Topic   Kind = "rostopic://"
	Service Kind = "rosservice://"
)

// Remap replaces one name by another.
type Remap struct {
	From, To string
	// Only is empty in a rule for both kinds.
	Only Kind
}

// FullName returns the node's name with its namespace, such as "/left/motor".
func (a Args) FullName() string { return path.Join("/", a.Namespace, a.Name) }

// Resolve expands a relative or private name, and applies the first remapping
// that matches it.
func (a Args) Resolve(kind Kind, name string) (string, error) {
	if err := CheckTopic(name); err != nil {
		return "", err
	}
	full := a.expand(name)
	for _, remap := range a.Remaps {
		if (remap.Only == "" || remap.Only == kind) && a.expand(remap.From) == full {
			return a.expand(remap.To), nil
		}
	}
	return full, nil
}

func (a Args) expand(name string) string {
	if rest, private := strings.CutPrefix(name, "~"); private {
		return a.FullName() + rest
	}
	if path.IsAbs(name) {
		return name
	}
	return path.Join("/", a.Namespace, name)
}

// Matches tells whether a parameter file's key addresses a node's full name.
// In a key, * is one part of a name and ** is any number of them.
func Matches(key, node string) bool {
	parts := strings.Split(strings.TrimPrefix(node, "/"), "/")
	// reached[i] holds if the key so far can stand for the first i parts.
	reached := make([]bool, len(parts)+1)
	reached[0] = true
	for token := range strings.SplitSeq(strings.TrimPrefix(key, "/"), "/") {
		if token == "**" {
			for i := range parts {
				reached[i+1] = reached[i+1] || reached[i]
			}
			continue
		}
		for i, part := range slices.Backward(parts) {
			reached[i+1] = reached[i] && (token == "*" || token == part)
		}
		reached[0] = false
	}
	return reached[len(parts)]
}
