package bag

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

var errNoType = errors.New("it has no type")

// Definition says how to decode the topic's messages: by the bag's own schema
// if it has one, else as [rosmsgs.Find] does.
func (t *Topic) Definition() (*rosidl.Message, error) {
	if err := t.CheckCDR(); err != nil {
		return nil, err
	}
	// rosbag2 calls the schema of a service unknown if that uses no other type.
	if (t.SchemaEncoding == "ros2msg" || t.SchemaEncoding == "unknown") && t.Schema != "" {
		return rosidl.ParseSchema(t.Type, t.Schema)
	}
	if t.Type == "" {
		return nil, errNoType
	}
	definition, err := rosmsgs.Find(t.Type)
	switch {
	case err == nil:
		return definition, nil
	case t.hasEmptySchema():
		return rosidl.ParseSchema(t.Type, "")
	case t.Schema != "":
		return nil, fmt.Errorf("the bag's schema is in %q, which is not read, and %w", t.SchemaEncoding, err)
	default:
		return nil, fmt.Errorf("the bag has no schema for it, and %w", err)
	}
}

// hasEmptySchema is true of a type without fields, and also of one whose definition rosbag2 did not find.
func (t *Topic) hasEmptySchema() bool { return t.SchemaEncoding == "ros2msg" && t.Schema == "" }

// CheckCDR says why the topic's messages cannot be decoded by any definition, or is nil.
func (t *Topic) CheckCDR() error {
	switch t.Encoding {
	case "cdr":
		return nil
	case "ros1":
		return errors.New("its messages are from a ROS 1 bag; convert the .bag file with rosbags-convert")
	}
	return fmt.Errorf("its messages are in %q, not in CDR", t.Encoding)
}

// First returns the first message that is stored of a topic, or nil.
func (b *Bag) First(ctx context.Context, topic *Topic) (data []byte, err error) {
	found := errors.New("found it")
	keep := decompressing(func(m Message) error {
		data = bytes.Clone(m.Data)
		return found
	})
	wanted := func(t *Topic) bool { return *t == *topic }
	err = b.eachStorage(func(_ int, s storage) error {
		return s.read(ctx, topicSet{}, wanted, func(_ int64, m Message) error { return keep(m) })
	})
	if errors.Is(err, found) {
		return data, nil
	}
	return nil, err
}

// Definition returns the one that [Bag.Cat] decodes a topic's first message by, and warns as that does.
func (b *Bag) Definition(ctx context.Context, topic *Topic) (*rosidl.Message, error) {
	first, err := b.First(ctx, topic)
	if err != nil {
		return nil, err
	}
	d := newDecoders(topic)
	chosen, flaw := d.choose(first)
	// One bad message does not spoil the others.
	if chosen == nil && d.own.err == nil {
		chosen = &d.own
	} else if chosen == nil && d.known.err == nil {
		chosen = &d.known
	}
	switch chosen {
	case nil:
		return nil, fmt.Errorf("the bag's topic %s cannot be decoded: %w", topic.Name, flaw)
	case &d.known:
		b.warn(d.complaint(chosen, flaw))
	}
	return chosen.definition, nil
}

// decoders has the definitions that may fit a topic's messages.
type decoders struct {
	topic *Topic
	own   decoder
	// known stands in where the bag's own schema does not fit its messages.
	known decoder
}

// decoder has a definition, or why there is none.
type decoder struct {
	definition *rosidl.Message
	err        error
	json       cdr.JSON
}

func (d *decoder) load(data []byte) error {
	if d.err != nil {
		return d.err
	}
	return d.json.Load(data, d.definition)
}

func newDecoders(topic *Topic) *decoders {
	d := &decoders{topic: topic}
	d.own.definition, d.own.err = topic.Definition()
	d.known.err = topic.CheckCDR()
	if d.known.err == nil {
		d.known.definition, d.known.err = rosmsgs.Find(topic.Type)
	}
	return d
}

// choose returns the decoder that has loaded a message, or nil, and the flaw of the bag's own.
func (d *decoders) choose(data []byte) (*decoder, error) {
	err := d.own.load(data)
	if d.topic.hasEmptySchema() && d.known.err != nil && d.own.err == nil && !looksEmpty(data) {
		err = fmt.Errorf("the bag's schema is empty, but the message is not, and %w", d.known.err)
	}
	switch {
	case err == nil:
		return &d.own, nil
	case d.known.load(data) == nil:
		return &d.known, err
	case errors.Is(err, cdr.ErrLeftover):
		return &d.own, err
	}
	return nil, err
}

// complaint says what follows from a flaw.
func (d *decoders) complaint(chosen *decoder, flaw error) error {
	outcome := "such messages are given in base64"
	switch chosen {
	case &d.known:
		outcome = "using the type's usual definition in place of the bag's"
	case &d.own:
		outcome = "the rest of such messages is left out"
	}
	return fmt.Errorf("%s: %w; %s", d.topic.Name, flaw, outcome)
}

// looksEmpty tells whether CDR can be that of a type without fields: the header,
// and at most a zero byte that is padded to four.
func looksEmpty(data []byte) bool {
	const header, padded = 4, 4
	return len(data) <= header || len(data) <= header+padded && data[header] == 0
}
