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

// summary is zero if the file has none that can be used.
func (s mcapStorage) summary() (_ mcap.Summary, ok bool) {
	if s.compressed {
		return mcap.Summary{}, false
	}
	return mcap.ReadSummary(s, s.size)
}

func (s mcapStorage) read(ctx context.Context, topics topicSet, wanted func(*Topic) bool, visit func(int64, Message) error) error {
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
	byChannel := map[uint16]*Topic{} // nil for one that is not wanted
	summary, _ := s.summary()
	reader.Select(func(channel *mcap.Channel) bool {
		topic, met := byChannel[channel.ID]
		if !met {
			topic = topics.intern(topicOf(channel))
			if !wanted(topic) {
				topic = nil
			}
			byChannel[channel.ID] = topic
		}
		return topic != nil
	}, summary)
	for count := uint64(0); ctx.Err() == nil; count++ {
		message, err := reader.Next()
		if err != nil {
			return s.explainEnd(err, reader.Offset(), count)
		}
		if err := visit(reader.Offset(), Message{byChannel[message.Channel.ID], int64(message.LogTime), message.Data}); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (s mcapStorage) times(ctx context.Context, note func(place, start, end int64)) error {
	summary, _ := s.summary()
	if len(summary.Chunks) == 0 {
		return s.read(ctx, topicSet{}, everyTopic, func(place int64, m Message) error {
			note(place, m.Time, m.Time)
			return nil
		})
	}
	for _, chunk := range summary.Chunks {
		if hasMessages := chunk.End > 0 || len(chunk.Channels) > 0; hasMessages {
			note(chunk.Offset, int64(chunk.Start), int64(chunk.End))
		}
	}
	return nil
}

// explainEnd tells a cut from damage. A power cut can leave anything at the
// end of a file, so in one that was never closed any fault counts as its end.
func (s mcapStorage) explainEnd(err error, offset int64, messages uint64) error {
	_, diskFault := errors.AsType[*fs.PathError](err)
	_, tooLarge := errors.AsType[*mcap.SizeError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case diskFault:
		return err
	case s.compressed && errors.Is(err, io.ErrUnexpectedEOF):
		return &CutError{File: s.Name(), Messages: messages}
	case !s.compressed && !mcap.IsClosed(s, s.size):
		return &CutError{File: s.Name(), Messages: messages, Unread: s.size - offset}
	case tooLarge:
		return fmt.Errorf("%s: %w; leave that topic out", s.Name(), err)
	default:
		return fmt.Errorf("%s is damaged at byte %d, after %d messages: %w", s.Name(), offset, messages, err)
	}
}

func (s mcapStorage) count(ctx context.Context, t *tally) error {
	t.storage = "mcap"
	summary, ok := s.summary()
	if !ok {
		return s.read(ctx, t.topics, everyTopic, t.addMessage)
	}
	for _, channel := range summary.Channels {
		t.add(t.topics.intern(topicOf(channel)), summary.ByChannel[channel.ID], int64(summary.Start), int64(summary.End))
	}
	return nil
}
