package bag

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// Definition says how to decode the topic's messages: by the bag's own schema
// if it has one, else as [FindDefinition] does.
func (t *Topic) Definition() (*rosidl.Message, error) {
	if err := t.checkCDR(); err != nil {
		return nil, err
	}
	// An empty schema is either that of an empty message, or rosbag2's way to
	// say that it found none.
	if t.SchemaEncoding == "ros2msg" && t.Schema != "" {
		return rosidl.ParseSchema(t.Type, t.Schema)
	}
	definition, err := FindDefinition(t.Type)
	switch {
	case err == nil:
		return definition, nil
	case t.SchemaEncoding == "ros2msg" && strings.HasSuffix(t.Type, "/Empty"):
		return rosidl.ParseSchema(t.Type, "")
	case t.Schema != "":
		return nil, fmt.Errorf("the bag's schema is in %q, which is not read, and %w", t.SchemaEncoding, err)
	default:
		return nil, fmt.Errorf("the bag has no schema for it, and %w", err)
	}
}

func (t *Topic) checkCDR() error {
	if t.Encoding != "cdr" {
		return fmt.Errorf("its messages are in %q, not in CDR", t.Encoding)
	}
	return nil
}

// FindDefinition looks for a type in the sourced ROS 2 installation, and then
// among those built in.
func FindDefinition(name string) (*rosidl.Message, error) {
	installed := rosidl.Definitions{}
	if err := collectInstalled(installed, rosidl.FullName(name)); err == nil {
		return installed.Resolve(name)
	}
	if _, builtIn := rosmsgs.New(name); builtIn {
		return rosmsgs.Definition(name)
	}
	return nil, fmt.Errorf("%s is neither built in nor in a sourced ROS 2 workspace", name)
}

// collectInstalled adds a type and all that it contains.
func collectInstalled(definitions rosidl.Definitions, name string) error {
	if _, collected := definitions[name]; collected {
		return nil
	}
	text, err := readInstalled(name)
	if err != nil {
		return err
	}
	definitions[name] = text
	message, err := rosidl.ParseMessage(name, text)
	if err != nil {
		return err
	}
	for _, field := range message.Fields {
		if field.Kind == rosidl.Nested {
			err = errors.Join(err, collectInstalled(definitions, field.TypeName))
		}
	}
	return err
}

func readInstalled(name string) (string, error) {
	if !filepath.IsLocal(name) {
		return "", os.ErrInvalid
	}
	for _, prefix := range filepath.SplitList(os.Getenv("AMENT_PREFIX_PATH")) {
		if text, err := os.ReadFile(filepath.Join(prefix, "share", name+".msg")); err == nil {
			return string(text), nil
		}
	}
	return "", os.ErrNotExist
}
