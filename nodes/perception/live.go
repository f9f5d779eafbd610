package perception

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

// liveSource is a source that is subscribed to its topic.
type liveSource struct {
	*sources.Source
	feed    *feed.Feed
	account *account
}

// listen subscribes a source, and hands its usable readings to count.
func listen(n *node.Node, s *sources.Source, scene *sense.Scene, count func(sense.Reading)) *liveSource {
	qos := feed.SensorQoS
	if s.Latched {
		qos = protocol.Latched
	}
	live := &liveSource{Source: s, account: newAccount(n, s.Source)}
	live.feed = feed.SubscribeSerialized(n, s.Spec, s.Type, qos, func(data []byte) {
		if reading, err := s.Take(data, n.Now(), scene); err == nil {
			count(reading)
		}
	})
	s.Freshness = &live.feed.Freshness
	return live
}

// missing means that no observation can be made.
func (s *liveSource) missing() bool { return s.Required && !s.feed.Alive() }

func (s *liveSource) describe(status *protocol.Status) {
	s.feed.Describe(status)
	// An optional source may well be quiet, but it should be connected.
	if !s.Required && !s.feed.Alive() {
		status.Warn(status.Message)
		if s.feed.Quiet() {
			status.Level = rosmsgs.DiagnosticStatusOK
		}
	}
	s.account.describe(status)
	if walls, ok := s.Rule.(*sense.Walls); ok && len(walls.Unknown()) > 0 {
		status.Value("sides not seen yet", strings.Join(walls.Unknown(), ", "))
	}
}

// whereabouts feeds the scene from the odometry, tf and the motor node's grid.
type whereabouts struct {
	n        *node.Node
	senses   *sense.Senses
	odometry *feed.Feed
	gridID   uint32
}

// followRobot calls moved when the cells have changed.
func followRobot(n *node.Node, watch *protocol.Watch, s *sources.Settings, moved func()) *whereabouts {
	w, scene := &whereabouts{n: n, senses: &s.Senses}, s.Senses.Scene
	w.odometry = feed.SubscribeSerialized(n, s.Odometry, new(rosmsgs.Odometry).ROSType(), feed.SensorQoS, func(data []byte) {
		_ = scene.AddOdometry(data, n.Now()) // the feed reports a flaw
	})
	scene.Odometry = &w.odometry.Freshness
	s.TF.Follow(n, watch, scene.Locator, func(string) { scene.HeardTF(n.Now()) })
	node.Subscribe(n, protocol.Grid, protocol.Latched, func(m *msgs.Grid) {
		if w.takeGrid(m) {
			moved()
		}
	})
	return w
}

func (w *whereabouts) takeGrid(m *msgs.Grid) (changed bool) {
	grid, err := planar.GridOf(m)
	if err != nil {
		w.n.Log().Warn("dropped a message on "+protocol.Grid, "cause", err)
		return false
	}
	scene := w.senses.Scene
	changed = !scene.HasGrid() || grid != scene.Grid()
	// Under one number the cells keep their meaning, also if they are corrected.
	if changed && (m.ID != w.gridID || m.ID == 0) {
		w.senses.Forget()
	}
	w.gridID = m.ID
	scene.SetGrid(grid, m.Radius)
	return changed
}

// awaitsGrid tells whether there is a motor node whose cells are not known yet.
func (w *whereabouts) awaitsGrid() bool {
	return w.senses.NeedsPose() && !w.senses.Scene.HasGrid() && slices.ContainsFunc(w.n.Publishers(protocol.Grid), func(publisher transport.Endpoint) bool {
		return publisher.Type == new(msgs.Grid).ROSType()
	})
}

func (w *whereabouts) describe(status *protocol.Status) {
	scene := w.senses.Scene
	if !scene.FollowsTF() {
		w.odometry.Describe(status)
	}
	place, err := w.senses.Place(w.n.Now())
	switch {
	case err == nil:
		status.Value("cell", fmt.Sprintf("(%d, %d) in %s", place.Cell.X, place.Cell.Y, scene.Grid().Frame))
	case status.Level == rosmsgs.DiagnosticStatusOK:
		status.Fail(err.Error())
	}
	if warning := w.senses.RegionsWarning(w.n.Now()); warning != "" && status.Level == rosmsgs.DiagnosticStatusOK {
		status.Warn(warning)
	}
}
