package table

import (
	"fmt"
	"slices"
	"strings"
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

// try returns the line's cells up to the last with text, if it is the header.
func (h *headerSearch) try(line int, cells []string) []string {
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
	_, err := newLayout(cells, h.shape)
	if err == nil {
		return cells
	}
	if known > h.known {
		h.line, h.known, h.fault = line, known, err
	}
	return nil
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
		"Name others with --column state=NAME --column action=NAME --column next_state=NAME", maxTitleLines)
}

func hasText(cell string) bool { return trim(cell) != "" }

// isNoRow is true of an empty row, and of the header again, as in files that were joined.
func isNoRow(cells, columns []string) bool {
	same := 0
	for i, text := range cells[:min(len(cells), len(columns))] {
		if hasText(text) && strings.EqualFold(trim(text), trim(columns[i])) {
			same++
		}
	}
	return same >= min(3, len(columns)) || !slices.ContainsFunc(cells, hasText)
}

func recordOf(line int, texts []string) record {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i] = cell{text, true}
	}
	return record{line, cells}
}
