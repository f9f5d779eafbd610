// Package replay makes steps of a bag in which someone else drove the robot. It perceives the
// bag by the parameters of the live nodes, and each passage from a cell to a neighbour is a step.
package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

// Drive is a bag of a robot's own topics, with the parameters by which it is to be perceived.
// Set up the nodes of [Drive.Perception] and [Drive.Motor] first, and then ask for its [Drive.Replay].
type Drive struct {
	episode.Recording

	settings *sources.Settings
	// topics gives the full name of each topic that the parameters name.
	topics map[string]string
	tf     feed.Transforms // as the bag has them
	layout locate.Layout
	radius float64
	frames locate.Frames // the motor node's
	// statics has the first static transform of each frame.
	statics       rosmsgs.TFMessage
	firstOdometry *rosmsgs.Odometry // nil if there is none
}

// ErrNoSources means that the parameters do not say what to perceive.
var ErrNoSources = errors.New("perception has no sources")

// Perception stands for the perception node as far as its parameters go, with the bag's types in place of the installed ones.
func (d *Drive) Perception() node.Definition {
	return node.Definition{Name: "perception", Setup: func(n *node.Node) error {
		if len(n.GivenUnder("sources")) == 0 {
			return ErrNoSources
		}
		for _, name := range n.GivenUnder("sources") {
			if service := "sources." + name + ".service"; n.Given(service) {
				return n.Blame(service, errors.New("a service cannot be asked of a bag; learn from a bag that the agent's recorder made, or read a topic"))
			}
		}
		d.settings = sources.Declare(n, func(topic, messageType string) (*rosidl.Message, error) {
			definition, err := d.findType(topic, messageType)
			n.Fail(err) // the fault is the bag's, and no parameter's
			return definition, nil
		})
		d.tf = d.settings.TF.Among(d.hasTFOn)
		d.topics = map[string]string{d.settings.Odometry.Topic: n.Topic(d.settings.Odometry.Topic)}
		for _, s := range d.settings.Sources {
			d.topics[s.Spec.Topic] = n.Topic(s.Spec.Topic)
		}
		return nil
	}}
}

// Motor stands for the motor node, and takes those of its parameters for which [LaysOutCells] is true.
func (d *Drive) Motor() node.Definition {
	return node.Definition{Name: "motor", Setup: func(n *node.Node) error {
		d.layout, d.radius = feed.Grid(n)
		d.frames = feed.Frames(n)
		return nil
	}}
}

// LaysOutCells tells whether a parameter of the motor node has a bearing on a bag.
func LaysOutCells(parameter string) bool {
	return strings.HasPrefix(parameter, "grid.") ||
		slices.Contains([]string{"cell_size", "radius", "map_frame", "odom_frame", "base_frame"}, parameter)
}

func (d *Drive) findType(topic, messageType string) (*rosidl.Message, error) {
	if recorded := d.recorded(topic, messageType); recorded != nil {
		return d.Definition(context.Background(), recorded)
	}
	return nil, nil //nolint:nilnil // there will be no messages
}

// recorded returns nil unless the bag has messages of a topic and a type.
func (d *Drive) recorded(topic, messageType string) *bag.Topic {
	for _, info := range d.Contents.Topics {
		if bag.FullName(info.Name) == topic && info.Type == messageType && info.Messages > 0 {
			return info.Topic
		}
	}
	return nil
}

// absence says what the bag has in place of a topic.
func (d *Drive) absence(topic, messageType string) string {
	var alike []string
	for _, info := range d.Contents.Topics {
		switch {
		case info.Messages == 0:
		case bag.FullName(info.Name) == topic:
			return fmt.Sprintf("%s is of the type %s, not %s", topic, info.Type, messageType)
		case info.Type == messageType:
			alike = append(alike, bag.FullName(info.Name))
		}
	}
	if len(alike) == 1 && strings.HasSuffix(alike[0], topic) {
		return fmt.Sprintf("the bag has no message on %s, but has that type on %s; if the robot is in a namespace, give --namespace", topic, alike[0])
	}
	if len(alike) > 0 {
		return fmt.Sprintf("the bag has no message on %s, but has that type on %s", topic, strings.Join(alike, ", "))
	}
	return "the bag has no message on " + topic
}

// Replay returns the source of the drive's steps. kept is the grid of the memory
// that is to learn them, whose ID is 0 if it has none yet. warn hears of what had to be assumed.
func (d *Drive) Replay(ctx context.Context, kept *msgs.Grid, warn func(error)) (*Replay, error) {
	odometry := d.topics[d.settings.Odometry.Topic]
	hasTF := d.hasTFOn(d.tf.Dynamic) || d.hasTFOn(d.tf.Static)
	if !hasTF && d.recorded(odometry, odometryType) == nil {
		causes := append([]string{"it has no tf, and " + d.absence(odometry, odometryType)}, d.unread()...)
		return nil, errors.New("the bag does not say where the robot was: " + strings.Join(causes, "; "))
	}
	var frame string
	err := d.findStatics(ctx)
	if err == nil && hasTF {
		frame, err = d.findMap(ctx)
	}
	if err != nil {
		return nil, err
	}
	r := newReplay(d, frame, warn)
	if kept.ID == 0 {
		return r, nil
	}
	grid, err := d.layout.Recall(kept)
	switch {
	case err != nil:
		return nil, err
	case grid.Frame != r.frame && grid.Frame == d.frames.Map:
		return nil, fmt.Errorf("the memory's cells are fixed in the frame %s, which the bag's tf does not have above the robot", grid.Frame)
	case grid.Frame != r.frame:
		warn(fmt.Errorf("the memory's cells are fixed in %s: they are right only if that frame lay in the same place during this drive", grid.Frame))
	}
	r.setGrid(grid, kept.ID)
	return r, nil
}
