package sense

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

// These distances are in cells.
const (
	// farthest is how far off a detection is believed. Errors of position grow with distance.
	farthest = 4
	// sameThing is how near to a known thing of its name a detection is that thing. It
	// keeps what stands on the border of two cells from changing between them.
	sameThing = 0.25
	// tooNear is the distance under which a thing may be missed because it is
	// beneath the camera or fills its view, unless it was seen from as near before.
	tooNear = 0.75
)

// beyondSight is a distance, in metres, that suggests pixels or millimetres.
const beyondSight = 30

// maxThings bounds the names that are remembered in one cell.
const maxThings = 64

// Things is the rule for detections with positions. It remembers in which cell each
// was seen, until the robot looks there from that cell or a neighbour and finds it gone.
//
// A cat in the robot's cell gives cat, one in the cell to the north gives cat@N, and either gives cat@near.
type Things struct {
	Detector Detector
	View     View

	cells byCell[[]*thing]
}

type thing struct {
	name     string
	position planar.Vector
	// nearest is the least distance from which it is taken to be visible, in metres.
	nearest float64
	looks   looks
}

// surroundings names the robot's cell and its neighbours, by their offsets.
var surroundings = func() map[planar.Cell]string {
	names := map[planar.Cell]string{{}: ""}
	for name, offset := range planar.Moves {
		names[offset] = "@" + name
	}
	return names
}()

const near = "@near"

func (t *Things) forget() { t.cells = byCell[[]*thing]{} }

// Read implements [Rule]. What is in view counts as it is seen now, and the rest as it is remembered.
func (t *Things) Read(in Input) (features []string, err error) {
	detections, err := t.Detector.detect(in)
	if err != nil {
		return nil, err
	}
	// What is detected without a position is not found gone.
	unplaced := map[string]bool{}
	detections = slices.DeleteFunc(detections, func(found detection) bool {
		if found.unplaced {
			unplaced[found.feature] = true
			in.Account.drop(noPosition, nil, true)
		}
		return found.unplaced
	})
	seen, err := t.sight(detections, in)
	if err != nil {
		return nil, err
	}
	return t.around(in.Scene.Grid().Cell(in.Pose.Position), func(known *thing) bool {
		if !seen[known] && !unplaced[known.name] && known.inView(in.Pose, t.View) {
			known.looks.add(nil)
			return false
		}
		return seen[known] || known.remembered()
	}), nil
}

func (t *Things) recall(cell planar.Cell) []string { return t.around(cell, (*thing).remembered) }

// around gives the features of the things in and beside a cell that are present.
func (t *Things) around(cell planar.Cell, present func(*thing) bool) (features []string) {
	for offset, suffix := range surroundings {
		things := t.cells.at(cell.Plus(offset))
		for _, known := range *things {
			if present(known) {
				features = append(features, known.name+suffix, known.name+near)
			}
		}
		*things = slices.DeleteFunc(*things, (*thing).gone)
	}
	return features
}

// sight remembers the things in a message, and returns them.
func (t *Things) sight(detections []detection, in Input) (map[*thing]bool, error) {
	grid := in.Scene.Grid()
	positions := make([]planar.Vector, len(detections))
	for i, found := range detections {
		frame, err := in.Scene.Locator.Place(grid.Frame, found.frame, locate.Stamp(in.Header))
		if err != nil {
			return nil, fmt.Errorf("a position cannot be placed: %w", err)
		}
		if err := label.Check(found.feature + near); err != nil {
			return nil, err
		}
		in.checkAxes(found.frame, frame, found.position)
		point := frame.Apply(found.position)
		positions[i] = planar.Vector{X: point.X, Y: point.Y}
	}
	seen := map[*thing]bool{}
	for i, position := range positions {
		distance := position.Minus(in.Pose.Position).Length()
		if !(distance <= farthest*grid.CellSize) {
			in.Account.drop(tooFar, distance, distance > beyondSight)
			continue
		}
		in.Account.pass()
		in.Account.measure("the distance to things", distance)
		known := t.identify(detections[i].feature, position, grid)
		known.nearest = min(known.nearest, distance)
		if !seen[known] {
			known.looks.add([]string{known.name})
		}
		seen[known] = true
	}
	return seen, nil
}

// identify returns the thing that a detection shows, which may be new.
func (t *Things) identify(name string, position planar.Vector, grid planar.Grid) *thing {
	cell := grid.Cell(position)
	things := t.cells.at(cell)
	if i := slices.IndexFunc(*things, func(known *thing) bool { return known.name == name }); i >= 0 {
		(*things)[i].position = position
		return (*things)[i]
	}
	var nearest *thing
	least := sameThing * grid.CellSize
	for _, offset := range planar.Moves {
		for _, known := range *t.cells.at(cell.Plus(offset)) {
			if distance := known.position.Minus(position).Length(); known.name == name && distance < least {
				nearest, least = known, distance
			}
		}
	}
	if nearest != nil {
		return nearest
	}
	added := &thing{name: name, position: position, nearest: tooNear * grid.CellSize}
	*things = recent.Append(*things, added, maxThings)
	return added
}

func (t *thing) inView(robot planar.Pose, view View) bool {
	offset := t.position.Minus(robot.Position)
	return offset.Length() >= t.nearest && view.Has(offset.Angle()-robot.Heading)
}

func (t *thing) remembered() bool { return len(t.looks.recall()) > 0 }

// gone tells whether none of the remembered looks found it.
func (t *thing) gone() bool {
	return !slices.ContainsFunc(t.looks, func(look []string) bool { return len(look) > 0 })
}
