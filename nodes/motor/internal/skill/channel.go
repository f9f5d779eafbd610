package skill

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Done is told how a request ended. The reply is nil if there is none.
type Done func(reply cdr.Fields, err error)

// channel is an action, a service or a topic.
type channel interface {
	Name() string
	// absence says why a request would be lost, or is nil.
	absence() error
	// busy means that an earlier request is still being given up.
	busy() bool
	send(fields cdr.Fields, done Done) error
	// check looks at the request under way, and cancel gives it up. Its done is still called.
	check()
	cancel()
}

var errNotServed = errors.New("has no server")

type actionChannel struct {
	*node.ActionClient
	onFeedback func(cdr.Fields)
}

func (a actionChannel) absence() error {
	if a.Ready() {
		return nil
	}
	if err := a.Mismatch(); err != nil {
		return fmt.Errorf("%w of the right type: %w", errNotServed, err)
	}
	return errNotServed
}

func (a actionChannel) send(goal cdr.Fields, done Done) error {
	return a.Send(goal, a.onFeedback, done)
}
func (a actionChannel) busy() bool { return a.Busy() }
func (a actionChannel) check()     {} // the client does
func (a actionChannel) cancel()    { a.Cancel() }

type serviceChannel struct {
	*node.Client
	done Done
}

func (s *serviceChannel) absence() error {
	if !s.Ready() {
		return errNotServed
	}
	return nil
}

func (s *serviceChannel) busy() bool { return false }

func (s *serviceChannel) send(request cdr.Fields, done Done) error {
	s.done = done
	return s.Send(request, func(response cdr.Fields) { done(response, nil) })
}

func (s *serviceChannel) check() {
	if !s.Ready() {
		s.Forget()
		s.done(nil, node.ErrServerLeft)
	}
}

// cancel can only stop waiting: ROS 2 cannot take a request back.
func (s *serviceChannel) cancel() {
	s.Forget()
	s.done(nil, node.ErrCanceled)
}

// once keeps no history, so a subscriber that restarts does not act on a message again.
var once = node.QoS{Depth: 1}

type topicChannel struct {
	*node.Publisher[*transport.Serialized]
	definition *rosidl.Message
}

func (t topicChannel) absence() error {
	if t.Matched() > 0 {
		return nil
	}
	if err := t.Mismatch(); err != nil {
		return fmt.Errorf("has no subscriber that fits: %w", err)
	}
	return errors.New("has no subscriber")
}

func (t topicChannel) send(fields cdr.Fields, done Done) error {
	message, err := node.Serialize(t.definition, fields)
	if err == nil {
		t.Publish(message)
		done(nil, nil)
	}
	return err
}

func (t topicChannel) Name() string { return t.Topic() }
func (t topicChannel) busy() bool   { return false }
func (t topicChannel) check()       {}
func (t topicChannel) cancel()      {}
