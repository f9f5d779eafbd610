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
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
)

// ErrNoEpisode means that no agent recorded its steps in a bag.
var ErrNoEpisode = errors.New("the bag holds no episode")

// Find returns the source of an agent's recorded steps, and that agent's
// namespace. It prefers experiences, which are what the memory itself received.
// The namespace asked for may be empty if the bag holds only one agent.
func Find(info bag.Info, namespace string) (Source, string, error) {
	topics, err := findTopics(info, namespace)
	if err != nil {
		return nil, "", err
	}
	namespace = path.Dir(path.Join("/", topics[0]))
	if len(topics) == 1 {
		return &experiences{topic: topics[0]}, namespace, nil
	}
	return &pairing{viewTopic: topics[0], moveTopic: topics[1], views: map[position]*view{}}, namespace, nil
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
		return nil, fmt.Errorf("%w in the namespace %s", ErrNoEpisode, namespace)
	default:
		return nil, fmt.Errorf("%w: that takes the topic experience, or both features and proprioception", ErrNoEpisode)
	}
}

func severalAgents(topics []string) error {
	return fmt.Errorf("the bag holds several agents (%s); choose one with --namespace", strings.Join(topics, ", "))
}
