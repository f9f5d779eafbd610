package main

import (
	"context"
	"os"

	"github.com/snn-agent/snn-ros/cmd/snnagent/internal/serve"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

type serveCommand struct {
	Activities *string  `placeholder:"A,B,C" help:"What the agent can do. A saved memory knows its own."`
	Plasticity *string  `placeholder:"NAME" help:"The rule of a new memory: evidence, unless set to paper."`
	Memory     *string  `placeholder:"FILE" help:"The file to load the memory from, if it exists, and to save it to."`
	Seed       *int64   `placeholder:"N" help:"Seed of the choices and of a new memory; 1 unless set."`
	Param      []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, or of decision's policy."`
}

func (*serveCommand) Help() string {
	return `Each line of standard input is a JSON request, and gets one line of JSON on standard output:

  {"op":"learn","before":["dark"],"activity":"press","after":["lit"]}
  {"op":"predict","situation":["dark"],"activity":"press"}
  {"op":"act","situation":["dark"],"goal":["lit"],"avoid":["smoke"]}
  {"op":"plan","situation":["dark"],"goal":["lit"]}
  {"op":"set","explore":false,"never":["[smoke] + press"],"goal_moves":20}
  {"op":"complete","situation":["lit"]}
  {"op":"episode"}
  {"op":"laws"}
  {"op":"tell","law":"[lit] + press -> [dark, not lit]"}
  {"op":"diff"}
  {"op":"forget","activity":"press"}

A wrong request is answered with {"error":"..."} and changes nothing. The memory is saved at the end of input and on a signal.

Examples:

  snnagent serve --activities press,wait
  snnagent serve --activities 'go(?is_place),pick(?),stack(?,?),wait'
  snnagent serve --activities left,right --memory agent.snn -p action_neurons:=16000`
}

func (c *serveCommand) Validate() error {
	if c.Memory == nil {
		return nil
	}
	return checkMemoryName("--memory", *c.Memory)
}

func (c *serveCommand) Run(ctx context.Context) error {
	args, err := c.parameters()
	if err != nil {
		return err
	}
	host := node.Host{Transport: bus.New(), Console: newConsole(false)}
	return host.Run(ctx, node.Member{Definition: serve.Node(os.Stdin, os.Stdout), Args: args})
}

// parameters puts each flag after -p, as the parameter of the same name.
func (c *serveCommand) parameters() (rosargs.Args, error) {
	args, err := ownParameters(serve.Name, c.Param)
	flags := memoryFlags{file: c.Memory, activities: c.Activities, plasticity: c.Plasticity, seed: c.Seed}
	args.Overrides = append(args.Overrides, flags.overrides()...)
	return args, err
}

// ownParameters reads the flags -p of a command that is one node.
func ownParameters(command string, params []string) (rosargs.Args, error) {
	var words []string
	for _, param := range params {
		words = append(words, "-p", param)
	}
	args, err := rosargs.Parse(command, words)
	if err != nil {
		return args, err
	}
	for i, given := range args.Overrides {
		if !given.Addresses(args.FullName()) {
			return args, given.Errorf("%s has no nodes; write %s:=VALUE alone", command, given.Name)
		}
		args.Overrides[i].Key = "" // no other node could be meant, so a slip is an error
	}
	return args, nil
}
