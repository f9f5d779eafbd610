// Package table teaches a memory the experiences in a CSV, JSON Lines or Excel file, as
// spreadsheets and scripts save them. docs/tables.md describes the files.
//
// Each format yields records of cells. A [layout] says what the columns mean, and a [labeller]
// makes labels of their values. A [sequence] parts the rows into episodes and pairs time steps,
// and [outcomes] repeats each row as its chance or count says.
package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// record is a row as the file has it.
type record struct {
	line  int
	cells []cell
}

// cell is not given if its line ends before it, or if JSON has null or no such key.
type cell struct {
	text  string
	given bool
}

func (r record) at(place int) cell {
	if place < len(r.cells) {
		return r.cells[place]
	}
	return cell{}
}

// sampleRows are looked at before any is read: for the keys of JSON Lines, to tell vectors from sets, and for clocks.
const sampleRows = 256

// parser reads one file from its start to its end.
type parser struct {
	name  string
	shape Shape
	visit func(row) error

	layout     *layout // JSON Lines has none until it is sampled
	headerLine int     // 0 in JSON Lines
	sheet      string
	// JSON Lines has its keys for columns, and first has the lateKeys below the sample.
	jsonKeys, lateKeys []string

	sample      []record
	sampleBytes int
	sampled     bool
	labeller    labeller
	sequence    sequence
	outcomes    outcomes

	rows    int
	example row
	slips   slips
}

// at names the line in an error, unless that has one.
func (p *parser) at(line int, err error) error {
	if _, placed := errors.AsType[placedError](err); placed || err == nil {
		return err
	}
	return placedError{fmt.Errorf("%s: %w", yamlfile.Position{File: p.name, Line: line}, err)}
}

type placedError struct{ error }

func (e placedError) Unwrap() error { return e.error }

func (p *parser) parse(in io.Reader, encoding string) error {
	if err := p.parseFormat(bufio.NewReader(in), encoding); err != nil {
		return p.at(0, err)
	}
	if p.rows == 0 {
		return p.at(0, errors.New("the table has no rows"))
	}
	if err := p.endSample(); err != nil {
		return err
	}
	if p.example.line == 0 {
		message := "no row has a state, an action and a next state"
		if p.shape.Steps {
			message += sortSteps
		}
		return p.at(0, errors.New(message))
	}
	return p.at(0, p.outcomes.finish())
}

// parseFormat goes by the content, since a table's name says little, and a pipe has none.
func (p *parser) parseFormat(in *bufio.Reader, encoding string) error {
	if start, _ := in.Peek(len(zipMagic)); string(start) == zipMagic { // an error comes again at the next read
		return p.parseWorkbook(in)
	}
	if p.shape.Sheet != "" {
		return errors.New("it is not an .xlsx workbook, so it has no --sheet")
	}
	text, err := newText(in, encoding)
	if err != nil {
		return err
	}
	start, err := text.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	start = bytes.TrimSpace(start)
	isJSONName := slices.Contains([]string{".jsonl", ".ndjson", ".json"}, strings.ToLower(filepath.Ext(p.name)))
	switch {
	case len(start) == 0 && err != nil:
		return errors.New("the file is empty")
	case bytes.HasPrefix(start, []byte("{")) || isJSONName:
		return p.parseJSONLines(text)
	default:
		return p.parseCSV(text)
	}
}

func (p *parser) add(r record) error {
	p.rows++
	if p.sampled {
		return p.read(r)
	}
	p.sample = append(p.sample, r)
	for _, c := range r.cells {
		p.sampleBytes += len(c.text)
	}
	if len(p.sample) < sampleRows && p.sampleBytes < maxRowSize {
		return nil
	}
	return p.endSample()
}

func (p *parser) endSample() (err error) {
	if p.sampled {
		return nil
	}
	if p.sampled = true; p.layout == nil {
		if p.layout, err = newLayout(p.jsonKeys, p.shape); err != nil {
			return p.at(p.sample[0].line, err)
		}
	}
	p.slips.checkClocks(p.layout, p.sample)
	p.labeller = newLabeller(p.layout, p.sample, &p.slips)
	p.outcomes = newOutcomes(p.layout, func(r row) error { return p.at(r.line, p.visit(r)) })
	for _, r := range p.sample {
		if err := p.read(r); err != nil {
			return err
		}
	}
	p.sample = nil
	return nil
}

func (p *parser) read(cells record) error {
	p.slips.line = cells.line
	r, err := p.layout.readRow(cells, &p.labeller)
	if err != nil {
		return p.at(cells.line, err)
	}
	r, isExperience, err := p.sequence.add(r, p.layout, &p.slips)
	if err != nil || !isExperience {
		return p.at(cells.line, err)
	}
	if p.example.line == 0 {
		p.example = r
	}
	p.slips.check(r, p.layout)
	return p.at(cells.line, p.outcomes.add(r))
}
