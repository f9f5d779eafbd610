package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

// offlineHost runs the memory's node without the others, whose parameters may share its files.
func offlineHost() node.Host {
	return node.Host{Transport: bus.New(), Console: newConsole(false), Partial: true, Elsewhere: nodes.All()}
}

// userArguments turns the flags --params-file and -p into ROS 2 arguments. A parameter
// that names no node is addressed to the memory's, so that a slip is an error.
func userArguments(files, params []string) (words []string) {
	for _, file := range files {
		words = append(words, "--params-file", file)
	}
	for _, param := range params {
		if name, _, _ := strings.Cut(param, ":="); !strings.Contains(name, ":") {
			param = semanticmemory.Node.Name + ":" + param
		}
		words = append(words, "-p", param)
	}
	return words
}

// checkMemoryName refuses the names that the parameter memory takes for no file.
func checkMemoryName(flag, name string) error {
	if name == "" || rosargs.String(name).IsUnset() {
		return fmt.Errorf("%s must name a file", flag)
	}
	return nil
}

// memoryFile is the file of a memory that a command trains.
type memoryFile struct {
	path   string
	isNew  bool
	seeded bool // by --seed
}

func findMemoryFile(name string, seeded bool) (memoryFile, error) {
	path, err := wholefile.Resolve(name)
	if err != nil {
		return memoryFile{}, fmt.Errorf("cannot open the memory %s: %w", name, userfile.Cause(err))
	}
	_, err = os.Stat(path)
	return memoryFile{path: path, isNew: errors.Is(err, fs.ErrNotExist), seeded: seeded}, nil
}

// node is the memory's node, with teach in place of its loop.
func (f memoryFile) node(teach func(memory *snnagent.Memory, learning bool) error) node.Definition {
	return semanticmemory.Offline(func(memory *snnagent.Memory, learning bool) error {
		if f.seeded && memory.Steps() > 0 {
			warn(errors.New("--seed has no effect, as the memory goes on from its saved random state"))
		}
		if err := wholefile.CheckFolder(filepath.Dir(f.path)); learning && err != nil { // before the work, not after it
			return err
		}
		return teach(memory, learning)
	})
}

// overflows end a report, as they may explain its scores.
type overflows []string

func overflowsOf(memory *snnagent.Memory) overflows {
	if overflow := memory.Overflow(0); overflow != "" {
		return overflows{overflow}
	}
	return nil
}

func (o overflows) String() string {
	if len(o) == 0 {
		return ""
	}
	return "\nWarning: " + strings.Join(o, ".\nWarning: ") + ".\n"
}

// memoryFlags are the flags that stand for parameters of a memory. Each is nil unless given.
type memoryFlags struct {
	file, activities, plasticity *string
	seed                         *int64
}

func (f memoryFlags) overrides() (overrides []rosargs.Override) {
	set := func(name string, value rosargs.Value) {
		overrides = append(overrides, override("--"+name, name, value))
	}
	if f.activities != nil {
		set("activities", activityList(label.Split(*f.activities)))
	}
	if f.plasticity != nil {
		set("plasticity", rosargs.String(*f.plasticity))
	}
	if f.seed != nil {
		set("seed", rosargs.Value{Data: *f.seed, Text: fmt.Sprint(*f.seed)})
	}
	if f.file != nil {
		set("memory", rosargs.String(*f.file))
	}
	return overrides
}

func override(origin, name string, value rosargs.Value) rosargs.Override {
	return rosargs.Override{Name: name, Value: value, Origin: yamlfile.Position{File: origin}}
}

// activityList is the parameter activities, for activities that share no features.
func activityList(names []string) rosargs.Value {
	items := []rosargs.Value{}
	for _, name := range names {
		items = append(items, rosargs.String(label.Join([]string{name})))
	}
	return rosargs.Value{Data: items}
}
