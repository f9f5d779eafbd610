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

// parseWorkbook reads the cells as the spreadsheet shows them, which is how it would save them as CSV.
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
	if err := p.findSheet(book); err != nil {
		return err
	}
	return eachRow(book, p.sheet, func(line int, cells []string) (bool, error) {
		if line <= p.headerLine || isNoRow(cells, p.columns) {
			return true, nil
		}
		// A sheet leaves out the empty cells at the end of a row.
		return true, p.add(recordOf(line, append(cells, make([]string, max(0, len(p.columns)-len(cells)))...)))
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
			columns := search.try(line, cells)
			if columns != nil {
				p.sheet, p.columns, p.headerLine, tables = sheet, columns, line, append(tables, sheet)
			}
			return columns == nil && line <= maxTitleLines, nil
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
