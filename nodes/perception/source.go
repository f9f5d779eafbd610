package perception

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/perception/internal/sense"
)

// source is one topic with its rule.
type source struct {
	n        *node.Node
	observer *observer
	name     string
	spec     feed.Spec
	required bool
	readings int // that a required source must give to each vote
	feed     *feed.Feed

	ballot   sense.Ballot
	lastVote []string
}

func (o *observer) addSource(name string) {
	n, s := o.n, &source{n: o.n, observer: o, name: name}
	s.spec = feed.Spec{
		Topic:   feed.Topic(n, s.param("topic"), "", "The topic to read"),
		Timeout: feed.Seconds(n, s.param("timeout"), 2, node.Between(0.02, 3600), "Age at which the source counts as silent"),
	}
	s.required = node.Declare(n, node.Param[bool]{
		Name: s.param("required"), Default: true, Description: "Whether the loop waits for this source; if not, its silence means no features",
	})
	s.readings = node.Declare(n, node.Param[int]{
		Name: s.param("readings"), Default: 3, Range: node.Between(1, 1000), Description: "Least readings in an observation, if the source is required",
	})
	kind := feed.Type(n, s.param("type"), "", slices.Sorted(maps.Keys(kinds)))
	s.require("topic", "type")
	if n.Err() != nil {
		return
	}
	kinds[kind](s)
	o.sources = append(o.sources, s)
	o.watch.Describe("source "+name, s.describe)
}

func (s *source) param(key string) string { return "sources." + s.name + "." + key }

func (s *source) refuse(cause error) { s.n.Fail(s.n.Blame("sources."+s.name, cause)) }

func (s *source) require(keys ...string) {
	for _, key := range keys {
		if !s.n.Given(s.param(key)) {
			s.refuse(errors.New("it needs a " + key))
		}
	}
}

// missing means that no observation can be made.
func (s *source) missing() bool { return s.required && !s.feed.Alive() }

func (s *source) awaited() bool { return s.required && s.ballot.Readings() < s.readings }

func (s *source) describe(status *protocol.Status) {
	s.feed.Describe(status)
	// An optional source may well be quiet, but it should be connected.
	if !s.required && !s.feed.Alive() {
		status.Warn(status.Message)
		if s.feed.Quiet() {
			status.Level = rosmsgs.DiagnosticStatusOK
		}
	}
}

// listen subscribes a source, whose rule is read. stamp is nil for a type without a header.
func listen[T any, M interface {
	*T
	transport.Message
}](s *source, stamp func(M) msgs.Time, read func(M) ([]string, error)) {
	s.feed = feed.Subscribe(s.n, s.spec, stamp, func(message M, made time.Time) error {
		features, err := read(message)
		if err == nil {
			s.observer.count(s, features, made)
		}
		return err
	})
}
