package sources

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

var errEmptyPath = errors.New("it must be a field path, such as data")

var anyNumber = node.Between(-math.MaxFloat64, math.MaxFloat64)

// declareRule chooses a source's rule by the paths that it is given, or else by its type.
func declareRule(k keys, messageType string, definition *rosidl.Message) sense.Rule {
	p := paths{k, presets[messageType], definition}
	switch {
	case p.given("labels") && p.given("value"):
		p.refuse(errors.New("it takes labels or value, not both; two sources may read one topic"))
	case p.given("atoms") && (p.given("labels") || p.given("value")):
		p.refuse(errors.New("it takes atoms in place of labels or value; two sources may read one topic"))
	case p.given("atoms"):
		return declareAtoms(p)
	case p.uses("labels") && !p.given("value"):
		return declareDetector(p)
	case p.uses("value"):
		return declareCondition(p)
	case messageType == new(rosmsgs.LaserScan).ROSType():
		return declareWalls(k)
	case definition != nil:
		p.refuse(fmt.Errorf("it needs a field path in labels or in value, or templates in atoms; %s", definition.Describe()))
	default:
		p.refuse(errors.New("it needs a field path in labels or in value, or templates in atoms"))
	}
	return nil
}

func declareDetector(p paths) sense.Rule {
	d := sense.Detector{Definition: p.definition, Naming: declareNaming(p.keys)}
	d.Labels = p.path("labels", names, "Field path of the labels, which are text or integers")
	d.Scores = p.companion("scores", d.Labels, numbers, "Field path of the labels' scores")
	d.Sizes = p.companion("sizes", d.Labels, numbers, "Field path of the things' sizes, such as the heights of their boxes")
	d.Positions = p.companion("positions", d.Labels, points, "Field path of the things' positions, in metres")
	d.Frames = p.companion("frames", d.Labels, texts, "Field path of the positions' frames, if that is not the header's")
	d.MinScore = p.number("min_score", 0.5, anyNumber, "Least score at which a label counts")
	d.MinSize = p.number("min_size", 0, anyNumber, "Least size at which a label counts, so that only what is near does")
	perCell := p.flag("per_cell", false, "For a camera without positions: remember what was seen from each cell in each direction")
	view := declareView(p.keys)
	if p.definition == nil {
		return d
	}
	if d.Labels.IsZero() {
		p.refuseKey("labels", errEmptyPath)
	}
	p.needs("min_score", "scores", !d.Scores.IsZero())
	p.needs("min_size", "sizes", !d.Sizes.IsZero())
	if !p.given("min_size") {
		d.Sizes = fieldpath.Path{}
	}
	p.needs("frames", "positions", !d.Positions.IsZero() || d.Frames.IsZero())
	p.needs("view", "positions or per_cell", !d.Positions.IsZero() || perCell)
	switch {
	case !d.Positions.IsZero():
		return &sense.Things{Detector: d, View: view}
	case perCell:
		return &sense.Panorama{Detector: d, View: view}
	}
	return d
}

// needs refuses a key that was given without what it depends on.
func (k keys) needs(key, other string, has bool) {
	if k.given(key) && !has {
		k.refuseKey(key, errors.New("it has no use without "+other))
	}
}

func declareView(k keys) sense.View {
	const narrowest = 2 * math.Pi / sense.Bearings
	view := node.Declare(k.n, node.Param[[]float64]{
		Name: k.name("view"), Default: []float64{-0.5, 0.5}, Range: node.Between(-7, 7),
		Description: "The directions that the camera surely sees, from right to left of the robot's front, in radians",
		Check: func(view []float64) error {
			if len(view) != 2 || view[1]-view[0] < narrowest {
				return fmt.Errorf("must be two angles, the second at least %.2f above the first", narrowest+0.005)
			}
			return nil
		},
	})
	return sense.View{From: view[0], To: view[1]}
}

func declareNaming(k keys) sense.Naming {
	naming := sense.Naming{Rename: map[string]string{}}
	naming.Prefix = k.text("prefix", "", "Text to put before each label that is not renamed: with tag, 7 becomes tag7")
	k.refuseKey("prefix", label.Check(naming.Prefix+"0"))
	naming.Allow = params.Features(k.n, k.name("allow"), nil, "The only labels that count, by their old or new names")
	for _, allowed := range naming.Allow {
		k.refuseKey("allow", label.Check(allowed))
	}
	for _, entry := range params.Labels(k.n, k.name("rename"), nil, `New names for labels: "person -> Human"`) {
		k.refuseKey("rename", addRenaming(naming.Rename, entry))
	}
	return naming
}

func addRenaming(rename map[string]string, entry string) error {
	from, to, _ := strings.Cut(entry, "->")
	from, to = label.Unescape(strings.TrimSpace(from)), label.Unescape(strings.TrimSpace(to))
	if from == "" || to == "" {
		return fmt.Errorf(`%.60q is not of the form "person -> Human"`, entry)
	}
	if _, twice := rename[from]; twice {
		return fmt.Errorf("%.60q is renamed twice", from)
	}
	rename[from] = to
	return label.Check(to)
}

func declareCondition(p paths) sense.Rule {
	path := p.path("value", values, "Field path of a number or a bool; with [], the feature holds if it does for any element")
	c := sense.Condition{Measure: sense.Numbers(p.definition, path)}
	c.Feature = node.Declare(p.n, node.Param[string]{Name: p.name("feature"), Check: label.Check, Description: "The feature that the source gives"})
	p.require("feature")
	c.Threshold = sense.Threshold{
		Limit:      p.number("above", 0, anyNumber, "The feature holds above this; a number needs either this or below"),
		Below:      p.given("below"),
		Hysteresis: p.number("hysteresis", 0, node.AtLeast(0), "How far the value must come back before the feature ends"),
	}
	below := p.number("below", 0, anyNumber, "The feature holds below this")
	if c.Threshold.Below {
		c.Threshold.Limit = below
	}
	switch {
	case p.definition == nil:
	case path.IsZero():
		p.refuseKey("value", errEmptyPath)
	case path.Field().Kind == rosidl.Bool:
		for _, key := range []string{"above", "below", "hysteresis"} {
			p.needs(key, "a number; this value is a bool", false)
		}
	case p.given("above") == p.given("below"):
		p.refuse(errors.New("it needs either above or below"))
	case p.definition.Name == new(rosmsgs.Range).ROSType() && path.String() == "range":
		c.Measure = sense.Distance
	case p.definition.Name == new(rosmsgs.BatteryState).ROSType() && path.String() == "percentage":
		c.Share = true
	case path.Field().Shape != rosidl.Single:
		c.List = path.String()
	}
	return c
}

func declareWalls(k keys) sense.Rule {
	walls := &sense.Walls{Laser: feed.Laser(k.n, k.prefix)}
	walls.Within = k.number("within", 0, node.Between(0, 100),
		"The farthest that a wall is from the cell's centre, in metres; 0 means the motor's cell_size plus its radius, where a wall stops a move")
	copy(walls.Features[:], node.Declare(k.n, node.Param[[]string]{
		Name: k.name("walls"), Default: []string{"NorthWall", "EastWall", "SouthWall", "WestWall"},
		Description: "The features for a wall to the north, east, south and west",
		Check: func(features []string) error {
			if len(features) != len(sense.Sides) {
				return errors.New("must be four features: north, east, south and west")
			}
			var errs []error
			for _, feature := range features {
				errs = append(errs, label.Check(feature))
			}
			return errors.Join(errs...)
		},
	}))
	return walls
}
