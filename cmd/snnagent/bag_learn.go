package main

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type bagLearnCommand struct {
	bagPath
	Memory     string   `required:"" placeholder:"FILE" help:"The memory to train. It is made if it does not exist."`
	Seed       *int64   `placeholder:"N" help:"Seed of a new memory; 1 unless set."`
	ParamsFile []string `sep:"none" placeholder:"FILE" help:"A ROS 2 parameter file, such as the robot's."`
	Param      []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, or NODE:NAME:=VALUE for perception or motor. It is applied over the files."`
	Namespace  string   `placeholder:"NAME" help:"The agent or robot to learn from, if the bag holds several."`
	Sensors    bool     `help:"Make the steps from the robot's sensors, even if the bag has steps that an agent recorded."`
	output
}

func (*bagLearnCommand) Help() string {
	return `An ordinary bag of a robot is read by the sources of the parameter file, and each passage from a cell to a neighbour is a step.

A bag that the agent recorded has its steps. With the seed and the parameters of that run, the result is exactly the memory that the run ended with.

Examples:

  snnagent bag learn joystick_drive --memory robot.snn --params-file my_robot.yaml
  snnagent bag learn run1 --memory agent.snn --seed 7
  snnagent bag learn run1 --memory large.snn -p action_neurons:=16000`
}

func (c *bagLearnCommand) Validate() error { return checkMemoryName("--memory", c.Memory) }

// lesson is a way to teach a bag to a memory.
type lesson struct {
	// rosArgs come before the user's.
	rosArgs []string
	// others are the nodes, besides the memory's, whose parameters count.
	others []node.Member
	// noEpisode is why the steps that an agent recorded do not serve.
	noEpisode error
	teach     func(memory *snnagent.Memory, learning bool) (*episode.Report, error)
}

type bagReport struct {
	*episode.Report
	Overflows overflows `json:"warnings,omitempty"`
}

func (r bagReport) String() string { return r.Report.String() + r.Overflows.String() }

func (c *bagLearnCommand) Run(ctx context.Context) error {
	target, err := findMemoryFile(c.Memory, c.Seed != nil)
	if err != nil {
		return err
	}
	host := offlineHost()
	l, err := c.prepare(ctx, target)
	if err != nil {
		return interrupted(err, "the memory is as it was")
	}
	var report bagReport
	member, err := c.member(l.rosArgs, target.node(func(memory *snnagent.Memory, learning bool) (err error) {
		report.Report, err = l.teach(memory, learning)
		report.Overflows = overflowsOf(memory)
		return interrupted(err, "the memory is as it was")
	}))
	if err != nil {
		return err
	}
	member.Args.Overrides = append(member.Args.Overrides, memoryFlags{file: &c.Memory, seed: c.Seed}.overrides()...)
	// Run together, the nodes know which values for every node none of them takes.
	member.Required = true
	members := append(slices.Clone(l.others), member)
	warnOfKeys(host, members...)
	err = host.Run(ctx, members...)
	if errors.Is(err, perception.ErrNoSources) {
		return errors.Join(l.noEpisode, errors.New("to learn from a robot's own topics, give --params-file with a file that has perception's sources, such as a copy of config/robot.yaml"))
	} else if err != nil {
		return err
	}
	return c.print(report)
}

func (c *bagLearnCommand) prepare(ctx context.Context, target memoryFile) (l lesson, err error) {
	var recording episode.Recording
	recording.Bag, err = c.open()
	if err != nil {
		return l, err
	}
	recording.Contents, err = recording.Info(ctx)
	if err != nil {
		return l, err
	}
	if err := recording.Contents.CheckCDR(); err != nil {
		return l, fmt.Errorf("%s cannot be learned: %w", c.Bag, err)
	}
	agent, findErr := episode.Find(recording.Contents, c.Namespace)
	if !c.Sensors && !errors.Is(findErr, episode.ErrNoEpisode) {
		if findErr != nil {
			return l, findErr
		}
		return recordedLesson(ctx, recording, agent), nil
	}
	l, err = c.prepareDrive(ctx, &perception.Drive{Recording: recording})
	l.noEpisode = findErr
	if target.isNew {
		// The robot's launch file asks for this rule, and would refuse a memory of the other.
		l.rosArgs = append(l.rosArgs, "-p", "plasticity:="+string(snnagent.Evidence))
	}
	return l, err
}

// recordedLesson is for the steps that an agent recorded.
func recordedLesson(ctx context.Context, recording episode.Recording, agent *episode.Agent) lesson {
	teach := func(memory *snnagent.Memory, learning bool) (*episode.Report, error) {
		report, err := recording.Teach(ctx, agent, memory, learning)
		if err != nil || agent.Grid.ID == 0 {
			return report, err
		}
		kept, err := semanticmemory.StoredGrid(memory)
		if err != nil {
			return nil, err
		}
		if kept.ID != 0 && kept.ID != agent.Grid.ID {
			warn(errors.New("the robot in the bag had another grid than the memory, so a cell's label may mean two places"))
			return report, nil
		}
		return report, semanticmemory.StoreGrid(memory, &agent.Grid)
	}
	rosArgs := []string{"-r", "__ns:=" + agent.Namespace}
	if slices.ContainsFunc(recording.Contents.Topics, func(topic bag.TopicInfo) bool {
		return topic.Type == new(msgs.World).ROSType() && path.Dir(topic.Name) == agent.Namespace
	}) {
		rosArgs = append(rosArgs, "-p", "paper_sizes:=true") // as the simulator's launch file has it
	}
	return lesson{rosArgs: rosArgs, teach: teach}
}

// prepareDrive is for a bag of a robot's own topics.
func (c *bagLearnCommand) prepareDrive(ctx context.Context, drive *perception.Drive) (l lesson, err error) {
	l.rosArgs = []string{"-r", "__ns:=" + path.Join("/", c.Namespace)}
	senses, err := c.member(l.rosArgs, drive.Perception())
	if err != nil {
		return l, err
	}
	motor, err := c.member(l.rosArgs, drive.Motor())
	if err != nil {
		return l, err
	}
	motor.Args.Overrides = slices.DeleteFunc(motor.Args.Overrides, func(o rosargs.Override) bool { return !perception.LaysOutCells(o.Name) })
	l.others = []node.Member{senses, motor}
	l.teach = func(memory *snnagent.Memory, learning bool) (*episode.Report, error) {
		kept, err := semanticmemory.StoredGrid(memory)
		if err != nil {
			return nil, err
		}
		replay, err := drive.Replay(ctx, &kept, warn)
		if err != nil {
			return nil, err
		}
		report, err := drive.Teach(ctx, replay, memory, learning)
		if err != nil {
			return nil, err
		}
		return report, semanticmemory.StoreGrid(memory, replay.Grid())
	}
	return l, nil
}

// member gives a node its first arguments, and then the user's, which win.
func (c *bagLearnCommand) member(first []string, definition node.Definition) (node.Member, error) {
	args, err := rosargs.Parse(definition.Name, slices.Concat(first, userArguments(c.ParamsFile, c.Param)))
	return node.Member{Definition: definition, Args: args}, err
}
