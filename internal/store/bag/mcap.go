package bag

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/store/mcap"
)

const qosKey = "offered_qos_profiles"

type mcapStorage struct{ source }

func (s mcapStorage) close() { s.Close() }

func topicOf(channel *mcap.Channel) Topic {
	return Topic{
		Name: channel.Topic, Type: rosidl.FullName(channel.Schema.Name), Encoding: channel.Encoding,
		SchemaEncoding: channel.Schema.Encoding, Schema: channel.Schema.Data, OfferedQoS: channel.Metadata[qosKey],
	}
}

func (s mcapStorage) read(topics topicSet, visit func(Message) error) error {
	content, err := s.content()
	if err != nil {
		return err
	}
	reader := mcap.NewReader(content)
	defer func() {
		for _, channel := range reader.Channels() {
			topics.intern(topicOf(channel)) // some have no messages
		}
	}()
	byChannel := map[*mcap.Channel]*Topic{}
	for count := uint64(0); ; count++ {
		message, err := reader.Next()
		if err != nil {
			return s.explainEnd(err, reader.Offset(), count)
		}
		topic := byChannel[message.Channel]
		if topic == nil {
			topic = topics.intern(topicOf(message.Channel))
			byChannel[message.Channel] = topic
		}
		if err := visit(Message{Topic: topic, Time: int64(message.LogTime), Data: message.Data}); err != nil {
			return err
		}
	}
}

// explainEnd tells a cut from damage. A power cut can leave anything at the
// end of a file, so in one that was never closed any fault counts as its end.
func (s mcapStorage) explainEnd(err error, offset int64, messages uint64) error {
	_, diskFault := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case diskFault:
		return err
	case s.compressed && errors.Is(err, io.ErrUnexpectedEOF):
		return &CutError{File: s.Name(), Messages: messages}
	case !s.compressed && !mcap.IsClosed(s, s.size):
		return &CutError{File: s.Name(), Messages: messages, Unread: s.size - offset}
	default:
		return fmt.Errorf("%s is damaged at byte %d, after %d messages: %w", s.Name(), offset, messages, err)
	}
}

func (s mcapStorage) count(ctx context.Context, t *tally) error {
	t.storage = "mcap"
	summary, ok := mcap.ReadSummary(s, s.size)
	if !ok || s.compressed {
		return s.read(t.topics, until(ctx, t.addMessage))
	}
	for _, channel := range summary.Channels {
		t.add(t.topics.intern(topicOf(channel)), summary.ByChannel[channel.ID], int64(summary.Start), int64(summary.End))
	}
	return nil
}
