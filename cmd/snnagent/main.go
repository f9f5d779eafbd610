// Command snnagent runs a robot agent that learns concepts and the laws of its
// own actions. See `snnagent --help`.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// commandLine has one field a command. A command's Run method may take a
// context.Context, which ends at Ctrl-C.
type commandLine struct {
	Version kong.VersionFlag `help:"Show the version."`

	Launch     launchCommand     `cmd:"" help:"Run the nodes of a launch file."`
	Run        runCommand        `cmd:"" help:"Run one ROS 2 node."`
	Serve      serveCommand      `cmd:"" help:"Be the agent of another program, through JSON on standard input and output."`
	Experiment experimentCommand `cmd:"" help:"Run an experiment: the paper's, or one beyond it."`
	Memory     memoryCommand     `cmd:"" help:"Look into a saved memory."`
	Raster     rasterCommand     `cmd:"" help:"Draw a table of spikes."`
	Bag        bagCommand        `cmd:"" help:"Read, play and learn from rosbags."`
}

const description = `A robot agent that learns concepts and the laws of its own actions. Its rule "paper" is a spiking network. Its rule "evidence" counts, and suits goals, robots and your own data.

Examples:

  snnagent launch                        the paper's run, in a simulated world
  snnagent launch steps:=1000 seed:=7    a shorter run with another seed
  snnagent launch plasticity:=evidence   the other rule
  snnagent launch dashboard:=true        watch it in a browser
  snnagent launch --show-args            what else can be set

Results go to standard output, and logs to standard error. The exit status is 0 when done, 1 on a failure and 2 for wrong usage.`

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	if err := execute(os.Args[0], os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "snnagent:", printable.Text(err.Error()))
		if usage.Is(err) {
			os.Exit(exitUsage)
		}
		os.Exit(exitFailure)
	}
}

func execute(program string, args []string) error {
	// The ROS 2 package installs the binary under each node's name.
	if definition, err := launcher().Definition(filepath.Base(program)); err == nil {
		args = append([]string{"run", definition.Name}, args...)
	}
	args, ros := rosargs.Split(args)
	args, assignments := splitAssignments(args)
	if len(args) == 0 || args[0] == "help" {
		args = append(args[min(1, len(args)):], "--help")
	}
	parser, err := kong.New(&commandLine{Launch: launchCommand{assignments: assignments}, Run: runCommand{rosArgs: ros}},
		kong.Name("snnagent"),
		kong.Description(description),
		kong.Vars{"version": versionLine()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
	)
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return usage.Errorf("%w (see --help)", err)
	}
	if len(ros) > 0 && !strings.HasPrefix(command.Command(), "run") {
		return usage.Errorf("only snnagent run takes --ros-args")
	}
	command.BindTo(interruptible(), (*context.Context)(nil))
	return command.Run()
}

// insistence is how long after a first signal a further one kills the process.
// One that comes sooner is usually `ros2 launch` passing on the same Ctrl-C.
const insistence = 3 * time.Second

// interruptible returns a context that ends when the user asks the program to.
func interruptible() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, release := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() { time.AfterFunc(insistence, release) })
	return ctx
}
