package main

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryPDDLCommand struct {
	savedMemory
	Start []string `sep:"none" placeholder:"FEATURE" help:"All that holds at the start of the problem."`
	Goal  []string `sep:"none" placeholder:"FEATURE" help:"What must hold at its end. An item may begin with \"not\", and with objects it may have variables."`
	Avoid []string `sep:"none" placeholder:"FEATURE" help:"What a plan may end on, but not pass: KO unless given. An empty value means nothing."`
	ADL   bool     `name:"adl" help:"Use negations, quantifiers and subtypes. They read better, but PlanSys2's planner cannot take them."`
	Out   string   `placeholder:"DIR" help:"Write domain.pddl and problem.pddl there, and not to standard output."`
}

func (*memoryPDDLCommand) Help() string {
	return `Commas part the features. Write \, for a comma within a label.

Examples:

  snnagent memory pddl agent.snn > domain.pddl
  snnagent memory pddl agent.snn --start '#12,OK' --goal '#24' --out task
  snnagent memory pddl blocks.snn --start 'table(a),clear(a),holding(b)' --goal 'on(?x,a)' --adl`
}

func (c *memoryPDDLCommand) Run() error {
	if c.Out != "" && c.JSON {
		return usage.Errorf("--out and --json cannot be used together")
	}
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	task := snnagent.PDDLTask{Start: splitEach(c.Start), Goal: splitEach(c.Goal), Avoid: splitEach(c.Avoid), ADL: c.ADL}
	unknown := inspect.Unknown(memory, slices.Concat(task.Start, task.Avoid), task.Goal...)
	if inspect.HasObjects(memory) && len(task.Start) > 0 {
		unknown = append(unknown, inspect.Absent(slices.Concat(task.Goal, task.Avoid), task.Start)...)
	}
	if c.Avoid == nil {
		task.Avoid = snnagent.DefaultPolicy().Avoid
	}
	export, err := memory.ExportPDDL(task)
	if err != nil {
		return usage.Errorf("%w", err)
	}
	for _, warning := range slices.Concat(unknown, export.Warnings) {
		warn(warning)
	}
	if c.Out == "" {
		return c.print(export)
	}
	return writePDDL(c.Out, export)
}

func splitEach(lists []string) (labels []string) {
	for _, list := range lists {
		labels = append(labels, label.Split(list)...)
	}
	return labels
}

func writePDDL(folder string, export snnagent.PDDL) error {
	files := []wholefile.File{{Name: "domain.pddl", Data: []byte(export.Domain)}}
	if export.Problem != "" {
		files = append(files, wholefile.File{Name: "problem.pddl", Data: []byte(export.Problem)})
	}
	paths, err := wholefile.WriteFolder(folder, files...)
	for _, path := range paths {
		fmt.Println(path)
	}
	return err
}
