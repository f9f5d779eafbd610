package sense

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Atoms is the rule that fills templates with the fields of a message.
type Atoms struct {
	Definition *rosidl.Message
	Templates  []*Template
}

// finding is what a template makes of one item.
type finding struct {
	// atoms has one for each region that the item is in, if the template names that.
	atoms []string
	// subject is the atom less its region, and position is where the item is. Both are zero if the template has no point.
	subject  string
	position planar.Vector
	// unplaced says that the item's point is blank.
	unplaced bool
}

// Read implements [Rule].
func (a Atoms) Read(in Input) (features []string, err error) {
	findings, err := a.find(in)
	for _, found := range findings {
		features = append(features, found.atoms...)
	}
	return features, err
}

// needsTF tells whether a point may be in another frame than the regions.
func (a Atoms) needsTF() bool {
	return slices.ContainsFunc(a.Templates, func(t *Template) bool { return t.frames != nil })
}

func (a Atoms) find(in Input) (findings []finding, err error) {
	message, err := cdr.DecodeFields(in.Data, a.Definition)
	if err != nil {
		return nil, err
	}
	for _, t := range a.Templates {
		items, err := t.itemsOf(message, in.Account)
		if err != nil {
			return nil, err
		}
		for _, item := range items {
			found, err := t.fill(item, in)
			if err != nil {
				return nil, err
			}
			findings = append(findings, found)
		}
	}
	return findings, nil
}

// item is a message with a choice of one element at each depth of its lists.
type item struct {
	message cdr.Fields
	indices []int
}

func (i item) value(path fieldpath.Path) (fieldpath.Value, bool) {
	return path.ValueAt(i.message, i.indices)
}

// need is value, for what the item comes to nothing without. A whole message may lack an element because nothing was found.
func (i item) need(path fieldpath.Path, account *Account) (fieldpath.Value, bool) {
	value, present := i.value(path)
	if !present && len(i.indices) > 0 {
		account.drop(noValue, path.String(), false)
	}
	return value, present
}

// itemsOf returns those that pass the test.
func (t *Template) itemsOf(message cdr.Fields, account *Account) (items []item, err error) {
	for _, lists := range t.parallel {
		if len(lists[0].Values(message)) != len(lists[1].Values(message)) {
			return nil, fmt.Errorf("%s and %s differ in length, so their items do not go together", lists[0], lists[1])
		}
	}
	values := []fieldpath.Value{{}}
	if !t.items.IsZero() {
		values = t.items.Values(message)
	}
	for _, value := range values {
		candidate := item{message, value.Indices}
		passes, err := t.passes(candidate, account)
		if err != nil {
			return nil, err
		}
		if passes {
			items = append(items, candidate)
		}
	}
	return items, nil
}

func (t *Template) passes(i item, account *Account) (bool, error) {
	for _, comparison := range t.test {
		value, present := i.need(comparison.Path, account)
		number, isNumber := value.Number()
		switch text, isText := value.Data.(string); {
		case !present:
		case math.IsNaN(number):
			return false, fmt.Errorf("%s is NaN", comparison.Path)
		case comparison.Accepts(value):
			continue
		case isNumber:
			account.drop(failedIf, number, false)
		default:
			// A blank in a list is a field that the detector does not fill. A message's own may mean that all is well.
			account.drop(failedIf, fmt.Sprint(value.Data), isText && (text == "" && len(i.indices) > 0 || comparison.NearlyEquals(text)))
		}
		return false, nil
	}
	return true, nil
}

// fill finds nothing in an item that lacks an element such as results[0], or whose values would make no sound atom.
func (t *Template) fill(i item, in Input) (found finding, err error) {
	parts := []string{t.texts[0]} // cut at each region
	for n, slot := range t.slots {
		if slot.IsZero() {
			parts = append(parts, t.texts[n+1])
			continue
		}
		value, present := i.need(slot, in.Account)
		if !present {
			return finding{}, nil
		}
		name := fmt.Sprint(value.Data)
		if err := label.CheckObject(name); err != nil {
			in.Account.leaveOut(fmt.Errorf("%.80q gives no atom for a value of %s: %w", t.source, slot, err), in.Now)
			return finding{}, nil
		}
		parts[len(parts)-1] += name + t.texts[n+1]
	}
	regions := []string{""}
	if t.HasRegion() {
		point, present := i.need(t.point, in.Account)
		if !present {
			return finding{}, nil
		}
		if found.position, found.unplaced, err = t.place(point, i, in); err != nil {
			return finding{}, err
		}
		found.subject = strings.Join(parts, "?")
		if len(parts) > 1 {
			regions = found.regions(in)
		}
	}
	for _, region := range regions {
		atom := strings.Join(parts, region)
		if err := label.Check(atom); err != nil {
			in.Account.leaveOut(fmt.Errorf("%.80q gives no atom: %w", t.source, err), in.Now)
			return finding{}, nil
		}
		found.atoms = append(found.atoms, atom)
		in.Account.pass()
	}
	return found, nil
}

func (f finding) regions(in Input) []string {
	if f.unplaced {
		in.Account.drop(noPosition, nil, true)
		return nil
	}
	regions := in.Scene.regionsAt(f.position)
	if len(regions) == 0 {
		in.Account.drop(noRegion, nil, false)
	}
	return regions
}

// place takes zero for blank only in a sensor's frame, since a robot or a thing may well stand at the map's origin.
func (t *Template) place(point fieldpath.Value, i item, in Input) (placed planar.Vector, blank bool, err error) {
	var frame string
	for _, path := range t.frames {
		if value, present := i.value(path); present && frame == "" {
			frame = fmt.Sprint(value.Data)
		}
	}
	position, finite := vectorOf(point)
	if !finite || position == (tf.Vector{}) && !in.Scene.isFixed(frame) {
		return placed, true, nil
	}
	placed, err = in.onMap(position, frame)
	return placed, false, err
}
