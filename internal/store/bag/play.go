package bag

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// settled is how long after the latest subscriber no more are expected.
	settled      = time.Second
	lookInterval = 50 * time.Millisecond
)

// Playback says how to play a bag.
type Playback struct {
	// Topics are all if none is named.
	Topics []string
	// Rate multiplies the recorded pace.
	Rate float64
	// Wait is the longest time that subscribers get to find the publishers.
	Wait time.Duration
	// Clock publishes the bag's time on /clock, in place of any that it has recorded.
	Clock bool
}

// Play publishes the messages with their recorded QoS and spacing, and counts
// them. It warns of a topic that cannot be published, and leaves it out.
func (b *Bag) Play(ctx context.Context, port transport.Port, how Playback) (played uint64, err error) {
	publishers, err := b.advertise(ctx, port, how)
	if err != nil {
		return 0, err
	}
	pace := pace{rate: how.Rate, warn: b.warn}
	awaited := slices.Collect(maps.Values(publishers))
	if how.Clock {
		pace.clock, err = port.Advertise(clockTopic, new(rosmsgs.Clock).ROSType(), clockQoS)
		if err != nil {
			return 0, err
		}
		awaited = append(awaited, pace.clock)
	}
	if err := b.awaitSubscribers(ctx, awaited, how.Wait); err != nil {
		return 0, err
	}
	publisherOf := func(t *Topic) transport.Publisher { return publishers[[2]string{t.Name, t.Type}] }
	err = b.ReadTopics(ctx, func(t *Topic) bool { return publisherOf(t) != nil }, func(m Message) error {
		if err := pace.await(ctx, m.Time); err != nil {
			return err
		}
		played++
		return publisherOf(m.Topic).Publish(&transport.Serialized{Type: m.Topic.Type, Data: bytes.Clone(m.Data)})
	})
	return played, cmp.Or(err, pace.finish())
}

// advertise returns the publishers by the name and type of their topics.
func (b *Bag) advertise(ctx context.Context, port transport.Port, how Playback) (map[[2]string]transport.Publisher, error) {
	info, err := b.Info(ctx)
	if err != nil {
		return nil, err
	}
	topics, err := info.Select(how.Topics)
	if err != nil {
		return nil, err
	}
	publishers := map[[2]string]transport.Publisher{}
	for _, topic := range topics {
		if topic.Messages == 0 {
			continue
		}
		if how.Clock && FullName(topic.Name) == clockTopic {
			b.warn(errors.New("the recorded /clock is left out, as --clock takes its place"))
		} else if publisher, err := topic.advertise(port); err != nil {
			b.warn(fmt.Errorf("%s is left out: %w", topic.Name, err))
		} else {
			publishers[[2]string{topic.Name, topic.Type}] = publisher
		}
	}
	if len(publishers) == 0 {
		return nil, errors.New("there is no message to play")
	}
	return publishers, nil
}

func (t TopicInfo) advertise(port transport.Port) (transport.Publisher, error) {
	if t.Type == "" {
		return nil, errNoType
	}
	qos, err := t.playQoS()
	if err := cmp.Or(t.Topic.CheckCDR(), err); err != nil {
		return nil, err
	}
	return port.Advertise(t.Name, t.Type, qos)
}

// awaitSubscribers keeps the first messages from being sent to nobody.
func (b *Bag) awaitSubscribers(ctx context.Context, publishers []transport.Publisher, wait time.Duration) error {
	var most int
	for deadline, end := time.Now().Add(wait), time.Now().Add(wait); time.Now().Before(end); {
		matched := 0
		for _, publisher := range publishers {
			matched += publisher.Matched()
		}
		if matched > most {
			most, end = matched, time.Now().Add(min(settled, time.Until(deadline)))
		}
		if err := sleep(ctx, lookInterval); err != nil {
			return err
		}
	}
	if most == 0 && wait > 0 {
		b.warn(fmt.Errorf("nobody has subscribed in %v; playing all the same", wait))
	}
	return nil
}
