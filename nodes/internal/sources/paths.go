package sources

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// presets gives the usual types their field paths, by the keys that would set them.
var presets = map[string]map[string]string{
	"std_msgs/msg/String":            {"labels": "data"},
	"snn_agent_msgs/msg/Detections":  {"labels": "labels[]", "scores": "scores[]"},
	"vision_msgs/msg/Classification": {"labels": "results[].class_id", "scores": "results[].score"},
	"vision_msgs/msg/Detection2DArray": {
		"labels": hypothesis + "class_id", "scores": hypothesis + "score", "sizes": "detections[].bbox.size_y",
	},
	"vision_msgs/msg/Detection3DArray": {
		"labels": hypothesis + "class_id", "scores": hypothesis + "score", "positions": "detections[].bbox.center.position",
	},
	"std_msgs/msg/Bool":            {"value": "data"},
	"std_msgs/msg/Float32":         {"value": "data"},
	"std_msgs/msg/Float64":         {"value": "data"},
	"sensor_msgs/msg/Temperature":  {"value": "temperature"},
	"sensor_msgs/msg/Range":        {"value": "range"},
	"sensor_msgs/msg/BatteryState": {"value": "percentage"},
}

const hypothesis = "detections[].results[].hypothesis."

// content is what a path must lead to.
type content struct {
	name string
	fits func(*rosidl.Field) bool
}

var (
	texts   = content{"text", isText}
	numbers = content{"a number", isNumber}
	names   = content{"text or an integer", func(f *rosidl.Field) bool {
		return isText(f) || isNumber(f) && f.Kind != rosidl.Float32 && f.Kind != rosidl.Float64
	}}
	values = content{"a number or a bool", func(f *rosidl.Field) bool { return isNumber(f) || f.Kind == rosidl.Bool }}
	points = content{"a point with x, y and z", sense.IsPoint}
)

func isText(f *rosidl.Field) bool { return f.Kind == rosidl.String || f.Kind == rosidl.WideString }

func isNumber(f *rosidl.Field) bool { return f.Kind.Size() > 0 && f.Kind != rosidl.Bool }

// paths declares the field paths of one source.
type paths struct {
	keys
	preset map[string]string
	// definition is nil if the source will have no messages. Its paths are then taken on trust.
	definition *rosidl.Message
}

// uses tells whether a key has a path, given or preset.
func (p paths) uses(key string) bool { return p.given(key) || p.preset[key] != "" }

// path is zero if the key has none.
func (p paths) path(key string, wanted content, description string) fieldpath.Path {
	text := p.text(key, p.preset[key], description)
	if text == "" || p.definition == nil {
		return fieldpath.Path{}
	}
	path, err := fieldpath.Parse(text, p.definition)
	if err == nil && !wanted.fits(path.Field()) {
		err = fmt.Errorf("it must lead to %s, but %s", wanted.name, describeField(path.Field()))
	}
	if err != nil {
		p.refuseKey(key, err)
		return fieldpath.Path{}
	}
	return path
}

func describeField(field *rosidl.Field) string {
	if field.Type != nil {
		return field.Type.Describe()
	}
	return fmt.Sprintf("%s is a %s", field.Name, field.Kind)
}

// companion is a path whose values go with labels.
func (p paths) companion(key string, labels fieldpath.Path, wanted content, description string) fieldpath.Path {
	path := p.path(key, wanted, description)
	if path.Depth() > labels.Depth() {
		p.refuseKey(key, fmt.Errorf(`%s has more [] than %s, so a label would have several; give another path, or ""`, path, labels))
	}
	return path
}
