package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rcl"
	"github.com/snn-agent/snn-ros/nodes"
)

const defaultLaunch = "sim"

type launchCommand struct {
	Arguments []string `arg:"" optional:"" name:"name|file arg:=value" sep:"none" help:"A launch file or a built-in one's name (sim if none), then its arguments."`

	Transport string `enum:"embedded,ros2" default:"embedded" help:"embedded runs all nodes in this process; ros2 runs each as a ROS 2 node in a process of its own."`
	ShowArgs  bool   `short:"s" help:"List the file's arguments, and launch nothing."`
	JSON      bool   `help:"Write results as JSON, one a line."`
	LogLevel  string `enum:"debug,info,warn,error,fatal" default:"info" help:"The least that nodes log: ${enum}."`

	assignments []string
}

func (*launchCommand) Help() string {
	return "The built-in launch files are " + strings.Join(launch.Builtin(), ", ") + `.

Examples:

  snnagent launch
  snnagent launch sim steps:=1000 seed:=7 --json
  snnagent launch params_file:=mine.yaml --transport ros2
  snnagent launch two_agents.launch.yaml --show-args`
}

// splitAssignments takes each name:=value out of a launch's command line. They
// may stand on both sides of a flag, where kong would refuse them.
func splitAssignments(args []string) (rest, assignments []string) {
	for _, arg := range args {
		if args[0] == "launch" && strings.Contains(arg, ":=") && !strings.HasPrefix(arg, "-") {
			assignments = append(assignments, arg)
		} else {
			rest = append(rest, arg)
		}
	}
	return rest, assignments
}

func launcher() launch.Launcher {
	return launch.Launcher{Nodes: nodes.All(), ReadFile: userfile.ReadFile, LookupEnv: os.LookupEnv}
}

func (c *launchCommand) Run(ctx context.Context) error {
	name, arguments := defaultLaunch, slices.Concat(c.Arguments, c.assignments)
	if len(arguments) > 0 && !strings.Contains(arguments[0], "=") {
		name, arguments = arguments[0], arguments[1:]
	}
	file, err := launch.Find(name)
	if err != nil {
		return err
	}
	l := launcher()
	if c.ShowArgs {
		return c.showArguments(l, file)
	}
	if c.LogLevel != "info" {
		l.RosArgs = []string{"--log-level", c.LogLevel}
	}
	launched, err := l.Load(file, arguments)
	if err != nil {
		return err
	}
	members := launch.Members(launched)
	host := node.Host{Transport: bus.New(), Console: newConsole(c.JSON), Elsewhere: nodes.All()}
	warnOfKeys(host, members...)
	if c.Transport == "ros2" {
		return c.runProcesses(ctx, host.Console, launched)
	}
	if err := checkSelfContained(members); err != nil {
		return err
	}
	return host.Run(ctx, members...)
}

// newConsole also keeps a closed pipe from killing nodes that have a robot to
// stop or a memory to save.
func newConsole(asJSON bool) *node.Console {
	signal.Ignore(syscall.SIGPIPE)
	return node.NewConsole(os.Stdout, os.Stderr, asJSON)
}

func warnOfKeys(host node.Host, members ...node.Member) {
	for _, warning := range launcher().KeyWarnings(members, host.Partial) {
		host.Console.Log(slog.LevelWarn, "snnagent", warning)
	}
}

func (c *launchCommand) runProcesses(ctx context.Context, console *node.Console, launched []launch.Node) error {
	// What would fail in every process is better said once, before any starts.
	ros, err := rcl.Open()
	if err != nil {
		return err
	}
	rehearsal := node.Host{Transport: bus.New(), Console: node.NewConsole(io.Discard, io.Discard, false)}
	if err := errors.Join(ros.Close(), rehearsal.Check(launch.Members(launched)...)); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return fmt.Errorf("find this program: %w", err)
	}
	command := func(n launch.Node) *exec.Cmd {
		cmd := exec.Command(self, "run", n.Name, "--supervised")
		if c.JSON {
			cmd.Args = append(cmd.Args, "--json")
		}
		cmd.Args = append(append(cmd.Args, "--ros-args"), n.RosArgs...)
		cmd.Args[0] = "snnagent"
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		return cmd
	}
	return launch.Processes{Command: command, Console: console}.Run(ctx, launched)
}

func (c *launchCommand) showArguments(l launch.Launcher, file string) error {
	arguments, err := l.Arguments(file)
	if err != nil {
		return err
	}
	if c.JSON {
		return json.NewEncoder(os.Stdout).Encode(append([]launch.Argument{}, arguments...))
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, argument := range arguments {
		notes := argument.Description
		if argument.Choices != nil {
			notes += " (one of: " + strings.Join(argument.Choices, ", ") + ")"
		}
		switch {
		case argument.Default == nil:
			notes += " (required)"
		case *argument.Default != "unset" && *argument.Default != "":
			notes += " (default: " + *argument.Default + ")"
		}
		fmt.Fprintf(table, "%s\t%s\n", argument.Name, strings.TrimSpace(notes))
	}
	return table.Flush()
}
