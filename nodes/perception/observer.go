package perception

import (
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
	"github.com/snn-agent/snn-ros/nodes/internal/sources"
)

const (
	// maxClockLead bounds how far the motor node's clock is believed to be ahead of this one's.
	maxClockLead = 2 * time.Second
	// retryInterval is how often a vote that cannot end is looked at again.
	retryInterval = 50 * time.Millisecond
)

// observer serves a live robot, whose sensors know nothing of steps. When a move
// has ended it lets the sources vote for a while.
type observer struct {
	*sources.Settings
	n              *node.Node
	watch          *protocol.Watch
	features       *node.Publisher[*msgs.FeatureSet]
	proprioception *node.Subscription
	closing        *node.Timer
	feeds          []*liveSource
	services       []*askedSource
	whereabouts    *whereabouts // nil if no feature depends on the pose

	cursor   protocol.Cursor
	vote     *sense.Observation // of the step at the cursor; nil once it has ended
	lastLook time.Time
	last     *msgs.FeatureSet
}

func setUpObserver(n *node.Node, s *sources.Settings) error {
	o := &observer{Settings: s, n: n, watch: protocol.NewWatch(n)}
	if s.Senses.NeedsTF() {
		o.whereabouts = followRobot(n, o.watch, s, o.startAgain)
	}
	if s.Senses.NeedsPose() {
		o.watch.Describe("odometry", o.whereabouts.describe)
	}
	for _, source := range s.Sources {
		live := listen(n, source, s.Senses.Scene, o.count)
		o.feeds = append(o.feeds, live)
		o.watch.Describe("source "+source.Name, live.describe)
	}
	for _, service := range s.Services {
		asked, err := connect(n, service, s.Senses.Scene, o.count)
		if err != nil {
			return err
		}
		o.services = append(o.services, asked)
		o.watch.Describe("source "+service.Name, asked.describe)
	}
	o.features = node.Advertise[*msgs.FeatureSet](n, protocol.Features, protocol.Sending)
	o.proprioception = node.Subscribe(n, protocol.Proprioception, protocol.Receiving, o.onProprioception)
	o.closing = n.After(0, o.closeIfDue)
	o.closing.Stop()
	o.watch.Await(o.proprioception, 0)
	o.watch.Describe("observation", o.describe)
	return nil
}

func (o *observer) onProprioception(p *msgs.MotorActivity) {
	tick := protocol.Tick{Run: p.Run, Step: p.Step}
	switch reason := o.cursor.Check(tick); {
	case reason == protocol.Duplicate && o.vote != nil: // the answer is on its way
	case reason == protocol.Duplicate:
		protocol.Drop(o.n, protocol.Proprioception, tick, reason)
		o.features.Publish(o.last)
	case reason != "":
		protocol.Drop(o.n, protocol.Proprioception, tick, reason)
	default:
		o.cursor.Advance(tick)
		o.watch.Await(nil, tick.Step)
		lead := min(max(node.Time(p.Header.Stamp).Sub(o.n.Now()), 0), maxClockLead)
		o.open(lead + o.Senses.Settle)
		o.closeIfDue()
	}
}

// open starts the vote afresh after a delay.
func (o *observer) open(delay time.Duration) {
	o.lastLook = o.n.Now()
	o.vote = o.Senses.Observe(o.lastLook.Add(delay), o.lastLook)
	for _, service := range o.services {
		service.forget()
	}
	o.closing.Reset(max(delay+o.Window, retryInterval))
}

// startAgain discards the vote under way, if there is one.
func (o *observer) startAgain() {
	if o.vote != nil {
		o.open(min(max(o.vote.Opens.Sub(o.n.Now()), 0), maxClockLead+o.Senses.Settle))
	}
}

// sound tells whether the vote may go on. If not, it starts again, so that an
// observation never joins readings from before and after an outage.
func (o *observer) sound() bool {
	now := o.n.Now()
	if now.Before(o.lastLook) || slices.ContainsFunc(o.feeds, (*liveSource).missing) {
		o.startAgain()
		return false
	}
	o.lastLook = now
	return true
}

// count gives a reading its vote, if it was made in the window.
func (o *observer) count(reading sense.Reading) {
	if o.vote != nil && o.sound() && o.vote.Add(reading) {
		o.closeIfDue()
	}
}

func (o *observer) closeIfDue() {
	if o.vote == nil || !o.sound() || o.n.Now().Before(o.vote.Opens.Add(o.Window)) {
		return
	}
	for _, service := range o.services {
		if !o.vote.Heard(service.Source) {
			service.ask()
		}
	}
	place, placed := o.place()
	if !placed || o.vote.Awaited() != nil {
		o.closing.Reset(retryInterval)
		return
	}
	o.last = &msgs.FeatureSet{
		Header: msgs.Header{Stamp: o.n.Stamp()}, Run: o.cursor.Run, Step: o.cursor.Step, Features: o.vote.Features(place),
	}
	o.vote = nil
	o.closing.Stop()
	o.features.Publish(o.last)
	o.watch.Await(o.proprioception, o.cursor.Step+1)
}

// place returns where the robot is if that is known, and tells whether enough is known to end the vote.
func (o *observer) place() (known *sense.Place, placed bool) {
	if o.whereabouts == nil {
		return nil, true
	}
	if place, err := o.Senses.Place(o.n.Now()); err == nil && !o.Senses.Scene.Posed().Before(o.vote.Opens) {
		known = &place
	}
	return known, !o.whereabouts.awaitsGrid() && (known != nil || !o.Senses.LabelsPlace())
}

func (o *observer) describe(status *protocol.Status) {
	var missing []string
	for _, s := range o.feeds {
		if s.missing() {
			missing = append(missing, s.Name)
		}
	}
	for _, s := range o.services {
		if s.fault() != nil {
			missing = append(missing, s.Name)
		}
	}
	if o.Senses.LabelsPlace() {
		if _, err := o.Senses.Place(o.n.Now()); err != nil {
			missing = append(missing, "the robot's pose")
		}
	}
	if o.vote != nil && o.whereabouts != nil && o.whereabouts.awaitsGrid() {
		missing = append(missing, "the motor node's grid")
	}
	if len(missing) > 0 {
		status.Fail("nothing is observed or learned without " + strings.Join(missing, ", "))
	}
	if o.last != nil {
		status.Value("features", strings.Join(o.last.Features, ", "))
	}
}
