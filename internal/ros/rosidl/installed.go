package rosidl

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// A type's name may come from a bag, and becomes part of a file's or a library's name.
var fullNamePattern = regexp.MustCompile(`^[a-z][a-z0-9_]*/(msg|srv|action)/[A-Z]\w*$`)

// CheckName refuses all but a type's full name.
func CheckName(name string) error {
	if !fullNamePattern.MatchString(name) {
		return fmt.Errorf("%.80q is not a type's full name, such as std_msgs/msg/String", name)
	}
	return nil
}

// Installed is the [Source] that reads the sourced ROS 2 workspaces.
func Installed(name string) (string, error) {
	if err := CheckName(name); err != nil {
		return "", err
	}
	whole := InterfaceOf(name)
	text, err := readInstalled(whole)
	if err != nil {
		return "", err
	}
	messages, err := ParseInterface(whole, text)
	if err != nil {
		return "", err
	}
	for _, message := range messages {
		if message.Name == name {
			return message.Text, nil
		}
	}
	return "", fmt.Errorf("%s is not a message; one of its messages is %s", name, messages[0].Name)
}

// readInstalled returns the file that defines a message, a service or an action.
func readInstalled(name string) (string, error) {
	pkg, _, _ := strings.Cut(name, "/")
	var others []string
	for _, prefix := range filepath.SplitList(os.Getenv("AMENT_PREFIX_PATH")) {
		share := filepath.Join(prefix, "share")
		if text, err := os.ReadFile(filepath.Join(share, name+"."+kindOf(name))); err == nil {
			return string(text), nil
		}
		// A package may keep its files in other folders, which its index lists.
		index, _ := os.ReadFile(filepath.Join(share, "ament_index/resource_index/rosidl_interfaces", pkg))
		for file := range strings.FieldsSeq(string(index)) {
			base, kind, _ := strings.Cut(path.Base(file), ".")
			listed := path.Join(pkg, kind, base)
			if listed == name {
				text, err := os.ReadFile(filepath.Join(share, pkg, file))
				return string(text), err
			}
			if parts[kind] != nil && !strings.Contains(base, "_") {
				others = append(others, listed)
			}
		}
	}
	if others == nil {
		return "", fmt.Errorf("no sourced ROS 2 workspace has the package %s, for %s", pkg, name)
	}
	return "", fmt.Errorf("the installed package %s has no .%s file for %s%s", pkg, kindOf(name), name, suggest.Hint(name, others))
}
