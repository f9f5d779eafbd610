package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/internal/store/pddl"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryPDDLCommand struct {
	savedMemory
	Start []string `placeholder:"FEATURE" help:"All that holds at the start of the problem."`
	Goal  []string `placeholder:"FEATURE" help:"What must hold at its end."`
	Avoid []string `placeholder:"FEATURE" help:"What a plan may end on, but not pass: KO unless given. An empty value means nothing."`
	Out   string   `placeholder:"DIR" help:"Write domain.pddl and problem.pddl there, and not to standard output."`
}

func (*memoryPDDLCommand) Help() string {
	return `Commas part the features. Write \, for a comma within a label.

Examples:

  snnagent memory pddl agent.snn > domain.pddl
  snnagent memory pddl agent.snn --start '#12,OK' --goal '#24' --out task`
}

func (c *memoryPDDLCommand) Run() error {
	if c.Out != "" && c.JSON {
		return usage.Errorf("--out and --json cannot be used together")
	}
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	task := pddl.Task{Start: trimEach(c.Start), Goal: trimEach(c.Goal), Avoid: trimEach(c.Avoid)}
	unknown := inspect.Unknown(memory, slices.Concat(task.Start, task.Goal, task.Avoid))
	if c.Avoid == nil {
		task.Avoid = snnagent.DefaultPolicy().Avoid
	}
	export, err := pddl.Write(memory, task)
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

func trimEach(labels []string) []string {
	for i := range labels {
		labels[i] = strings.TrimSpace(labels[i])
	}
	return labels
}

func writePDDL(folder string, export pddl.Export) error {
	folder, err := userfile.ExpandHome(folder)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, file := range []struct{ name, text string }{{"domain.pddl", export.Domain}, {"problem.pddl", export.Problem}} {
		if file.text == "" {
			continue
		}
		path := filepath.Join(folder, file.name)
		if err := os.WriteFile(path, []byte(file.text), 0o666); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}
