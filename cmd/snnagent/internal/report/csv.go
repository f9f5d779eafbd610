// Package report presents an experiment's figures: as tables beside the
// paper's, as CSV and as plots.
package report

import (
	"encoding/csv"
	"io"
	"strconv"
)

func (r Report) writeCSV(w io.Writer) error {
	records := [][]string{{"experiment", "steps", "room", "metric", "feature", "value"}}
	for _, row := range r.Results {
		room := ""
		if row.Room > 0 {
			room = strconv.Itoa(row.Room)
		}
		records = append(records, []string{
			r.name(), strconv.Itoa(row.Steps), room,
			string(row.Metric), row.Feature, strconv.FormatFloat(row.Value, 'f', 2, 64),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}
