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

const separators = ",;\t|"

func newCSVReader(in io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(in)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t' // it would take tabs for spaces
	return reader
}

// findSeparator reads up to the first line that is a header, under any separator.
func (p *parser) findSeparator(text *text) (rune, error) {
	search := headerSearch{shape: p.shape}
	for range maxTitleLines + 1 {
		line, err := text.readLine()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return 0, p.at(text.line, err)
		}
		for _, separator := range separators {
			reader := newCSVReader(strings.NewReader(strings.TrimLeft(line, "\ufeff")), separator)
			reader.LazyQuotes = true
			cells, _ := reader.Read() // a line that is no CSV has no columns
			search.shape.decimalComma = separator == ';'
			if p.layout = search.try(text.line, cells); p.layout != nil {
				p.headerLine = text.line
				return separator, nil
			}
		}
	}
	return 0, p.at(search.failure())
}

func (p *parser) parseCSV(text *text) error {
	separator, err := p.findSeparator(text)
	if err != nil {
		return err
	}
	reader := newCSVReader(text.Reader, separator)
	above := p.headerLine
	for line := above; ; {
		text.beginRow()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return p.at(above+fault.StartLine, errors.New(`a quote (") is not closed, or stands inside a cell without being doubled`))
		}
		if err != nil {
			return p.at(line+1, err)
		}
		below, _ := reader.FieldPos(0)
		line = above + below
		if !p.sampled && !p.layout.isOwn && isOwnHeader(cells) { // what was taken for the header is a title
			if own := (&headerSearch{shape: p.layout.Shape}).try(line, cells); own != nil {
				p.layout, p.headerLine, p.sample, p.rows = own, line, nil, 0
			}
		}
		if p.layout.isNoRow(cells) {
			continue
		}
		width := len(p.layout.names)
		if len(cells) > width && separator == ',' { // stack(a,b) may lack its quotes
			cells, _ = label.Rejoin(cells)
		}
		// Text under no name is most likely a list of labels that has spilled over.
		if slices.ContainsFunc(cells[min(width, len(cells)):], hasText) {
			return p.at(line, fmt.Errorf(`the row has text beyond the header's %d columns; a cell with %q in it needs quotes, as in "A%[2]cB", and each column needs a name`, width, separator))
		}
		if err := p.add(recordOf(line, cells)); err != nil {
			return err
		}
	}
}
