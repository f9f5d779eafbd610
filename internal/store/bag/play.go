package bag

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// playDepth lets a publisher keep a burst until its subscribers have it.
	playDepth = 1000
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
}

// Play publishes the messages with their recorded QoS and spacing, and counts
// them. It warns of a topic that cannot be published, and leaves it out.
func (b *Bag) Play(ctx context.Context, port transport.Port, how Playback) (played uint64, err error) {
	publishers, err := b.advertise(ctx, port, how.Topics)
	if err != nil {
		return 0, err
	}
	if err := b.awaitSubscribers(ctx, publishers, how.Wait); err != nil {
		return 0, err
	}
	var began time.Time
	var first int64
	err = b.Read(ctx, func(m Message) error {
		publisher := publishers[[2]string{m.Topic.Name, m.Topic.Type}]
		if publisher == nil {
			return nil
		}
		if played == 0 {
			began, first = time.Now(), m.Time
		}
		due := time.Duration(min(float64(m.Time-first)/how.Rate, 1<<62))
		if err := sleep(ctx, due-time.Since(began)); err != nil {
			return err
		}
		played++
		return publisher.Publish(&transport.Serialized{Type: m.Topic.Type, Data: bytes.Clone(m.Data)})
	})
	return played, err
}

// advertise returns the publishers by the name and type of their topics.
func (b *Bag) advertise(ctx context.Context, port transport.Port, names []string) (map[[2]string]transport.Publisher, error) {
	info, err := b.Info(ctx)
	if err != nil {
		return nil, err
	}
	topics, err := info.Select(names)
	if err != nil {
		return nil, err
	}
	publishers := map[[2]string]transport.Publisher{}
	for _, topic := range topics {
		if topic.Messages == 0 {
			continue
		}
		if publisher, err := topic.Topic.advertise(port); err != nil {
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

func (t *Topic) advertise(port transport.Port) (transport.Publisher, error) {
	if err := t.checkCDR(); err != nil {
		return nil, err
	}
	qos, err := t.QoS()
	if err != nil {
		return nil, err
	}
	// A latched topic keeps its own depth, which is what late subscribers get.
	if !qos.TransientLocal || qos.Depth == 0 {
		qos.Depth = playDepth
	}
	return port.Advertise(t.Name, t.Type, qos)
}

// awaitSubscribers keeps the first messages from being sent to nobody.
func (b *Bag) awaitSubscribers(ctx context.Context, publishers map[[2]string]transport.Publisher, wait time.Duration) error {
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

func sleep(ctx context.Context, duration time.Duration) error {
	if duration > 0 {
		select {
		case <-time.After(duration):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
