package main

import (
	"fmt"
	"os"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/internal/store/table"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryExperiencesCommand struct {
	File string `arg:"" help:"A saved memory."`
	JSON bool   `help:"Write JSON Lines, and not CSV."`
}

func (*memoryExperiencesCommand) Help() string {
	return `The table goes to standard output. Another memory can learn it, which is how robots pool what they know.

Examples:

  snnagent memory experiences left.snn > left.csv
  snnagent memory experiences left.snn | snnagent memory learn right.snn --from -`
}

func (c *memoryExperiencesCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	if memory.Config().Plasticity == snnagent.Paper {
		return fmt.Errorf("the memory %s has the plasticity paper, which keeps no experiences; a bag of its run has them", c.File)
	}
	if c.JSON {
		return table.WriteJSONLines(os.Stdout, memory.Episodes())
	}
	return table.WriteCSV(os.Stdout, memory.Episodes())
}
