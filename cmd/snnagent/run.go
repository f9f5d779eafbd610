package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rcl"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/nodes"
)

type runCommand struct {
	Node string `arg:"" help:"The node to run."`

	JSON       bool `help:"Write results as JSON, one a line."`
	Supervised bool `hidden:"" help:"Stop when standard input closes."`

	rosArgs []string
}

func (*runCommand) Help() string {
	var help strings.Builder
	help.WriteString("The nodes are:\n\n")
	for _, definition := range nodes.All() {
		fmt.Fprintf(&help, "  %-16s %s\n", definition.Name, definition.Summary)
	}
	return help.String() + `
After --ros-args it takes -p NAME:=VALUE, --params-file FILE, -r FROM:=TO (also of __node and __ns) and --log-level LEVEL.

Examples:

  snnagent run gridworld --ros-args -p rate:=10 -r __ns:=/left
  snnagent run decision --ros-args --params-file builtin:/config/sim.yaml`
}

func (c *runCommand) Run(ctx context.Context) error {
	definition, err := launcher().Definition(c.Node)
	if err != nil {
		return usage.Errorf("%w", err)
	}
	args, err := rosargs.Parse(definition.Name, c.rosArgs)
	if err != nil {
		return err
	}
	member := node.Member{Definition: definition, Args: args}
	host := node.Host{Console: newConsole(c.JSON), Partial: true, Elsewhere: nodes.All()}
	if c.Supervised {
		ctx = launch.Supervised(ctx)
	} else {
		warnOfKeys(host, member) // which a launcher does once for all
	}
	ros, err := rcl.Open()
	if err != nil {
		return err
	}
	host.Transport = ros
	return errors.Join(host.Run(ctx, member), ros.Close())
}
