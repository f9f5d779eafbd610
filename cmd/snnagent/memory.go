package main

import (
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
)

type memoryCommand struct {
	Info     memoryInfoCommand     `cmd:"" help:"Show a saved memory's size, labels and parameters."`
	Laws     memoryLawsCommand     `cmd:"" help:"List its action laws, the most general first."`
	Concepts memoryConceptsCommand `cmd:"" help:"List its object concepts."`
	Predict  memoryPredictCommand  `cmd:"" help:"Ask it what each activity leads to from a situation."`
	PDDL     memoryPDDLCommand     `cmd:"" name:"pddl" help:"Write its laws as a STRIPS domain, and a problem for other planners."`
	Learn    memoryLearnCommand    `cmd:"" help:"Train it from a table of experiences, in CSV or JSON Lines."`
}

func (*memoryCommand) Help() string {
	return `All of these but learn only read, so an agent may be using the file.

Examples:

  snnagent launch memory:=agent.snn
  snnagent memory learn doors.snn --from doors.csv
  snnagent memory laws agent.snn
  snnagent memory predict agent.snn OK NorthWall --activity N`
}

type savedMemory struct {
	File string `arg:"" help:"A saved memory."`
	output
}

type memoryInfoCommand struct{ savedMemory }

func (c *memoryInfoCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	return c.print(inspect.Describe(memory))
}

type memoryLawsCommand struct{ savedMemory }

func (c *memoryLawsCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	return c.print(inspect.Laws(memory.Laws()))
}

type memoryConceptsCommand struct{ savedMemory }

func (c *memoryConceptsCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	return c.print(inspect.Concepts(memory.Concepts()))
}

type memoryPredictCommand struct {
	savedMemory
	Features []string `arg:"" name:"feature" sep:"none" help:"What holds in the situation, or some of it. Quote a label such as '#12'."`
	Activity []string `short:"a" sep:"none" placeholder:"NAME" help:"Ask about this activity only. Repeat it for more."`
}

func (c *memoryPredictCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	forecasts, err := inspect.Predict(memory, c.Features, c.Activity)
	if err != nil {
		return err
	}
	for _, unknown := range inspect.Unknown(memory, c.Features) {
		warn(unknown)
	}
	return c.print(forecasts)
}
