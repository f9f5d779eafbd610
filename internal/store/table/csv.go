package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

const (
	separators = ",;\t|"
	// maxTitleLines is how far down the header may stand.
	maxTitleLines = 100
)

// header says where the columns are.
type header struct {
	line      int
	separator rune
	cells     []string
	places    []int // by column; -1 for one that is absent
}

func newCSVReader(in io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(in)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t' // it would take tabs for spaces
	return reader
}

func readHeader(line string, separator rune) header {
	reader := newCSVReader(strings.NewReader(strings.TrimLeft(line, "\ufeff")), separator)
	reader.LazyQuotes = true
	cells, _ := reader.Read() // a line that is no CSV has no columns
	for len(cells) > 0 && !hasText(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	h := header{separator: separator, cells: cells}
	for column := range columnNames {
		h.places = append(h.places, slices.IndexFunc(cells, func(cell string) bool { return columnNamed(cell) == column }))
	}
	return h
}

func (h header) missing() (names []string) {
	for column, name := range columnNames[:requiredColumns] {
		if h.places[column] < 0 {
			names = append(names, name)
		}
	}
	return names
}

// findHeader takes the first line that has the required columns, under any separator.
func (p *parser) findHeader() (header, error) {
	best := readHeader("", ',')
	for range maxTitleLines + 1 {
		line, err := p.text.readLine()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return header{}, p.errorf(p.text.line, "%v", err)
		}
		for _, separator := range separators {
			h := readHeader(line, separator)
			h.line = p.text.line
			if len(h.missing()) == 0 {
				return h, nil
			}
			if len(h.missing()) < len(best.missing()) {
				best = h
			}
		}
	}
	if best.line == 0 {
		return header{}, p.errorf(1, "there is no header with the columns before, activity and after in the first %d lines", maxTitleLines)
	}
	return header{}, p.errorf(best.line, "the header lacks the column %s; it has %.200q", strings.Join(best.missing(), " and "), strings.Join(best.cells, ", "))
}

func (p *parser) parseCSV() error {
	h, err := p.findHeader()
	if err != nil {
		return err
	}
	p.titleLines = h.line - 1
	for place, cell := range h.cells {
		if column := columnNamed(cell); column < 0 {
			p.noteUnused(trim(cell))
		} else if h.places[column] != place {
			return p.errorf(h.line, "the header has the column %s twice", columnNames[column])
		}
	}
	reader := newCSVReader(p.text.Reader, h.separator)
	for line := h.line; ; {
		p.text.beginRow()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return p.errorf(h.line+fault.StartLine, `a quote (") is not closed, or stands inside a cell without being doubled`)
		}
		if err != nil {
			return p.errorf(line+1, "%v", err)
		}
		below, _ := reader.FieldPos(0)
		line = h.line + below
		if h.isNoRow(cells) {
			continue
		}
		if err := p.emit(h.readRow(line, cells)); err != nil {
			return err
		}
	}
}

func hasText(cell string) bool { return trim(cell) != "" }

// isNoRow is true of an empty row, and of the header again, as in files that were joined.
func (h header) isNoRow(cells []string) bool {
	namesItself := func(column int) bool {
		return h.places[column] < len(cells) && columnNamed(cells[h.places[column]]) == column
	}
	return !slices.ContainsFunc(cells, hasText) || namesItself(beforeColumn) && namesItself(activityColumn) && namesItself(afterColumn)
}

func (h header) readRow(line int, cells []string) (row, error) {
	r := row{line: line}
	if len(cells) > len(h.cells) && h.separator == ',' { // stack(a,b) may lack its quotes
		cells, _ = label.Rejoin(cells)
	}
	// Text under no name is most likely a list of labels that has spilled over.
	if slices.ContainsFunc(cells[min(len(h.cells), len(cells)):], hasText) {
		return r, fmt.Errorf(`the row has text beyond the header's %d columns; a cell with %q in it needs quotes, as in "A%[2]cB"`, len(h.cells), h.separator)
	}
	has := func(column int) bool { return h.places[column] >= 0 && h.places[column] < len(cells) }
	err := r.setCells(has, func(column int) error { return r.setCell(column, cells[h.places[column]]) })
	return r, err
}
