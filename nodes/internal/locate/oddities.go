package locate

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// maxNamed bounds the frames that the account keeps something about.
const maxNamed = 64

// oddities is what a locator has met and worked around, for its [Account].
type oddities struct {
	// ignored has the cause for each frame whose transform was unusable or held still, and guessed the parameter for each laser that nothing places.
	ignored, guessed notes
	// mounted has the sensors' frames that tf has placed on the robot.
	mounted map[string]bool
	links   map[string]*track // by child

	standstill standstill
}

// theOdometry stands for its topic among the links. No frame has this name.
const theOdometry = ""

func newOddities() oddities {
	return oddities{ignored: notes{}, guessed: notes{}, mounted: map[string]bool{}, links: map[string]*track{}}
}

// notes keeps the latest remark on each frame.
type notes map[string]note

type note struct {
	text string
	time time.Time
}

func (n notes) note(frame, text string, now time.Time) {
	if _, known := n[frame]; known || len(n) < maxNamed {
		n[frame] = note{text, now}
	}
}

// since lists the frames with a remark that is not older than a time.
func (n notes) since(t time.Time) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(n)), func(frame string) bool { return n[frame].time.Before(t) })
}

// track follows one link in the order of arrival, to find out whether it has two publishers.
type track struct {
	before, last placement
	// flips counts the latest flips of about one size, of which the last was at flipped.
	flips   int
	size    float64
	flipped time.Time
	// rivalry says how the publishers disagree. Its time is zero if they never have.
	rivalry note
}

type placement struct {
	parent string
	pose   planar.Pose
	static bool
}

const (
	// leastFlip is the disagreement that matters, in metres plus radians.
	leastFlip = 0.05
	// A noisy localiser also goes to and fro, but not leastFlips times in a row by the same amount.
	leastFlips = 10
	// longestFlip is the most time between two of them. Even a slow publisher speaks once a second.
	longestFlip = 2 * time.Second
)

// distance is infinite between two parents.
func (p placement) distance(q placement) float64 {
	if p.parent != q.parent {
		return math.Inf(1)
	}
	return p.pose.Position.Minus(q.pose.Position).Length() + math.Abs(planar.Turn(p.pose.Heading, q.pose.Heading))
}

func (o *oddities) watch(parent, child string, pose tf.Transform, static bool, now time.Time) {
	next := placement{parent, planar.Flatten(pose), static}
	t := o.links[child]
	if t == nil {
		o.links[child] = &track{before: next, last: next}
		return
	}
	size := t.last.distance(next)
	switch {
	case size < leastFlip:
	case static && t.last.static:
		t.rivalry = note{fmt.Sprintf("tf has had two static transforms to %.60q, and the later one is used", child), now}
	case t.before.distance(next) < size/3 && t.flip(size, now):
		t.rivalry = note{describeFlips(t.last.parent, parent, child), now}
	}
	t.before, t.last = t.last, next
}

// flip counts a return to the pose before the last, and tells whether there have been too many for chance.
func (t *track) flip(size float64, now time.Time) bool {
	if now.Sub(t.flipped) > longestFlip || min(size, t.size) < 0.75*max(size, t.size) {
		t.flips = 0
	}
	t.flips, t.size, t.flipped = t.flips+1, size, now
	return t.flips >= leastFlips
}

func describeFlips(parent, other, child string) string {
	const flips = "flips between two poses, as it does with two publishers"
	switch {
	case child == theOdometry:
		return "the odometry " + flips
	case parent != other:
		return fmt.Sprintf("tf gives the frame %.60q the parents %.60q and %.60q in turn, as it does with two publishers", child, min(parent, other), max(parent, other))
	}
	return fmt.Sprintf("the transform from %.60q to %.60q %s", parent, child, flips)
}
