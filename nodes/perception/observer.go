package perception

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/perception/internal/sense"
)

const (
	maxSources = 64
	// maxClockLead bounds how far the motor node's clock is believed to be ahead of this one's.
	maxClockLead = 2 * time.Second
)

// observer serves a robot, whose sensors know nothing of steps. When a move has
// ended it lets the sources vote for a while.
type observer struct {
	n              *node.Node
	watch          *protocol.Watch
	features       *node.Publisher[*msgs.FeatureSet]
	proprioception *node.Subscription
	closing        *node.Timer

	sources        []*source
	heading        *heading
	defaults       sense.Defaults
	settle, window time.Duration
	voteShare      float64

	cursor    protocol.Cursor
	observing bool      // the step at the cursor
	opens     time.Time // earlier readings have no vote
	lastLook  time.Time
	last      *msgs.FeatureSet
}

func setUpObserver(n *node.Node, sources []string) {
	o := &observer{n: n, watch: protocol.NewWatch(n)}
	o.settle = feed.Seconds(n, "settle", 0.2, node.Between(0, 60), "Time from the end of a move to the first reading that counts")
	o.window = feed.Seconds(n, "window", 0.5, node.Between(0, 60), "Least time over which readings vote")
	o.voteShare = node.Declare(n, node.Param[float64]{
		Name: "vote_share", Default: 0.5, Range: node.Between(0, 0.99),
		Description: "A feature holds if more than this share of a source's readings have it",
	})
	o.defaults, o.heading = declareDefaults(n), declareHeading(n)
	if len(sources) > maxSources {
		n.Fail(n.Blame("sources", fmt.Errorf("there are %d; the limit is %d", len(sources), maxSources)))
		return
	}
	for _, name := range sources {
		o.addSource(name)
	}
	if !slices.ContainsFunc(o.sources, func(s *source) bool { return s.required }) {
		n.Fail(n.Blame("sources", errors.New("at least one must be required, or dead sensors would be learned as an empty world")))
	}

	o.features = node.Advertise[*msgs.FeatureSet](n, protocol.Features, protocol.Sending)
	o.proprioception = node.Subscribe(n, protocol.Proprioception, protocol.Receiving, o.onProprioception)
	o.closing = n.After(0, o.closeIfDue)
	o.closing.Stop()
	o.watch.Await(o.proprioception, 0)
	o.watch.Describe("observation", o.describe)
}

func declareDefaults(n *node.Node) (defaults sense.Defaults) {
	const name = "defaults"
	for _, entry := range params.Labels(n, name, nil, `Exclusive groups whose first member holds when no other does: "OK, KO"`) {
		group := label.Split(entry)
		if len(group) < 2 || strings.HasSuffix(group[0], "*") {
			n.Fail(n.Blame(name, fmt.Errorf(`%.60q is not a default and what excludes it, such as "OK, KO"`, entry)))
		}
		for _, member := range group {
			n.Fail(n.Blame(name, label.Check(member)))
		}
		defaults = append(defaults, group)
	}
	return defaults
}

func (o *observer) onProprioception(p *msgs.MotorActivity) {
	tick := protocol.Tick{Run: p.Run, Step: p.Step}
	switch reason := o.cursor.Check(tick); {
	case reason == protocol.Duplicate && o.observing: // the answer is on its way
	case reason == protocol.Duplicate:
		protocol.Drop(o.n, protocol.Proprioception, tick, reason)
		o.features.Publish(o.last)
	case reason != "":
		protocol.Drop(o.n, protocol.Proprioception, tick, reason)
	default:
		o.cursor.Advance(tick)
		o.watch.Await(nil, tick.Step)
		lead := min(max(node.Time(p.Header.Stamp).Sub(o.n.Now()), 0), maxClockLead)
		o.open(lead + o.settle)
	}
}

// open starts the vote afresh after a delay.
func (o *observer) open(delay time.Duration) {
	o.observing, o.lastLook = true, o.n.Now()
	o.opens = o.lastLook.Add(delay)
	for _, s := range o.sources {
		s.ballot = sense.Ballot{}
	}
	o.closing.Reset(delay + o.window)
}

// sound tells whether the vote may go on. If not, it starts again, so that an
// observation never joins readings from before and after an outage.
func (o *observer) sound() bool {
	now := o.n.Now()
	if now.Before(o.lastLook) || slices.ContainsFunc(o.sources, (*source).missing) {
		delay := min(max(o.opens.Sub(now), 0), maxClockLead+o.settle)
		o.open(delay)
		return false
	}
	o.lastLook = now
	return true
}

// count gives a reading its vote, if it was made in the window.
func (o *observer) count(s *source, features []string, made time.Time) {
	if o.observing && o.sound() && !made.Before(o.opens) {
		s.ballot.Add(features)
		s.lastVote = features
		o.closeIfDue()
	}
}

func (o *observer) closeIfDue() {
	if !o.observing || !o.sound() || o.n.Now().Before(o.opens.Add(o.window)) || slices.ContainsFunc(o.sources, (*source).awaited) {
		return
	}
	var features []string
	for _, s := range o.sources {
		features = append(features, s.ballot.Winners(o.voteShare)...)
	}
	features = o.defaults.Fill(features)
	slices.Sort(features)

	o.observing = false
	o.closing.Stop()
	o.last = &msgs.FeatureSet{
		Header: msgs.Header{Stamp: o.n.Stamp()}, Run: o.cursor.Run, Step: o.cursor.Step, Features: slices.Compact(features),
	}
	o.features.Publish(o.last)
	o.watch.Await(o.proprioception, o.cursor.Step+1)
}

func (o *observer) describe(status *protocol.Status) {
	var missing []string
	for _, s := range o.sources {
		if s.missing() {
			missing = append(missing, s.name)
		}
	}
	if len(missing) > 0 {
		status.Fail("nothing is observed or learned without " + strings.Join(missing, ", "))
	}
	if o.last != nil {
		status.Value("features", strings.Join(o.last.Features, ", "))
	}
}
