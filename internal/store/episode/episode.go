// Package episode teaches the steps in a bag to a memory, and accounts for the bag's messages.
// It finds the steps that an agent recorded. Other kinds of [Source] make steps of other topics.
package episode

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
)

// ErrNoEpisode means that no agent recorded its steps in a bag.
var ErrNoEpisode = errors.New("the bag holds no episode")

// Agent is the source of the steps that an agent recorded.
type Agent struct {
	Namespace string
	// Grid is the cells that its robot was first armed on, as last corrected. Its ID is 0 if the bag has shown none.
	Grid  msgs.Grid
	steps Source
}

// Find prefers experiences, which are what the memory itself received. The
// namespace may be empty if the bag holds only one agent.
func Find(info bag.Info, namespace string) (*Agent, error) {
	topics, err := findTopics(info, namespace)
	if err != nil {
		return nil, err
	}
	agent := &Agent{Namespace: path.Dir(path.Join("/", topics[0])), steps: &experiences{topic: topics[0]}}
	if len(topics) > 1 {
		agent.steps = &pairing{viewTopic: topics[0], moveTopic: topics[1], views: map[position]*view{}}
	}
	return agent, nil
}

// Reads implements [Source].
func (a *Agent) Reads(topic, messageType string) bool {
	return a.steps.Reads(topic, messageType) || topic == path.Join(a.Namespace, protocol.Grid) && messageType == a.Grid.ROSType()
}

// Take implements [Source].
func (a *Agent) Take(l *Lesson, message bag.Message) {
	var grid msgs.Grid
	switch {
	case message.Topic.Type != grid.ROSType():
		a.steps.Take(l, message)
	case cdr.Unmarshal(message.Data, &grid) != nil:
		l.Malformed(message.Topic)
	case grid.ID == 0 || a.Grid.ID != 0 && a.Grid.ID != grid.ID:
		l.LeaveOut(message.Topic, "not the grid that the robot was first armed on")
	default:
		a.Grid = grid
		l.Use(message.Topic)
	}
}

// Finish implements [Source].
func (a *Agent) Finish(l *Lesson) { a.steps.Finish(l) }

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
		return nil, fmt.Errorf("%w in the namespace %s", ErrNoEpisode, namespace)
	default:
		return nil, fmt.Errorf("%w: that takes the topic experience, or both features and proprioception", ErrNoEpisode)
	}
}

func severalAgents(topics []string) error {
	return fmt.Errorf("the bag holds several agents (%s); choose one with --namespace", strings.Join(topics, ", "))
}
