package sense

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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
	// unplaced says that the detector has left the position blank.
	unplaced bool
}

// Read implements [Rule].
func (d Detector) Read(in Input) (features []string, err error) {
	detections, err := d.detect(in)
	for _, found := range detections {
		features = append(features, found.feature)
		in.Account.pass()
	}
	return features, err
}

func (d Detector) detect(in Input) ([]detection, error) {
	message, err := cdr.DecodeFields(in.Data, d.Definition)
	if err != nil {
		return nil, err
	}
	labels := d.labels(message, in.Account)
	scores := column{"score", d.Scores.Depth(), d.Scores.Values(message)}
	sizes := column{"size", d.Sizes.Depth(), d.Sizes.Values(message)}
	positions := column{"position", d.Positions.Depth(), d.Positions.Values(message)}
	frames := column{"frame", d.Frames.Depth(), d.Frames.Values(message)}
	if scores.depth > 0 && scores.depth == d.Labels.Depth() && len(scores.values) > 0 && len(scores.values) != len(labels) {
		return nil, errors.New("its labels and scores differ in number")
	}
	if lists := d.Labels.Lists(); len(labels) == 0 && len(lists) > 1 {
		for range lists[0].Values(message) {
			in.Account.drop(noLabel, nil, true)
		}
	}
	var detections []detection
	for _, name := range labels {
		score, scoreErr := scores.number(name)
		size, sizeErr := sizes.number(name)
		if err := cmp.Or(scoreErr, sizeErr); err != nil {
			return nil, err
		}
		feature, counts := d.sift(name, score, size, in.Account)
		if !counts {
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

// sift returns a label's feature, unless a test drops it.
func (d Detector) sift(name fieldpath.Value, score, size float64, account *Account) (feature string, counts bool) {
	text := strings.TrimSpace(fmt.Sprint(name.Data)) // a file of class names may leave its line ends
	feature, allowed := d.Naming.Feature(text)
	_, isCode := name.Number()
	if d.Naming.inOtherCase(text) {
		suspect(account, otherCase, true, text)
	}
	if !d.Scores.IsZero() && d.MinScore > 0 && d.MinScore <= 1 && !math.IsInf(score, 1) {
		suspect(account, percentScores, score > wholeShare, score)
	}
	switch {
	case !allowed && isCode && d.Labels.Depth() == 0 && d.Naming.expects(isInteger):
		account.drop(otherState, text, false)
	case !allowed:
		account.drop(notAllowed, text, d.Naming.isSlip(text))
	case score < d.MinScore:
		account.drop(lowScore, score, score <= 0 || score <= 1 && d.MinScore > wholeShare)
	case size < d.MinSize:
		account.drop(tooSmall, size, size <= 0)
	default:
		return feature, true
	}
	return "", false
}

// labels takes a lone text for a list with commas, which may be blank.
func (d Detector) labels(message cdr.Fields, account *Account) []fieldpath.Value {
	values := d.Labels.Values(message)
	if d.Labels.Depth() > 0 || len(values) == 0 {
		return values
	}
	var labels []fieldpath.Value
	text := fmt.Sprint(values[0].Data)
	if text != "" {
		suspect(account, notAList, text[0] == '{' || text[0] == '[', text)
	}
	for _, name := range label.Split(text) {
		labels = append(labels, fieldpath.Value{Data: name})
	}
	return labels
}

func (d *detection) locate(name fieldpath.Value, positions, frames column) error {
	position, err := positions.of(name)
	if err != nil {
		return err
	}
	// A depth camera gives zero or NaN where it has no depth.
	var finite bool
	if d.position, finite = vectorOf(position); !finite || d.position == (tf.Vector{}) {
		d.unplaced = true
		return nil
	}
	if len(frames.values) > 0 {
		frame, err := frames.of(name)
		if err != nil {
			return err
		}
		d.frame = fmt.Sprint(frame.Data)
	}
	if d.frame == "" {
		return errors.New("a position names no frame; if each thing has its own, give that path in frames")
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

// number returns a label's. In an empty column each is large enough.
func (c column) number(name fieldpath.Value) (float64, error) {
	if len(c.values) == 0 {
		return math.Inf(1), nil
	}
	value, err := c.of(name)
	number, _ := value.Number()
	if math.IsNaN(number) {
		err = fmt.Errorf("a %s is NaN", c.name)
	}
	return number, err
}
