package gridworld

import (
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// regionKeys each narrow down the boxes that an entry is about.
var regionKeys = []string{"room", "x", "y", "parity"}

// region returns the free boxes that an entry selects, or none after an error.
func (l *loader) region(entry yamlfile.Mapping) (boxes []Box) {
	area, room, parity := rectangle{readSpan(entry.Get("x")), readSpan(entry.Get("y"))}, "", -1
	if n := entry.Get("room"); n.Exists() {
		room = l.rooms[oneOf(n, "room", l.rooms)]
	}
	if n := entry.Get("parity"); n.Exists() {
		parity = oneOf(n, "parity", []string{"even", "odd"})
	}
	if l.doc.Err() != nil {
		return nil
	}
	for b := range l.grid.bounds.boxes {
		c := l.grid.at(b)
		if c.free() && area.holds(b) && (room == "" || room == c.room) && (parity < 0 || parity == (b.X+b.Y)&1) {
			boxes = append(boxes, b)
		}
	}
	if len(boxes) == 0 {
		entry.Failf("this selects no free box of any room")
	}
	return boxes
}

// markings reads one label and its region. {n} in the label counts the boxes.
func (l *loader) markings(n yamlfile.Node) (markings []marking) {
	entry := n.Mapping(append([]string{"label"}, regionKeys...)...)
	pattern := readLabel(entry.Require("label"))
	for i, b := range l.region(entry) {
		markings = append(markings, marking{b, strings.ReplaceAll(pattern, "{n}", strconv.Itoa(i))})
	}
	l.marked += len(markings)
	if l.marked > maxMarkings {
		n.Failf("the world's entries label more than %d boxes in all", maxMarkings)
	}
	return markings
}

func (l *loader) additions(list yamlfile.Node) (all []marking) {
	for _, entry := range l.list(list) {
		markings := l.markings(entry)
		l.everMarked.add(markings)
		for _, m := range markings {
			if len(l.everMarked.at(m.box).labels) > maxLabels {
				entry.Failf("%v has more than %d labels", m.box, maxLabels)
			}
		}
		all = append(all, markings...)
	}
	return all
}

func (l *loader) removals(list yamlfile.Node) (all []marking) {
	neverThere := func(m marking) bool { return !slices.Contains(l.everMarked.at(m.box).labels, m.label) }
	for _, entry := range l.list(list) {
		markings := l.markings(entry)
		if len(markings) == 0 {
			break
		}
		missing := markings[0].label
		markings = slices.DeleteFunc(markings, neverThere)
		if len(markings) == 0 {
			entry.Failf("none of these boxes ever has %q%s", missing, suggest.Hint(missing, l.otherLabels(missing)))
		}
		all = append(all, markings...)
	}
	return all
}

func (l *loader) otherLabels(except string) (labels []string) {
	for _, c := range l.everMarked.cells {
		labels = append(labels, c.labels...)
	}
	slices.Sort(labels)
	return slices.DeleteFunc(slices.Compact(labels), func(label string) bool { return label == except })
}
