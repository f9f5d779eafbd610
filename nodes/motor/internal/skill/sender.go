package skill

import (
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
)

const (
	// pollPeriod is how often a server is looked for. Its coming and going wakes no node.
	pollPeriod = 100 * time.Millisecond
	// pauseAfterTrouble spares a server that rejects at once a flood of requests.
	pauseAfterTrouble = time.Second
)

// ErrTimeout means that a request was given up, as it took too long.
var ErrTimeout = errors.New("did not finish in time")

// Sender makes one request at a time on a channel. It waits for a server, keeps
// to a timeout, and tells the diagnostics what went wrong. It sends nothing twice.
type Sender struct {
	n              *node.Node
	watch          *protocol.Watch
	channel        channel
	timeout        time.Duration
	poll, deadline *node.Timer

	request     *request // nil if there is none
	trouble     error    // with the last request
	pausedUntil time.Time
}

type request struct {
	fields        func() cdr.Fields
	done          Done
	sent, overdue bool
	sentAt        time.Time
}

// NewActionSender returns a sender of goals. part names it in the diagnostics.
func NewActionSender(n *node.Node, watch *protocol.Watch, part string, client *node.ActionClient, timeout time.Duration, onFeedback func(cdr.Fields)) *Sender {
	return newSender(n, watch, part, actionChannel{client, onFeedback}, timeout)
}

func newSender(n *node.Node, watch *protocol.Watch, part string, channel channel, timeout time.Duration) *Sender {
	s := &Sender{n: n, watch: watch, channel: channel, timeout: timeout}
	s.poll, s.deadline = n.EveryWall(pollPeriod, s.advance), n.After(timeout, s.onDeadline)
	s.clear()
	watch.Describe(part, s.describe)
	return s
}

// Send asks for the fields once a server is there, and calls done at the end.
func (s *Sender) Send(fields func() cdr.Fields, done Done) {
	s.request = &request{fields: fields, done: done}
	s.poll.Reset(pollPeriod)
	s.deadline.Reset(s.timeout)
	s.advance()
}

func (s *Sender) advance() {
	r := s.request
	if r.sent {
		s.channel.check()
		return
	}
	if s.channel.busy() || s.channel.absence() != nil || time.Now().Before(s.pausedUntil) {
		return
	}
	r.sent, r.sentAt = true, s.n.Now()
	s.deadline.Reset(s.timeout)
	if err := s.channel.send(r.fields(), func(reply cdr.Fields, err error) { s.end(r, reply, err) }); err != nil {
		s.end(r, nil, fmt.Errorf("was sent nothing: %w", err))
	}
}

func (s *Sender) onDeadline() {
	r := s.request
	if r.sent {
		r.overdue = true
		s.channel.cancel()
	} else if err := s.channel.absence(); err != nil {
		s.end(r, nil, err)
	} else {
		s.deadline.Reset(s.timeout) // the pause, or the end of an earlier request, is a short wait
	}
}

func (s *Sender) end(r *request, reply cdr.Fields, err error) {
	if r != s.request {
		return // it was halted
	}
	if r.overdue && err != nil {
		err = fmt.Errorf("%w (%v)", ErrTimeout, s.timeout)
	}
	s.clear()
	s.trouble = nil
	r.done(reply, err)
}

// Halt gives up the request under way, if there is one. Its done is not called.
func (s *Sender) Halt() {
	r := s.request
	s.clear()
	if r != nil && r.sent {
		s.channel.cancel()
	}
}

func (s *Sender) clear() {
	s.request = nil
	s.poll.Stop()
	s.deadline.Stop()
}

// Complain says why nothing is learned from the last request. The error is what
// the server did, such as [node.ErrRejected].
func (s *Sender) Complain(err error) {
	s.trouble, s.pausedUntil = err, time.Now().Add(pauseAfterTrouble)
	s.watch.Publish()
}

func (s *Sender) describe(status *protocol.Status) {
	name, underWay := s.channel.Name(), s.request != nil && s.request.sent
	switch absence := s.channel.absence(); {
	case absence != nil && s.request != nil:
		status.Fail(fmt.Sprintf("waiting, as %s %v", name, absence))
	case underWay && s.n.Now().Sub(s.request.sentAt) > s.timeout/2:
		status.Warn(fmt.Sprintf("%s has used half of its timeout (%v), and may hang", name, s.timeout))
	case s.trouble != nil:
		status.Warn(fmt.Sprintf("%s %v; nothing is learned from that move", name, s.trouble))
	case absence != nil:
		status.Warn(fmt.Sprintf("%s %v", name, absence))
	}
	status.Value("under way", underWay)
}
