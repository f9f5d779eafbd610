package gridworld

import (
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// regionKeys each narrow down the cells that an entry is about.
var regionKeys = []string{"room", "x", "y", "parity"}

// region returns the free cells that an entry selects, or none after an error.
func (l *loader) region(entry yamlfile.Mapping) (cells []Box) {
	area, room, parity := rectangle{readSpan(entry.Get("x")), readSpan(entry.Get("y"))}, "", -1
	if n := entry.Get("room"); n.Exists() {
		room = l.grid.rooms[oneOf(n, "room", l.grid.rooms)]
	}
	if n := entry.Get("parity"); n.Exists() {
		parity = oneOf(n, "parity", []string{"even", "odd"})
	}
	if l.doc.Err() != nil {
		return nil
	}
	for b := range l.grid.bounds.intersection(area).cells {
		if l.grid.at(b).free() && (room == "" || room == l.grid.roomAt(b)) && (parity < 0 || parity == (b.X+b.Y)&1) {
			cells = append(cells, b)
		}
	}
	if len(cells) == 0 {
		entry.Failf("this selects no free cell of any room")
	}
	return cells
}

// markings reads one label and its region. {n} in the label counts the cells.
func (l *loader) markings(n yamlfile.Node) (markings []marking) {
	entry := n.Mapping(append([]string{"label"}, regionKeys...)...)
	pattern := entry.Require("label").Label()
	for i, b := range l.region(entry) {
		markings = append(markings, marking{b, strings.ReplaceAll(pattern, "{n}", strconv.Itoa(i))})
	}
	l.marked += len(markings)
	if l.marked > maxMarkings {
		n.Failf("the world's entries label more than %d cells in all", maxMarkings)
	}
	return markings
}

func (l *loader) additions(list yamlfile.Node) (all []marking) {
	for _, entry := range l.list(list) {
		markings := l.markings(entry)
		l.everMarked.add(markings)
		for _, m := range markings {
			if len(l.everMarked[m.cell]) > maxLabels {
				entry.Failf("%v has more than %d labels", m.cell, maxLabels)
			}
		}
		all = append(all, markings...)
	}
	return all
}

func (l *loader) removals(list yamlfile.Node) (all []marking) {
	neverThere := func(m marking) bool { return !slices.Contains(l.everMarked[m.cell], m.label) }
	for _, entry := range l.list(list) {
		markings := l.markings(entry)
		if len(markings) == 0 {
			break
		}
		missing := markings[0].label
		markings = slices.DeleteFunc(markings, neverThere)
		if len(markings) == 0 {
			entry.Failf("none of these cells ever has %q%s", missing, suggest.Hint(missing, l.otherLabels(missing)))
		}
		all = append(all, markings...)
	}
	return all
}

func (l *loader) otherLabels(except string) (labels []string) {
	for _, ofCell := range l.everMarked {
		labels = append(labels, ofCell...)
	}
	slices.Sort(labels)
	return slices.DeleteFunc(slices.Compact(labels), func(label string) bool { return label == except })
}
