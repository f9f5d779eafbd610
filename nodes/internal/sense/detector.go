package sense

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// Detector is the rule for a message that names things.
type Detector struct {
	Definition *rosidl.Message
	// Labels leads to text or integers. The other paths may be zero. Each of
	// their values goes with the labels that have the same indices.
	Labels, Scores, Sizes, Positions, Frames fieldpath.Path
	MinScore, MinSize                        float64
	Naming                                   Naming
}

// detection is a thing that a detector found, and where if it says so.
type detection struct {
	feature  string
	position tf.Vector
	frame    string
}

// Read implements [Rule].
func (d Detector) Read(in Input) (features []string, err error) {
	detections, err := d.detect(in)
	for _, found := range detections {
		features = append(features, found.feature)
	}
	return features, err
}

func (d Detector) detect(in Input) ([]detection, error) {
	message, err := cdr.DecodeFields(in.Data, d.Definition)
	if err != nil {
		return nil, err
	}
	labels := d.labels(message)
	scores := column{"score", d.Scores.Depth(), d.Scores.Values(message)}
	sizes := column{"size", d.Sizes.Depth(), d.Sizes.Values(message)}
	positions := column{"position", d.Positions.Depth(), d.Positions.Values(message)}
	frames := column{"frame", d.Frames.Depth(), d.Frames.Values(message)}
	if scores.depth > 0 && scores.depth == d.Labels.Depth() && len(scores.values) > 0 && len(scores.values) != len(labels) {
		return nil, errors.New("its labels and scores differ in number")
	}
	var detections []detection
	for _, name := range labels {
		sure, scoreErr := scores.reaches(name, d.MinScore)
		large, sizeErr := sizes.reaches(name, d.MinSize)
		if err := cmp.Or(scoreErr, sizeErr); err != nil {
			return nil, err
		}
		feature, allowed := d.Naming.Feature(fmt.Sprint(name.Data))
		if !sure || !large || !allowed {
			continue
		}
		found := detection{feature: feature, frame: in.Header.FrameID}
		err = label.Check(feature)
		if err == nil && !d.Positions.IsZero() {
			err = found.locate(name, positions, frames)
		}
		if err != nil {
			return nil, err
		}
		detections = append(detections, found)
	}
	return detections, nil
}

// labels takes a lone text for a list with commas, which may be blank.
func (d Detector) labels(message cdr.Fields) []fieldpath.Value {
	values := d.Labels.Values(message)
	if d.Labels.Depth() > 0 || len(values) == 0 {
		return values
	}
	var labels []fieldpath.Value
	for _, name := range label.Split(fmt.Sprint(values[0].Data)) {
		labels = append(labels, fieldpath.Value{Data: name})
	}
	return labels
}

func (d *detection) locate(name fieldpath.Value, positions, frames column) error {
	position, err := positions.of(name)
	if err != nil {
		return err
	}
	var finite bool
	if d.position, finite = vectorOf(position); !finite {
		return errors.New("a position is not finite")
	}
	if len(frames.values) > 0 {
		frame, err := frames.of(name)
		if err != nil {
			return err
		}
		d.frame = fmt.Sprint(frame.Data)
	}
	if d.frame == "" {
		return errors.New("a position names no frame")
	}
	return nil
}

// IsPoint tells whether a field has the numbers x, y and z. A point without z is most likely in pixels.
func IsPoint(field *rosidl.Field) bool {
	return field.Type != nil && !slices.ContainsFunc([]string{"x", "y", "z"}, func(axis string) bool {
		f, err := field.Type.Field(axis)
		return err != nil || f.Shape != rosidl.Single || f.Kind.Size() == 0 || f.Kind == rosidl.Bool
	})
}

func vectorOf(point fieldpath.Value) (v tf.Vector, finite bool) {
	fields, _ := point.Data.(cdr.Fields)
	coordinate := func(axis string) float64 {
		number, _ := fieldpath.Value{Data: fields[axis]}.Number()
		return number
	}
	v = tf.Vector{X: coordinate("x"), Y: coordinate("y"), Z: coordinate("z")}
	sum := v.X + v.Y + v.Z
	return v, !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// column is the values that go with a message's labels.
type column struct {
	name   string
	depth  int
	values []fieldpath.Value // in the order of their indices
}

func (c column) of(name fieldpath.Value) (fieldpath.Value, error) {
	i, found := slices.BinarySearchFunc(c.values, name.Indices[:c.depth], func(v fieldpath.Value, indices []int) int {
		return slices.Compare(v.Indices, indices)
	})
	if !found {
		return fieldpath.Value{}, fmt.Errorf("a label has no %s", c.name)
	}
	return c.values[i], nil
}

// reaches tells whether a label's number is large enough. In an empty column all are.
func (c column) reaches(name fieldpath.Value, least float64) (bool, error) {
	if len(c.values) == 0 {
		return true, nil
	}
	value, err := c.of(name)
	number, _ := value.Number()
	if math.IsNaN(number) {
		err = fmt.Errorf("a %s is NaN", c.name)
	}
	return number >= least, err
}

// Naming turns a detector's labels into features.
type Naming struct {
	Rename map[string]string
	// Prefix goes before each label that is not renamed.
	Prefix string
	// Allow lists the labels that count, by their own names or their new ones. Empty allows all.
	Allow []string
}

// Feature returns a label's new name, and whether it counts.
func (n Naming) Feature(found string) (feature string, allowed bool) {
	feature, renamed := n.Rename[found]
	if !renamed {
		feature = n.Prefix + found
	}
	return feature, len(n.Allow) == 0 || slices.Contains(n.Allow, found) || slices.Contains(n.Allow, feature)
}
