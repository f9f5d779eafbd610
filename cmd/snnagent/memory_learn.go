package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/store/table"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryLearnCommand struct {
	File       string   `arg:"" help:"The memory to train. It is made if it does not exist."`
	From       string   `required:"" placeholder:"TABLE" help:"A CSV, JSON Lines or .xlsx file, or - for standard input."`
	Activities *string  `placeholder:"A,B,C" help:"What the memory can do; for a new one, those in the table unless set. A saved one gains those that it lacks. With stack(?,?) its laws have variables."`
	Plasticity *string  `placeholder:"NAME" help:"The rule of a new memory: evidence, unless set to paper."`
	Seed       *int64   `placeholder:"N" help:"Seed of a new memory; 1 unless set."`
	Encoding   string   `placeholder:"NAME" help:"The table's encoding, such as windows-1252, if it is not Unicode."`
	Steps      bool     `help:"Each row is a time step, and the next row has the next state."`
	Column     []string `sep:"none" placeholder:"ROLE=NAME,..." help:"The columns for a role: state, next_state, action, previous_action, failed, episode, done, step or weight."`
	Lists      *string  `enum:"vectors,sets" placeholder:"KIND" help:"Whether the lists in a state are vectors, whose places have a meaning, or sets."`
	Sheet      string   `placeholder:"NAME" help:"The sheet of a workbook, if several have a table."`
	ParamsFile []string `sep:"none" placeholder:"FILE" help:"A ROS 2 parameter file, of which semantic_memory's part applies."`
	Param      []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, applied over the files."`
	output

	shape table.Shape
}

func (*memoryLearnCommand) Help() string {
	return `A table has the columns before, activity and after, and optionally failed and episode:

  before,activity,after,failed
  "Shut,Hall",push,"Open,Hall",false
  "Locked,Hall",push,,true

It may instead have state, action and next_state, or a column for each variable with its twin, such as door and next_door.
The report says how the table was read. The memory is saved only if no row is wrong.

Examples:

  snnagent memory learn doors.snn --from doors.csv
  snnagent memory learn robot.snn --from log.xlsx --steps --column state=door,room
  snnagent memory learn blocks.snn --from blocks.csv --activities 'pickup(?),stack(?,?)'
  snnagent memory learn taxi.snn --from games.jsonl -p action_neurons:=16000
  snnagent memory learn taxi.snn --from held_out.jsonl -p learning:=false`
}

func (c *memoryLearnCommand) Validate() error {
	columns, err := table.ParseColumns(c.Column)
	if err != nil {
		return fmt.Errorf("--column: %w", err)
	}
	c.shape = table.Shape{Steps: c.Steps, Columns: columns, Sheet: c.Sheet}
	if c.Lists != nil {
		c.shape.Lists = table.Lists(*c.Lists)
	}
	return checkMemoryName("the memory", c.File)
}

type tableReport struct {
	*table.Report
	Overflows overflows `json:"warnings,omitempty"`
}

func (r tableReport) String() string { return r.Report.String() + r.Overflows.String() }

func (c *memoryLearnCommand) Run(ctx context.Context) error {
	return interrupted(c.run(ctx), "the memory is as it was")
}

func (c *memoryLearnCommand) run(ctx context.Context) error {
	file, err := c.openTable()
	if err != nil {
		return err
	}
	defer file.Close()
	target, err := findMemoryFile(c.File, c.Seed != nil)
	if err != nil {
		return err
	}
	var report tableReport
	member := node.Member{Definition: target.node(func(memory *snnagent.Memory, learning bool) (err error) {
		progress := newFileProgress(file, "learning")
		defer progress.finish()
		report.Report, err = c.source(progress).Teach(ctx, memory, learning)
		report.Overflows = overflowsOf(memory)
		return err
	})}
	member.Args, err = c.parameters()
	if err != nil {
		return err
	}
	if target.isNew {
		if err := c.addDefaults(ctx, &member.Args, file); err != nil {
			return err
		}
	}
	host := offlineHost()
	warnOfKeys(host, member)
	if err := host.Run(ctx, member); err != nil {
		return err
	}
	for _, warning := range report.Warnings {
		warn(warning)
	}
	return c.print(report)
}

func (c *memoryLearnCommand) openTable() (*os.File, error) {
	if c.From == "-" {
		return os.Stdin, nil
	}
	path, err := userfile.ExpandHome(c.From)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open the table %s: %w", c.From, userfile.Cause(err))
	}
	return file, nil
}

func (c *memoryLearnCommand) source(content io.Reader) table.Source {
	name := c.From
	if name == "-" {
		name = "standard input"
	}
	return table.Source{Name: name, Reader: content, Encoding: c.Encoding, Shape: c.shape}
}

// parameters puts each flag last, as the parameter of the same name.
func (c *memoryLearnCommand) parameters() (rosargs.Args, error) {
	args, err := rosargs.Parse(semanticmemory.Node.Name, userArguments(c.ParamsFile, c.Param))
	flags := memoryFlags{file: &c.File, activities: c.Activities, plasticity: c.Plasticity, seed: c.Seed}
	args.Overrides = append(args.Overrides, flags.overrides()...)
	return args, err
}

// addDefaults keeps a new memory from having the paper's rule, moves and exclusive
// groups, which have nothing to do with a table.
func (c *memoryLearnCommand) addDefaults(ctx context.Context, args *rosargs.Args, file *os.File) error {
	isSet := func(name string) bool {
		return slices.ContainsFunc(args.Overrides, func(o rosargs.Override) bool {
			return o.Name == name && o.Addresses(args.FullName()) && !o.Value.IsUnset()
		})
	}
	setDefault := func(name string, value rosargs.Value) {
		if !isSet(name) {
			args.Overrides = append(args.Overrides, override(c.From, name, value))
		}
	}
	setDefault("plasticity", rosargs.String(string(snnagent.Evidence)))
	setDefault("exclusive", rosargs.Value{Data: []rosargs.Value{}})
	if isSet("activities") {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return usage.Errorf("a pipe can be read only once, so a new memory needs --activities")
	}
	progress := newFileProgress(file, "looking for the activities")
	defer progress.finish()
	names, err := c.source(progress).Activities(ctx)
	if err != nil {
		return err
	}
	setDefault("activities", activityList(names))
	_, err = file.Seek(start, io.SeekStart)
	return err
}
