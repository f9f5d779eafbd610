// Package table teaches a memory the experiences in a CSV or JSON Lines file, as
// spreadsheets and scripts save them. docs/tables.md describes the files.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/snnagent"
)

// The columns. The first three are required.
const (
	beforeColumn = iota
	activityColumn
	afterColumn
	failedColumn
	episodeColumn
	verbatimColumn
)

var columnNames = []string{"before", "activity", "after", "failed", "episode", "verbatim"}

const requiredColumns = 3

// columnNamed returns -1 for a column that is not ours.
func columnNamed(name string) int { return slices.Index(columnNames, strings.ToLower(trim(name))) }

// row is one experience.
type row struct {
	line int
	snnagent.Experience
	// episode is empty if the row does not say.
	episode string
	// verbatim means that its labels are not tidied, and that its situations are lists in JSON.
	verbatim bool
}

// maxUnused is the most unused columns that are remembered for the report.
const maxUnused = 32

// parser reads one file from its start to its end.
type parser struct {
	name  string
	text  *text
	visit func(row) error

	// What is left out: the lines above the header, and the names of other columns.
	titleLines int
	unused     []string
}

func (p *parser) errorf(line int, format string, args ...any) error {
	return yamlfile.Position{File: p.name, Line: line}.Errorf(format, args...)
}

func (p *parser) noteUnused(column string) {
	if column != "" && len(p.unused) < maxUnused && !slices.Contains(p.unused, column) {
		p.unused = append(p.unused, column)
	}
}

// parse goes by the content, since a table's name says little, and a pipe has none.
func (p *parser) parse(in io.Reader, encoding string) (err error) {
	p.text, err = newText(in, encoding)
	if err != nil {
		return p.errorf(0, "%v", err)
	}
	start, err := p.text.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return p.errorf(0, "%v", err)
	}
	start = bytes.TrimSpace(start)
	isJSONName := slices.Contains([]string{".jsonl", ".ndjson", ".json"}, strings.ToLower(filepath.Ext(p.name)))
	switch {
	case len(start) == 0 && err != nil:
		return p.errorf(0, "the file is empty")
	case bytes.HasPrefix(start, []byte("{")) || isJSONName:
		return p.parseJSONLines()
	default:
		return p.parseCSV()
	}
}

// emit names the line in an error about a row, whoever finds it.
func (p *parser) emit(r row, err error) error {
	if err == nil {
		err = p.visit(r)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", yamlfile.Position{File: p.name, Line: r.line}, err)
	}
	return nil
}
