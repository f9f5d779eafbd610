package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// workbook also has an empty sheet. Each table begins at B3.
func workbook(t *testing.T, sheets map[string][][]any) Source {
	book := excelize.NewFile()
	for sheet, rows := range sheets {
		_, err := book.NewSheet(sheet)
		require.NoError(t, err)
		for i, row := range rows {
			require.NoError(t, book.SetSheetRow(sheet, fmt.Sprint("B", i+3), &row))
		}
	}
	content, err := book.WriteToBuffer()
	require.NoError(t, err)
	return Source{Name: "t.xlsx", Reader: content}
}

func TestAWorkbookIsReadFromTheSheetWithTheTable(t *testing.T) {
	log := [][]any{{"x", "wet", "action", "next_x", "next_wet"}, {1, true, "dry", 1.5, false}, {}, {2, false, 3, 2.0, false}}
	got, _, err := moves(t, workbook(t, map[string][][]any{"About": {{"Made on", "Monday"}}, "Log": log}))
	require.NoError(t, err)
	assert.Equal(t, "[x=1, wet=true] dry [x=1.5, wet=false] [x=2, wet=false] 3 [x=2, wet=false]", got)

	both := map[string][][]any{"Log": log, "Gates": {{"before", "activity", "after"}, {"Up", "drop"}, {"Up", nil, "Up"}}}
	_, _, err = moves(t, workbook(t, both))
	require.ErrorContains(t, err, "each have a table; choose one with --sheet")
	chosen := workbook(t, both)
	chosen.Sheet = "Gates"
	got, _, err = moves(t, chosen)
	assert.Equal(t, "[Up] drop []", got)
	assert.EqualError(t, err, "t.xlsx:5: activity: it is empty")
}

func TestAWorkbookGivesItsValuesHoweverTheyAreShown(t *testing.T) {
	book := excelize.NewFile()
	const sheet, withThousands = "Sheet1", 3
	for i, row := range [][]any{{"state", "action", "next_state"}, {1200, "go", 0.25}, {nil, "stay", 1200}} {
		require.NoError(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
	}
	style, err := book.NewStyle(&excelize.Style{NumFmt: withThousands})
	require.NoError(t, err)
	require.NoError(t, book.SetCellStyle(sheet, "A2", "C3", style))
	require.NoError(t, book.MergeCell(sheet, "A2", "A3")) // as pandas does with an index of several columns
	content, err := book.WriteToBuffer()
	require.NoError(t, err)
	got, _, err := moves(t, Source{Reader: content})
	require.NoError(t, err)
	assert.Equal(t, "[1200] go [0.25] [1200] stay [1200]", got)
}

func TestAnotherSpreadsheetsFileIsToBeSavedAsCSV(t *testing.T) {
	var ods bytes.Buffer
	archive := zip.NewWriter(&ods)
	_, err := archive.Create("content.xml")
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	for _, content := range []string{ods.String(), "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"} {
		_, _, err = moves(t, source(content))
		assert.ErrorContains(t, err, "as CSV")
	}
}
