package table

import (
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/store/episode"
)

// Report accounts for a table, and says how well the memory predicted each row before it learned it.
type Report struct {
	File string `json:"file"`
	Rows int    `json:"rows"`
	// Learned is 0 if learning was switched off.
	Learned  int `json:"learned"`
	Episodes int `json:"episodes"`
	// TitleLines stand above the header. They and the UnusedColumns are left out.
	TitleLines    int      `json:"title_lines"`
	UnusedColumns []string `json:"unused_columns"`
	episode.Scores
	Warnings []error `json:"-"`
}

func (r *Report) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Learned %d of the %d rows of %s.\n", r.Learned, r.Rows, r.File)
	if r.Episodes > 1 {
		fmt.Fprintf(&text, "They make %d episodes.\n", r.Episodes)
	}
	if r.TitleLines > 0 {
		fmt.Fprintf(&text, "The header is on line %d; the lines above it are left out.\n", r.TitleLines+1)
	}
	if len(r.UnusedColumns) > 0 {
		var quoted []string
		for _, column := range r.UnusedColumns {
			quoted = append(quoted, fmt.Sprintf("%.40q", column))
		}
		fmt.Fprintf(&text, "Columns that are not used: %s.\n", strings.Join(quoted, ", "))
	}
	return text.String() + "\n" + r.Scores.String()
}
