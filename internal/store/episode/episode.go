// Package episode finds an agent's steps in a bag, and teaches them to a memory.
package episode

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// step is one recorded move.
type step struct {
	protocol.Tick
	snnagent.Experience
	// learned is false if learning was switched off.
	learned bool
}

// source turns a bag's messages into steps, which it hands to a function.
type source interface {
	// take returns an error for a malformed message.
	take(bag.Message) error
	// finish hands over the steps that still wait.
	finish()
}

// Episodes are the steps of one agent in a bag.
type Episodes struct {
	bag *bag.Bag
	// topics is that of the experiences, or those of features and proprioception.
	topics []string
}

// Namespace is the agent's.
func (e Episodes) Namespace() string { return path.Dir(path.Join("/", e.topics[0])) }

func (e Episodes) source(emit func(step)) source {
	if len(e.topics) == 1 {
		return experienceSource{e.topics[0], emit}
	}
	return newPairing(e.topics[0], e.topics[1], emit)
}

// Find prefers experiences, which are what the memory itself received. The
// namespace may be empty if the bag holds only one agent.
func Find(ctx context.Context, recording *bag.Bag, namespace string) (Episodes, error) {
	info, err := recording.Info(ctx)
	if err != nil {
		return Episodes{}, err
	}
	topics, err := findTopics(info, namespace)
	return Episodes{recording, topics}, err
}

// findTopics goes by type, since topics can be remapped.
func findTopics(info bag.Info, namespace string) ([]string, error) {
	named := func(messageType, except string) (names []string) {
		for _, topic := range info.Topics {
			inside := namespace == "" || path.Dir(topic.Name) == path.Join("/", namespace)
			if inside && topic.Type == messageType && topic.Messages > 0 && path.Base(topic.Name) != except {
				names = append(names, topic.Name)
			}
		}
		return names
	}
	experiences := named(new(msgs.Experience).ROSType(), "")
	views := named(new(msgs.FeatureSet).ROSType(), "")
	moves := named(new(msgs.MotorActivity).ROSType(), protocol.MotorActivity)
	switch {
	case len(experiences) == 1:
		return experiences, nil
	case len(experiences) > 1:
		return nil, severalAgents(experiences)
	case len(views) == 1 && len(moves) == 1:
		return []string{views[0], moves[0]}, nil
	case len(views) > 0 && len(moves) > 0:
		return nil, severalAgents(slices.Concat(views, moves))
	case namespace != "":
		return nil, fmt.Errorf("the bag holds no episode in the namespace %s", namespace)
	default:
		return nil, errors.New("the bag holds no episode: that takes the topic experience, or both features and proprioception")
	}
}

func severalAgents(topics []string) error {
	return fmt.Errorf("the bag holds several agents (%s); choose one with --namespace", strings.Join(topics, ", "))
}

type experienceSource struct {
	topic string
	emit  func(step)
}

func (s experienceSource) finish() {}

func (s experienceSource) take(message bag.Message) error {
	var e msgs.Experience
	if message.Topic.Name != s.topic || message.Topic.Type != e.ROSType() {
		return nil
	}
	if err := cdr.Unmarshal(message.Data, &e); err != nil {
		return err
	}
	experience := snnagent.Experience{Before: e.Before, Activity: e.Activity, Failed: e.Failed, After: e.After}
	s.emit(step{protocol.Tick{Run: e.Run, Step: e.Step}, experience, e.Learned})
	return nil
}
