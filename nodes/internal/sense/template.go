package sense

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/msgs"
)

// Template says how to make one atom of each item of a message.
type Template struct {
	source string // as the user wrote it
	// The atom is the texts, with the value of a slot between each two. A zero path stands for the region.
	texts []string
	slots []fieldpath.Path
	test  fieldpath.Test
	// point is where the item is, if any of the atoms that were written with this one has a region.
	// Its frame is the first that is not blank.
	point  fieldpath.Path
	frames []fieldpath.Path
	// items leads to one value for each item. It is the deepest of the paths.
	items fieldpath.Path
	// parallel has the pairs of lists whose items go together by their indices.
	parallel [][2]fieldpath.Path
}

var (
	templateSyntax = regexp.MustCompile(`(?s)^\s*(.*?)(?:\s+for\s+(\S+))?(?:\s+if\s+(.+?))?\s*$`)
	slotSyntax     = regexp.MustCompile(`\{[^{}]*\}`)
	regionSyntax   = regexp.MustCompile(`^region\((.*)\)$`)
	// atomSyntax is stricter than a label's, or a slip such as "Docked when near == true" would be one.
	atomSyntax = regexp.MustCompile(`^[^\s(),?][^\s(),]*(\([^()]+\))?$`)
	// testSyntax keeps "a or name == b" from being taken for a value.
	testSyntax = regexp.MustCompile(`^((^|\s+and\s+)[\w.\[\]]+\s*[=!<>]=?\s*("[^"]*"|'[^']*'|[^\s"'=]\S*))+$`)
)

// gap stands for a slot while the text round it is read.
const gap = "{}"

// ParseTemplates reads "ATOM, ... [for PATH] [if TEST]", such as
//
//	is_thing({name}), lies({name},{parent}) for objects[] if parent != robot
func ParseTemplates(text string, definition *rosidl.Message) ([]*Template, error) {
	parts := templateSyntax.FindStringSubmatch(text)
	in, shared := scope{definition: definition}, Template{source: text}
	var err error
	if parts[2] != "" {
		if in.item, err = fieldpath.Parse(parts[2], definition); err != nil {
			return nil, err
		}
		if in.item.Field().Type == nil {
			return nil, fmt.Errorf("%[1]s has no fields, so it cannot follow for; write {%[1]s} in the atom", in.item)
		}
	}
	if parts[3] != "" {
		if shared.test, err = fieldpath.ParseTest(parts[3], in.path); err != nil {
			return nil, fmt.Errorf("after if: %w", err)
		}
		if !testSyntax.MatchString(parts[3]) {
			return nil, errors.New(`after if: only "and" can join comparisons, and nothing follows them; quote a value that has spaces`)
		}
	}
	var slots []fieldpath.Path
	for _, slot := range slotSyntax.FindAllString(parts[1], -1) {
		path, err := shared.parseSlot(strings.TrimSpace(slot[1:len(slot)-1]), in)
		if err != nil {
			return nil, fmt.Errorf("in %.60s: %w", slot, err)
		}
		slots = append(slots, path)
	}
	var templates []*Template
	for _, atom := range label.Split(slotSyntax.ReplaceAllString(parts[1], gap)) {
		t := shared
		if t.texts, err = parseAtom(atom); err != nil {
			return nil, err
		}
		t.slots, slots = slots[:len(t.texts)-1], slots[len(t.texts)-1:]
		t.align(in)
		templates = append(templates, &t)
	}
	if templates == nil {
		return nil, errors.New("it has no atom")
	}
	return templates, nil
}

// parseAtom returns the texts round the gaps.
func parseAtom(text string) ([]string, error) {
	atom, err := label.ParseAtom(text, nil)
	switch {
	case err != nil:
		return nil, err
	case strings.ContainsAny(strings.ReplaceAll(text, gap, ""), "{}"):
		return nil, errors.New("its { and } do not pair")
	case !atomSyntax.MatchString(text) || slices.ContainsFunc(atom.Arguments, label.IsVariable):
		return nil, errors.New(`it is not of the form "lies({name},{parent}) for objects[] if score > 0.5"`)
	}
	return strings.Split(atom.String(), gap), nil
}

func (t *Template) parseSlot(text string, in scope) (fieldpath.Path, error) {
	if match := regionSyntax.FindStringSubmatch(text); match != nil {
		return fieldpath.Path{}, t.parsePoint(strings.TrimSpace(match[1]), in)
	}
	path, err := in.path(text)
	if err != nil {
		return path, err
	}
	switch field := path.Field(); field.Kind {
	case rosidl.Nested:
		err = fmt.Errorf("it must lead to text, an integer or a bool, but %s", field.Type.Describe())
	case rosidl.Float32, rosidl.Float64:
		err = fmt.Errorf(`a %s names no object; test it instead, as in "Low if %s < 0.2"`, field.Kind, text)
	}
	return path, err
}

func (t *Template) parsePoint(text string, in scope) error {
	point, err := in.path(text)
	switch {
	case err != nil:
		return err
	case !IsPoint(point.Field()):
		return errors.New("it must lead to a point with x, y and z")
	case !t.point.IsZero() && t.point.String() != point.String():
		return errors.New("a template can have the region of only one point")
	}
	t.point, t.frames = point, nil
	steps := strings.Split(point.String(), ".")
	for i := len(steps); i >= 0; i-- {
		name := strings.Join(append(steps[:i:i], "header"), ".")
		if header, err := fieldpath.Parse(name, in.definition); err == nil && header.Field().TypeName == new(msgs.Header).ROSType() {
			frame, _ := fieldpath.Parse(name+".frame_id", in.definition)
			t.frames = append(t.frames, frame)
		}
	}
	return nil
}

// align works out what the items are.
func (t *Template) align(in scope) {
	paths := append([]fieldpath.Path{in.item, t.point}, t.slots...)
	for _, comparison := range t.test {
		paths = append(paths, comparison.Path)
	}
	t.items = slices.MaxFunc(paths, func(a, b fieldpath.Path) int { return a.Depth() - b.Depth() })
	lists := t.items.Lists()
	for _, path := range paths {
		for i, list := range path.Lists() {
			if list.String() != lists[i].String() {
				t.parallel = append(t.parallel, [2]fieldpath.Path{lists[i], list})
			}
		}
	}
}

// HasRegion tells whether the template places its items.
func (t *Template) HasRegion() bool { return !t.point.IsZero() }

// scope is where a template's paths start: at its item, or else at the message.
type scope struct {
	definition *rosidl.Message
	item       fieldpath.Path
}

func (s scope) path(text string) (fieldpath.Path, error) {
	if s.item.IsZero() {
		return fieldpath.Parse(text, s.definition)
	}
	first := text[:strings.IndexAny(text+".", ".[")]
	_, notInItem := s.item.Field().Type.Field(first)
	if _, notInMessage := s.definition.Field(first); notInItem != nil && notInMessage == nil {
		return fieldpath.Parse(text, s.definition)
	}
	return fieldpath.Parse(s.item.String()+"."+text, s.definition)
}
