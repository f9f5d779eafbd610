package main

import (
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
)

type memoryDiffCommand struct{ savedMemory }

func (c *memoryDiffCommand) Run() error {
	memory, err := memoryfile.Read(c.File)
	if err != nil {
		return err
	}
	return c.print(inspect.Compare(memory))
}
