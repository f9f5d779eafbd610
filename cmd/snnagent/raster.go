package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/snn-agent/snn-ros/cmd/snnagent/internal/report"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/store/spiketable"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
)

type rasterCommand struct {
	Table string  `arg:"" type:"path" help:"A table of spikes, or - for standard input."`
	Out   string  `type:"path" default:"raster.png" placeholder:"FILE" help:"The picture to write (default: ${default})."`
	From  *uint64 `placeholder:"STEP" help:"The first step to draw (default: the table's first)."`
	Steps uint64  `default:"10" placeholder:"N" help:"Steps to draw (default: ${default})."`
}

func (*rasterCommand) Help() string {
	return `Examples:

  snnagent launch steps:=1000 spikes:=spikes.csv
  snnagent raster spikes.csv --from 991`
}

func (c *rasterCommand) Run() error {
	if !strings.EqualFold(filepath.Ext(c.Out), ".png") {
		return usage.Errorf("--out must end in .png")
	}
	if c.Steps == 0 {
		return usage.Errorf("--steps must be at least 1")
	}
	table := os.Stdin
	if c.Table != "-" {
		var err error
		if table, err = os.Open(c.Table); err != nil {
			return fmt.Errorf("cannot open the table %s: %w", c.Table, userfile.Cause(err))
		}
		defer table.Close()
	}
	rows, err := c.choose(table)
	if err != nil {
		return fmt.Errorf("%s: %w", table.Name(), err)
	}
	var picture bytes.Buffer
	if err := report.Raster(&picture, rows); err != nil {
		return err
	}
	if _, err := wholefile.WriteFolder(filepath.Dir(c.Out), wholefile.File{Name: filepath.Base(c.Out), Data: picture.Bytes()}); err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, "wrote", c.Out)
	return nil
}

func (c *rasterCommand) choose(table io.Reader) (rows []spiketable.Row, err error) {
	var steps []uint64 // the first and the last
	for row, err := range spiketable.Read(table) {
		if err != nil {
			return nil, err
		}
		if steps == nil {
			steps = []uint64{row.Step, row.Step}
		}
		if c.From == nil {
			c.From = &row.Step
		}
		steps[0], steps[1] = min(steps[0], row.Step), max(steps[1], row.Step)
		if row.Step >= *c.From && row.Step-*c.From < c.Steps {
			rows = append(rows, row)
		}
	}
	switch {
	case steps == nil:
		return nil, errors.New("it has no spikes")
	case rows == nil:
		return nil, fmt.Errorf("it has no spikes to draw from step %d; its steps are %d to %d", *c.From, steps[0], steps[1])
	}
	return rows, nil
}
