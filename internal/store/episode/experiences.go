package episode

import (
	"bytes"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

const repeated = "repeated"

// experiences is the source for a topic whose messages are whole steps.
type experiences struct {
	topic    string
	sequence sequence
	// last is the latest step without its header and prediction, encoded.
	last []byte
}

func (s *experiences) Reads(topic, messageType string) bool {
	return topic == s.topic && messageType == new(msgs.Experience).ROSType()
}

func (s *experiences) Finish(*Lesson) {}

func (s *experiences) Take(l *Lesson, message bag.Message) {
	var e msgs.Experience
	if cdr.Unmarshal(message.Data, &e) != nil {
		l.Malformed(message.Topic)
		return
	}
	if s.repeats(e) {
		l.LeaveOut(message.Topic, repeated)
		return
	}
	l.Use(message.Topic)
	tick := protocol.Tick{Run: e.Run, Step: e.Step}
	s.sequence.count(l, tick)
	experience := snnagent.Experience{Before: e.Before, Activity: e.Activity, Failed: e.Failed, After: e.After}
	l.Teach(Step{Experience: experience, Name: tick, ScoreOnly: !e.Learned})
}

// repeats is true of a copy of a recent message, and of the latest step under a new stamp.
func (s *experiences) repeats(e msgs.Experience) bool {
	e.Prediction = msgs.Prediction{}
	if s.sequence.repeats(encoded(&e)) {
		return true
	}
	e.Header = msgs.Header{}
	last := s.last
	s.last = encoded(&e)
	return bytes.Equal(last, s.last)
}

func encoded(message transport.Message) []byte {
	data, _ := cdr.Append(nil, message) // what was decoded can be encoded
	return data
}
