package perception

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

// askedSource is a source that is connected to its service.
type askedSource struct {
	*sources.Service
	n       *node.Node
	scene   *sense.Scene
	client  *node.Client
	count   func(sense.Reading)
	account *account

	// due is when a request that has led to no reading is made again.
	due     time.Time
	waiting bool
	trouble error // with the last request
}

// connect hands a service's usable readings to count.
func connect(n *node.Node, s *sources.Service, scene *sense.Scene, count func(sense.Reading)) (*askedSource, error) {
	client, err := node.Connect(n, s.Service, s.Type)
	return &askedSource{Service: s, n: n, scene: scene, client: client, count: count, account: newAccount(n, s.Source)}, n.Blame("sources."+s.Name, err)
}

// forget drops the request under way, whose answer may be from before a move.
func (s *askedSource) forget() {
	s.client.Forget()
	s.due, s.waiting = time.Time{}, false
}

// ask is called again and again while a reading is wanted.
func (s *askedSource) ask() {
	if s.n.Now().Before(s.due) || !s.client.Ready() {
		return
	}
	if s.waiting {
		s.trouble = fmt.Errorf("does not answer within the timeout (%v)", s.Freshness.Timeout)
	}
	s.due, s.waiting = s.n.Now().Add(s.Freshness.Timeout), true
	if err := s.client.Send(s.Request.Fields(), s.onResponse); err != nil {
		s.waiting, s.trouble = false, fmt.Errorf("cannot be asked: %w", err)
	}
}

func (s *askedSource) onResponse(response cdr.Fields) {
	s.waiting, s.trouble = false, nil
	if reading, err := s.read(response); err != nil {
		s.trouble = fmt.Errorf("gave an answer that is unusable: %w", err)
	} else {
		s.count(reading)
	}
}

func (s *askedSource) read(response cdr.Fields) (sense.Reading, error) {
	if slices.ContainsFunc(s.Failures, func(t fieldpath.Test) bool { return t.Holds(response) }) {
		return sense.Reading{}, errors.New("it reports a failure")
	}
	data, err := cdr.EncodeFields(s.Definition, response)
	if err != nil {
		return sense.Reading{}, err
	}
	return s.Take(data, s.n.Now(), s.scene)
}

// fault says why there may be no reading, or is nil.
func (s *askedSource) fault() error {
	if !s.client.Ready() {
		return fmt.Errorf("has no server of the type %s", s.Type)
	}
	return s.trouble
}

func (s *askedSource) describe(status *protocol.Status) {
	if err := s.fault(); err != nil {
		status.Fail(fmt.Sprintf("%s %v", s.client.Name(), err))
	}
	s.account.describe(status)
	status.Value("service", s.client.Name())
}
