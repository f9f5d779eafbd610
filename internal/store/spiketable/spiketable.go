// Package spiketable keeps spikes in CSV, one a row. docs/spikes.md describes the columns.
package spiketable

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/snn-agent/snn-ros/snnagent"
)

// Header is a table's first line.
const Header = "time,step,phase,layer,neuron,label\n"

// Write adds the rows of one step. Its ticks share the time from its number to the next evenly.
func Write(w io.Writer, step uint64, spikes []snnagent.Spike) error {
	var rows [][]string
	for _, s := range spikes {
		time, phase := float64(step)+float64(s.Tick)/float64(spikes[len(spikes)-1].Tick+1), "predict"
		if s.Learning {
			phase = "learn"
		}
		rows = append(rows, []string{strconv.FormatFloat(time, 'f', 4, 64), strconv.FormatUint(step, 10), phase, s.Layer, strconv.Itoa(s.Number), s.Label})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Row is a spike at its time.
type Row struct {
	snnagent.Neuron
	Time     float64
	Step     uint64
	Learning bool
}

// Read yields the rows of a table, up to the first error. It passes over further columns, such as a DataFrame's index.
func Read(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		table := csv.NewReader(transform.NewReader(r, unicode.BOMOverride(unicode.UTF8.NewDecoder())))
		header, _ := table.Read() // one that cannot be read lacks the columns
		columns := map[string]int{}
		for name := range strings.SplitSeq(strings.TrimSpace(Header), ",") {
			if columns[name] = slices.Index(header, name); columns[name] < 0 {
				yield(Row{}, fmt.Errorf("it has no column %q; a table of spikes begins with %s", name, strings.TrimSpace(Header)))
				return
			}
		}
		for {
			cells, err := table.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			var row Row
			if err == nil {
				if row, err = parse(func(name string) string { return cells[columns[name]] }); err != nil {
					line, _ := table.FieldPos(0)
					err = fmt.Errorf("line %d: %w", line, err)
				}
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

func parse(cell func(column string) string) (row Row, err error) {
	row.Layer, row.Label, row.Learning = cell("layer"), cell("label"), cell("phase") == "learn"
	if !slices.Contains([]string{"L", "M", "O", "A", "Failure"}, row.Layer) {
		return row, fmt.Errorf("there is no layer %.40q", row.Layer)
	}
	if row.Number, err = strconv.Atoi(cell("neuron")); err != nil || row.Number < 0 {
		return row, fmt.Errorf("the neuron %.40q is not a whole number", cell("neuron"))
	}
	if row.Step, err = strconv.ParseUint(cell("step"), 10, 48); err != nil {
		return row, fmt.Errorf("the step %.40q is not a whole number", cell("step"))
	}
	row.Time, err = strconv.ParseFloat(cell("time"), 64)
	if within := row.Time >= float64(row.Step) && row.Time <= float64(row.Step+1); err != nil || !within {
		return row, fmt.Errorf("the time %.40q is not within step %d", cell("time"), row.Step)
	}
	return row, nil
}
