package table

import (
	"fmt"
	"slices"
)

// maxTitleLines is how far down the header may stand.
const maxTitleLines = 100

// headerSearch looks for the first line whose cells make a layout.
type headerSearch struct {
	shape Shape
	// The line that is most like a header, and what is wrong with it.
	line, known int
	fault       error
}

// try returns the layout, if the line is the header.
func (h *headerSearch) try(line int, cells []string) *layout {
	for len(cells) > 0 && !hasText(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	known := 0
	for _, cell := range cells {
		if h.knows(key(cell)) {
			known++
		}
	}
	if known == 0 || len(cells) < 2 {
		return nil
	}
	l, err := newLayout(cells, h.shape)
	if err != nil && known > h.known {
		h.line, h.known, h.fault = line, known, err
	}
	return l
}

func (h *headerSearch) knows(name string) bool {
	for role, names := range usualNames {
		if slices.Contains(names, name) || slices.ContainsFunc(h.shape.Columns[role], func(given string) bool { return key(given) == name }) {
			return true
		}
	}
	stem, when := stemOf(name)
	return stem == wholeState || when == later
}

// failure says why no line was the header.
func (h *headerSearch) failure() (line int, err error) {
	if h.fault != nil {
		return h.line, h.fault
	}
	return 1, fmt.Errorf("there is no header with the columns before, activity and after, or state, action and next_state, in the first %d lines. "+
		"Columns are parted by commas, semicolons, tabs or |. Name others with --column state=NAME --column action=NAME --column next_state=NAME", maxTitleLines)
}

func hasText(cell string) bool { return trim(cell) != "" }

func recordOf(line int, texts []string) record {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i] = cell{text, true}
	}
	return record{line, cells}
}
