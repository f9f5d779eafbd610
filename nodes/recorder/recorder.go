// Package recorder is the node that writes a run to a rosbag2 directory.
package recorder

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/store/bag"
)

// Node records topics. If the disk fails it says so, stops recording and stays,
// so that the agent goes on; the error comes again when it ends.
var Node = node.Definition{
	Name:     "recorder",
	Summary:  "Records the agent's topics to a bag.",
	Setup:    setUp,
	Observer: true,
}

type recorder struct {
	node   *node.Node
	dir    string
	topics []*topic
	// sought are the extra topics that nobody publishes yet.
	sought []string
	ready  *node.Publisher[*rosmsgs.Bool]

	writer   *bag.Writer // nil before the start, and after the end or a failure
	timeline timeline
	flushDue bool
	failure  error
}

func setUp(n *node.Node) error {
	r := &recorder{node: n}
	dir := node.Declare(n, node.Param[string]{
		Name:        "directory",
		Description: "Folder of the bag. It must be new or empty.",
	})
	// Only a robot has a grid, and its launch file asks for it.
	usual := slices.DeleteFunc(ownTopicNames(), func(name string) bool { return name == protocol.Grid })
	own := node.Declare(n, node.Param[[]string]{
		Name: "topics", Default: usual, OneOf: ownTopicNames(),
		Description: "The agent's own topics to record.",
	})
	r.sought = node.Declare(n, node.Param[[]string]{
		Name:        "extra_topics",
		Description: "Other topics to record, such as a robot's sensors. Their type and QoS are taken from their publishers.",
	})
	if err := r.setDirectory(dir); err != nil {
		return err
	}
	if err := r.subscribeToOwn(own); err != nil {
		return err
	}
	for _, name := range r.sought {
		n.Topic(name) // refuses a bad name now
	}
	r.ready = node.Advertise[*rosmsgs.Bool](n, protocol.RecorderReady, protocol.Latched)
	n.OnStart(r.start)
	n.OnStop(r.stop)
	n.OnClose(r.discard)
	return nil
}

func (r *recorder) setDirectory(dir string) (err error) {
	if dir == "" {
		return r.node.Blame("directory", errors.New("it must name the folder to record to"))
	}
	r.dir, err = userfile.ExpandHome(dir)
	if err != nil {
		return err
	}
	if err := bag.CheckUnused(r.dir); err != nil {
		return fmt.Errorf("cannot record to %s: %w", r.dir, err)
	}
	return nil
}

func (r *recorder) start() error {
	var err error
	r.writer, err = bag.Create(r.dir)
	if errors.Is(err, bag.ErrExists) {
		return err
	}
	if err != nil {
		r.report(err)
		return nil
	}
	r.node.Log().Info("recording to " + r.dir)
	for _, t := range r.topics {
		r.declare(t)
	}
	r.watchPublishers()
	r.seek()
	r.awaitNodes(settlingTime)
	r.node.AfterWall(settlingTime, r.warnOfGaps)
	return nil
}

func (r *recorder) isSubscribed(name string) bool {
	return slices.ContainsFunc(r.topics, func(t *topic) bool { return r.node.Topic(t.name) == r.node.Topic(name) })
}

func (r *recorder) declare(t *topic) {
	r.use(func(w *bag.Writer) (err error) {
		t.number, err = w.AddTopic(r.node.Topic(t.name), t.definition, t.offers...)
		return err
	})
}

// use ends the recording at the writer's first error.
func (r *recorder) use(action func(*bag.Writer) error) {
	if r.writer == nil {
		return
	}
	if err := action(r.writer); err != nil {
		_ = r.writer.Close() // it fails for the same cause
		r.writer = nil
		r.report(fmt.Errorf("the recording ended early: %w", err))
	}
}

func (r *recorder) report(err error) {
	r.failure = err
	r.node.Log().Error(err.Error() + "; the agent goes on unrecorded")
	r.ready.Publish(&rosmsgs.Bool{Data: false})
}

func (r *recorder) stop() error {
	r.writePending(r.now())
	writer := r.writer
	if writer == nil {
		return r.failure
	}
	r.writer = nil
	if err := writer.Close(); err != nil {
		return fmt.Errorf("cannot finish the bag: %w", err)
	}
	r.node.Log().Info(fmt.Sprintf("recorded %d messages to %s", writer.Messages(), r.dir))
	return nil
}

// discard frees the folder for the next try if the launch failed to start.
func (r *recorder) discard() error {
	if r.writer == nil {
		return nil
	}
	return r.writer.Discard()
}
