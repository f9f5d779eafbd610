package bag

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

var errNoType = errors.New("it has no type")

// Definition says how to decode the topic's messages: by the bag's own schema
// if it has one, else as [rosmsgs.Find] does.
func (t *Topic) Definition() (*rosidl.Message, error) {
	if err := t.checkCDR(); err != nil {
		return nil, err
	}
	// rosbag2 calls the schema of a service unknown if that uses no other type.
	if (t.SchemaEncoding == "ros2msg" || t.SchemaEncoding == "unknown") && t.Schema != "" {
		return rosidl.ParseSchema(t.Type, t.Schema)
	}
	if t.Type == "" {
		return nil, errNoType
	}
	definition, err := rosmsgs.Find(t.Type)
	switch {
	case err == nil:
		return definition, nil
	case t.hasEmptySchema():
		return rosidl.ParseSchema(t.Type, "")
	case t.Schema != "":
		return nil, fmt.Errorf("the bag's schema is in %q, which is not read, and %w", t.SchemaEncoding, err)
	default:
		return nil, fmt.Errorf("the bag has no schema for it, and %w", err)
	}
}

// hasEmptySchema is true of a type without fields, and also of one whose definition rosbag2 did not find.
func (t *Topic) hasEmptySchema() bool { return t.SchemaEncoding == "ros2msg" && t.Schema == "" }

func (t *Topic) checkCDR() error {
	if t.Encoding != "cdr" {
		return fmt.Errorf("its messages are in %q, not in CDR", t.Encoding)
	}
	return nil
}
