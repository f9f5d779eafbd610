package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type bagLearnCommand struct {
	bagPath
	Memory     string   `required:"" placeholder:"FILE" help:"The memory to train. It is made if it does not exist."`
	Seed       *uint64  `placeholder:"N" help:"Seed of a new memory; 1 unless set."`
	ParamsFile []string `sep:"none" placeholder:"FILE" help:"A ROS 2 parameter file, of which semantic_memory's part applies."`
	Param      []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, applied over the files."`
	Namespace  string   `placeholder:"NAME" help:"The agent to learn from, if the bag holds several."`
	output
}

func (*bagLearnCommand) Help() string {
	return `With the seed and the parameters of the recorded run, the result is exactly the memory that the run ended with.

Examples:

  snnagent bag learn run1 --memory agent.snn --seed 7
  snnagent bag learn run1 --memory large.snn -p action_neurons:=1000
  snnagent bag learn field_day --memory robot.snn --params-file robot.yaml`
}

func (c *bagLearnCommand) Validate() error {
	if c.Memory == "" || rosargs.String(c.Memory).IsUnset() {
		return errors.New("--memory must name a file")
	}
	return nil
}

func (c *bagLearnCommand) Run(ctx context.Context) error {
	recording, err := c.open()
	if err != nil {
		return err
	}
	info, err := recording.Info(ctx)
	if err != nil {
		return interrupted(err, "the memory is as it was")
	}
	source, namespace, err := episode.Find(info, c.Namespace)
	if err != nil {
		return err
	}
	var report *episode.Report
	member := node.Member{Definition: semanticmemory.Offline(func(memory *snnagent.Memory, learning bool) (err error) {
		if c.Seed != nil && memory.Steps() > 0 {
			warn(errors.New("--seed has no effect, as the memory goes on from its saved random state"))
		}
		report, err = episode.Recording{Bag: recording, Contents: info}.Teach(ctx, source, memory, learning)
		return interrupted(err, "the memory is as it was")
	})}
	member.Args, err = rosargs.Parse(member.Name, c.rosArgs(namespace))
	if err != nil {
		return err
	}
	host := node.Host{Transport: bus.New(), Console: newConsole(false), Partial: true, Elsewhere: nodes.All()}
	if err := checkKeys(host, member); err != nil {
		return err
	}
	if err := host.Run(ctx, member); err != nil {
		return err
	}
	return c.print(report)
}

func (c *bagLearnCommand) rosArgs(namespace string) []string {
	args := []string{"-r", "__ns:=" + namespace}
	for _, file := range c.ParamsFile {
		args = append(args, "--params-file", file)
	}
	for _, param := range c.Param {
		args = append(args, "-p", semanticmemory.Node.Name+":"+param) // so that a slip is an error
	}
	if c.Seed != nil {
		args = append(args, "-p", fmt.Sprintf("seed:=%d", *c.Seed))
	}
	return append(args, "-p", "memory:="+rosargs.String(c.Memory).YAML())
}
