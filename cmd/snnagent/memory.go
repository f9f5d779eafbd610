package main

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryCommand struct {
	Info     memoryInfoCommand     `cmd:"" help:"Show a saved memory's size, labels and parameters."`
	Laws     memoryLawsCommand     `cmd:"" help:"List its laws, the most general first."`
	Concepts memoryConceptsCommand `cmd:"" help:"List its concepts."`
	Predict  memoryPredictCommand  `cmd:"" aliases:"explain" help:"Ask it what each activity leads to from a situation, and by which laws."`
	Complete memoryCompleteCommand `cmd:"" help:"Ask it for the whole situation that some features belong to."`
	PDDL     memoryPDDLCommand     `cmd:"" name:"pddl" help:"Write its laws as a PDDL domain, and a problem for other planners."`
	Learn    memoryLearnCommand    `cmd:"" help:"Train it from a table of experiences, in CSV or JSON Lines."`
	Tell     memoryTellCommand     `cmd:"" help:"Tell it laws, as text or as a PDDL domain."`
	Diff     memoryDiffCommand     `cmd:"" help:"Show where experience departs from what it was told."`

	Experiences memoryExperiencesCommand `cmd:"" help:"Write its stored experiences as a table that learn reads."`
	Forget      memoryForgetCommand      `cmd:"" help:"Drop all that it knows of one activity."`

	Spikes  memorySpikesCommand  `cmd:"" help:"Write the spikes of one prediction of paper, as a table."`
	Weights memoryWeightsCommand `cmd:"" help:"Write the weights of paper, as a table."`
	Compile memoryCompileCommand `cmd:"" help:"Compile the laws of evidence to a spiking network, and measure its agreement."`
}

func (*memoryCommand) Help() string {
	return `All of these but learn, tell and forget only read, so an agent may be using the file.

Examples:

  snnagent launch memory:=agent.snn
  snnagent memory learn doors.snn --from doors.csv
  snnagent memory laws agent.snn
  snnagent memory predict agent.snn OK NorthWall --activity N
  snnagent memory complete agent.snn '#0'`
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

// question is some features to ask a saved memory about.
type question struct {
	savedMemory
	Features []string `arg:"" name:"feature" sep:"none" help:"What holds in the situation, or some of it. Commas part features too. Quote a label such as '#12'."`
}

// read warns of the features that the memory does not know.
func (q *question) read() (memory *snnagent.Memory, features []string, err error) {
	memory, err = memoryfile.Read(q.File)
	if err != nil {
		return nil, nil, err
	}
	vocabulary := memory.Vocabulary()
	for _, typed := range q.Features {
		switch labels := label.Split(typed); {
		case slices.Contains(vocabulary, typed): // it needs no backslash before its commas
			features = append(features, typed)
		case len(labels) == 0:
			return nil, nil, label.Check("")
		default:
			features = append(features, labels...)
		}
	}
	if err := memory.Check(features); err != nil {
		return nil, nil, err
	}
	for _, unknown := range inspect.Unknown(memory, features) {
		warn(unknown)
	}
	return memory, features, nil
}

type memoryPredictCommand struct {
	question
	Activity []string `short:"a" sep:"none" placeholder:"NAME" help:"Ask about this activity only. Repeat it for more."`
}

func (c *memoryPredictCommand) Run() error {
	memory, features, err := c.read()
	if err != nil {
		return err
	}
	if inspect.HasObjects(memory) {
		for _, absent := range inspect.Absent(c.Activity, features) {
			warn(absent)
		}
	}
	forecasts, err := inspect.Predict(memory, features, c.Activity)
	if err != nil {
		return err
	}
	return c.print(forecasts)
}

type memoryCompleteCommand struct{ question }

func (c *memoryCompleteCommand) Run() error {
	memory, features, err := c.read()
	if err != nil {
		return err
	}
	completion, err := memory.Complete(features)
	if err != nil {
		return err
	}
	return c.print(inspect.Completion(completion))
}
