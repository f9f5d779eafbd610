// This program compiles against release aecb988. It cannot name the type of a node, which is internal.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type teacher func(*snnagent.Memory, bool) error

func teach(*snnagent.Memory, bool) error { return nil }

var offline = semanticmemory.Offline

func learn(ctx context.Context, drive *perception.Drive, memory *snnagent.Memory) (*msgs.Grid, error) {
	var replay *perception.Replay
	replay, err := drive.Replay(ctx, &msgs.Grid{}, func(error) {})
	if errors.Is(err, perception.ErrNoSources) {
		return nil, err
	}
	_, err = drive.Teach(ctx, replay, memory, true)
	return replay.Grid(), err
}

var _ = learn

func main() {
	drive := perception.Drive{Recording: perception.Drive{}.Recording}
	all := append(nodes.All(),
		semanticmemory.Offline(teach),
		semanticmemory.Offline(teacher(teach)),
		semanticmemory.Offline(nil),
		offline(func(*snnagent.Memory, bool) error { return nil }),
		drive.Perception(),
		drive.Motor(),
	)
	fmt.Println(len(all))
}
