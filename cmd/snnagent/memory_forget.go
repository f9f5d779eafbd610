package main

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryForgetCommand struct {
	savedMemory
	Activity string `arg:"" help:"An activity. One that takes objects may be named as pick, or as 'pick(?is_thing)'."`
}

func (*memoryForgetCommand) Help() string {
	return `The memory keeps the activity, and takes it for one that it has never tried.

Example:

  snnagent memory forget robot.snn pick`
}

type forgotten struct {
	Activity    string `json:"activity"`
	Experiences int    `json:"experiences"`
}

func (f forgotten) String() string {
	return fmt.Sprintf("Forgot the laws of %s, and its experiences: %d.\n", f.Activity, f.Experiences)
}

func (c *memoryForgetCommand) Run() error {
	file, memory, err := memoryfile.OpenExisting(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	before := countExperiences(memory)
	if err := memory.Forget(c.Activity); err != nil {
		return err
	}
	if err := file.Save(memory); err != nil {
		return err
	}
	return c.print(forgotten{c.Activity, before - countExperiences(memory)})
}

func countExperiences(memory *snnagent.Memory) (count int) {
	for range memory.Experiences() {
		count++
	}
	return count
}
