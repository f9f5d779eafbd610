package table

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

const (
	zipMagic = "PK\x03\x04"
	// maxWorkbookSize is unpacked. It has room for a sheet's million rows.
	maxWorkbookSize = 1 << 30
)

// parseWorkbook reads the cells' values, and not how they are shown, which may be rounded.
func (p *parser) parseWorkbook(in io.Reader) error {
	book, err := excelize.OpenReader(in, excelize.Options{UnzipSizeLimit: maxWorkbookSize})
	if err == nil {
		defer book.Close()
	}
	if err == nil && book.SheetCount == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return fmt.Errorf("it is a zip file, but no sound .xlsx workbook (%w); save the table as CSV", err)
	}
	book.Styles.CellXfs = nil // RawCellValue would also make 1 of TRUE
	if err := p.findSheet(book); err != nil {
		return err
	}
	l := p.layout
	return eachRow(book, p.sheet, func(line int, cells []string) (_ bool, err error) {
		if line <= p.headerLine || l.isNoRow(cells) {
			return true, nil
		}
		// A sheet leaves out the empty cells at the end of a row.
		cells = append(cells, make([]string, max(0, len(l.names)-len(cells)))...)
		// The outcomes of a move may share merged cells. Asking for one loads the whole sheet, which a log's gaps are not worth.
		for _, place := range slices.Concat(l.places[stateRole], l.places[actionRole]) {
			if cells[place] == "" && !l.Steps {
				name, _ := excelize.CoordinatesToCellName(place+1, line) // they are a cell's
				if cells[place], err = book.GetCellValue(p.sheet, name); err != nil {
					return false, err
				}
			}
		}
		return true, p.add(recordOf(line, cells))
	})
}

// findSheet takes the one that has a header.
func (p *parser) findSheet(book *excelize.File) error {
	sheets := book.GetSheetList()
	if wanted := p.shape.Sheet; wanted != "" {
		if !slices.Contains(sheets, wanted) {
			return fmt.Errorf("there is no sheet %q%s", wanted, suggest.Hint(wanted, sheets))
		}
		sheets = []string{wanted}
	}
	search := headerSearch{shape: p.shape}
	var tables []string
	for _, sheet := range sheets {
		err := eachRow(book, sheet, func(line int, cells []string) (bool, error) {
			found := search.try(line, cells)
			if found != nil {
				p.sheet, p.layout, p.headerLine, tables = sheet, found, line, append(tables, sheet)
			}
			return found == nil && line <= maxTitleLines, nil
		})
		if err != nil {
			return err
		}
	}
	switch len(tables) {
	case 0:
		return p.at(search.failure())
	case 1:
		return nil
	default:
		return fmt.Errorf("the sheets %.200q each have a table; choose one with --sheet", tables)
	}
}

// eachRow goes on while visit returns true.
func eachRow(book *excelize.File, sheet string, visit func(line int, cells []string) (bool, error)) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer rows.Close()
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns()
		if err != nil {
			return err
		}
		if more, err := visit(line, cells); !more || err != nil {
			return err
		}
	}
	return rows.Error()
}
