package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/pddl"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type memoryTellCommand struct {
	File       string   `arg:"" help:"The memory to tell. It is made if it does not exist."`
	Laws       *string  `required:"" xor:"source" placeholder:"FILE" help:"A law on each line, or what \"memory laws\" prints. - is standard input."`
	PDDL       *string  `required:"" xor:"source" name:"pddl" placeholder:"FILE" help:"A PDDL domain. The type t of an object x is the label is_t(x)."`
	Activities *string  `placeholder:"A,B,C" help:"What the memory can do. It also gains the activities of the laws."`
	Seed       *int64   `placeholder:"N" help:"Seed of a new memory; 1 unless set."`
	ParamsFile []string `sep:"none" placeholder:"FILE" help:"A ROS 2 parameter file, of which semantic_memory's part applies."`
	Param      []string `short:"p" sep:"none" placeholder:"NAME:=VALUE" help:"A parameter of semantic_memory, applied over the files."`
	output
}

func (*memoryTellCommand) Help() string {
	return `A told law is used at once, and experience mends it. The memory is saved only if every law can be told.

  # A comment
  [at(?p), holding(?x), not closed(?p)] + place -> [lies(?x,?p), not holding(?x)]

Examples:

  snnagent memory tell agent.snn --laws laws.txt
  snnagent memory tell agent.snn --pddl domain.pddl --params-file robot.yaml
  snnagent memory laws old.snn | snnagent memory tell new.snn --laws -`
}

func (c *memoryTellCommand) Validate() error { return checkMemoryName("the memory", c.File) }

func (c *memoryTellCommand) Run(ctx context.Context) error {
	return interrupted(c.run(ctx), "the memory is as it was")
}

func (c *memoryTellCommand) run(ctx context.Context) error {
	name, read := c.Laws, lawfile.Read
	if c.PDDL != nil {
		name, read = c.PDDL, pddl.Read
	}
	source, data, err := readInput(*name)
	if err != nil {
		return err
	}
	target, err := findMemoryFile(c.File, c.Seed != nil)
	if err != nil {
		return err
	}
	var report tellReport
	member := node.Member{Definition: target.node(func(memory *snnagent.Memory, learning bool) error {
		if !learning {
			return usage.Errorf("a memory cannot be told anything with learning:=false")
		}
		file, err := read(source, data, knownTo(memory))
		if err == nil {
			report, err = tell(memory, file)
		}
		return err
	})}
	if member.Args, err = rosargs.Parse(semanticmemory.Node.Name, userArguments(c.ParamsFile, c.Param)); err != nil {
		return err
	}
	member.Args.Overrides = append(member.Args.Overrides, memoryFlags{file: &c.File, activities: c.Activities, seed: c.Seed}.overrides()...)
	if target.isNew {
		file, err := read(source, data, lawfile.Known{})
		if err != nil {
			return err
		}
		member.Args.Overrides = slices.Insert(member.Args.Overrides, 0,
			override(source, "plasticity", rosargs.String(string(snnagent.Evidence))),
			override(source, "exclusive", rosargs.Value{Data: []rosargs.Value{}}),
			override(source, "activities", activityList(file.Activities)))
	}
	host := offlineHost()
	warnOfKeys(host, member)
	if err := host.Run(ctx, member); err != nil {
		return err
	}
	return c.print(report)
}

// readInput takes - for standard input, and returns a name for errors.
func readInput(name string) (string, []byte, error) {
	if name != "-" {
		data, err := userfile.ReadFile(name)
		return name, data, err
	}
	data, err := io.ReadAll(io.LimitReader(os.Stdin, userfile.MaxSize+1))
	if len(data) > userfile.MaxSize {
		err = fmt.Errorf("standard input is larger than the limit of %d MiB", userfile.MaxSize>>20)
	}
	return "standard input", data, err
}

func knownTo(memory *snnagent.Memory) lawfile.Known {
	known := lawfile.Known{Activities: memory.Config().ActivityNames(), Vocabulary: memory.Vocabulary()}
	for _, activity := range memory.Config().Activities {
		known.Shared = append(known.Shared, activity.Shared...)
	}
	return known
}

// tell may leave the memory grown after an error, so it must not be saved then.
func tell(memory *snnagent.Memory, file lawfile.File) (tellReport, error) {
	config := memory.Config()
	slips := file.Slips(knownTo(memory))
	for _, name := range file.Activities {
		config = memoryfile.WithActivities(config, snnagent.Activity{Name: name})
	}
	if err := memory.Grow(config); err != nil {
		return tellReport{}, fmt.Errorf("the memory cannot gain %s: %w", label.Join(file.Activities), err)
	}
	report := tellReport{Activities: memory.Config().ActivityNames(), Added: file.Activities, Notes: file.Notes}
	for _, law := range file.Laws {
		report.Laws = append(report.Laws, law.String())
	}
	err := memory.Tell(report.Laws...)
	if one, ok := errors.AsType[*snnagent.LawError](err); ok {
		err = file.Laws[one.Index].At.Errorf("%w", one.Err)
	}
	if err != nil {
		return tellReport{}, err
	}
	for _, slip := range slips {
		warn(slip)
	}
	return report, nil
}

type tellReport struct {
	Laws       []string `json:"laws"`
	Activities []string `json:"activities"`
	Added      []string `json:"added,omitempty"`
	Notes      []string `json:"notes,omitempty"`
}

func (r tellReport) String() string {
	lines := []string{fmt.Sprintf("Laws told: %d", len(r.Laws)), "Activities: " + label.Join(r.Activities)}
	if len(r.Added) > 0 {
		lines = append(lines, "Of those, new: "+label.Join(r.Added))
	}
	return strings.Join(slices.Concat(lines, r.Notes), "\n") + "\n"
}
