// Package locate says where a robot and its sensors are, from tf and odometry.
// It knows no node and no clock, so a live robot and a bag can feed it alike.
package locate

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Latest is the time that asks for the newest pose.
var Latest time.Time

// Stamp returns the time of a message, or [Latest] if it has none.
func Stamp(header msgs.Header) time.Time {
	if header.Stamp == (msgs.Time{}) {
		return Latest
	}
	return time.Unix(int64(header.Stamp.Sec), int64(header.Stamp.Nanosec))
}

// Frames names the three frames of REP 105.
type Frames struct {
	// Map is empty if no map is to be used.
	Map string
	// Odom and Base may be empty. They are then those of the odometry, or else odom and base_link.
	Odom, Base string
}

// Locator follows one robot.
type Locator struct {
	given, heard Frames // by the user, and in the odometry's messages
	tree         tf.Buffer
	odometry     tf.Buffer // has one link
	now          time.Time

	// The renewals on /tf of the robot's pose in odom, and of odom's in the map.
	motion, correction renewals
}

// The ends of the odometry's link, whatever its messages call them.
const odometryParent, odometryChild = "odom", "base"

// New returns a locator that has heard nothing yet.
func New(frames Frames) *Locator { return &Locator{given: frames} }

// Frames returns the names in use.
func (l *Locator) Frames() Frames {
	return Frames{
		Map:  tf.Name(l.given.Map),
		Odom: tf.Name(cmp.Or(l.given.Odom, l.heard.Odom, "odom")),
		Base: tf.Name(cmp.Or(l.given.Base, l.heard.Base, "base_link")),
	}
}

// AddTransforms takes in a message of /tf or /tf_static that arrived at now. The error names what it left out.
func (l *Locator) AddTransforms(m *rosmsgs.TFMessage, static bool, now time.Time) error {
	l.advance(now)
	var errs []error
	for _, transform := range m.Transforms {
		errs = append(errs, l.tree.Add(transform, static))
	}
	frames := l.Frames()
	if _, known, err := l.tree.Lookup(frames.Odom, frames.Base, Latest); err == nil {
		l.motion.note(known, now)
	}
	if _, known, err := l.tree.Lookup(frames.Map, frames.Odom, Latest); err == nil {
		l.correction.note(known, now)
	}
	return errors.Join(errs...)
}

// AddOdometry takes in a message that arrived at now, or says why it is unusable.
func (l *Locator) AddOdometry(m *rosmsgs.Odometry, now time.Time) error {
	pose, err := planar.PoseOf(m.Pose.Pose)
	if err != nil {
		return err
	}
	l.advance(now)
	l.heard = Frames{Odom: m.Header.FrameID, Base: m.ChildFrameID}
	link := rosmsgs.TransformStamped{Header: m.Header, ChildFrameID: odometryChild, Transform: rosmsgs.Transform(pose.Transform())}
	link.Header.FrameID = odometryParent
	// One publisher's messages come in order, so an earlier stamp means that its clock was set back.
	if _, known, _ := l.odometry.Lookup(odometryParent, odometryChild, Latest); Stamp(m.Header).Before(known) {
		l.odometry.Forget()
	}
	return l.odometry.Add(link, false)
}

func (l *Locator) advance(now time.Time) {
	if now.Before(l.now) {
		l.Forget()
	}
	l.now = now
}

// Forget drops all but the static transforms, for when the robot's clock has gone back.
func (l *Locator) Forget() {
	l.tree.Forget()
	l.odometry.Forget()
	l.motion, l.correction = renewals{}, renewals{}
}

// FixedFrame returns the frame that new cells belong in: the map if tf has one, and else odom.
func (l *Locator) FixedFrame() string {
	frames := l.Frames()
	if _, err := l.OdomIn(frames.Map); err == nil {
		return frames.Map
	}
	return frames.Odom
}

// OdomIn returns the pose of the odom frame in a fixed frame. It takes the newest
// correction whatever its stamp, since localisers date theirs ahead.
func (l *Locator) OdomIn(frame string) (planar.Pose, error) {
	pose, _, err := l.tree.Lookup(frame, l.Frames().Odom, Latest)
	return planar.Flatten(pose), err
}

// Pose returns where the robot was at a message's stamp, or at [Latest], in odom or in a frame that is fixed above it.
func (l *Locator) Pose(frame string, at time.Time) (planar.Pose, error) {
	odom, err := l.OdomIn(frame)
	if err != nil {
		return planar.Pose{}, err
	}
	frames := l.Frames()
	pose, _, err := l.odometry.Lookup(odometryParent, odometryChild, at)
	if l.FollowsTF() {
		pose, _, err = l.tree.Lookup(frames.Odom, frames.Base, at)
	}
	if err != nil {
		return planar.Pose{}, fmt.Errorf("neither the odometry nor tf gives the pose of %s in %s", frames.Base, frames.Odom)
	}
	return odom.Compose(planar.Flatten(pose)), nil
}

// FollowsTF tells whether the pose comes from tf. That is preferred to the odometry's topic: a
// filter may have improved on the wheels, and the map corrects tf's pose. Odometry that is in the map already needs neither.
func (l *Locator) FollowsTF() bool {
	frames := l.Frames()
	return !l.motion.newest.IsZero() && frames.Odom != frames.Map
}

// TFStamp returns the stamp of the robot's newest pose on tf. It is zero while the pose comes from the odometry's topic.
func (l *Locator) TFStamp() time.Time {
	if !l.FollowsTF() {
		return time.Time{}
	}
	return l.motion.newest
}

// Stale says which transform is overdue, of those that [Locator.Pose] needs for a frame.
func (l *Locator) Stale(frame string, now time.Time) error {
	const text = "the transform from %s to %s is stale"
	_, odometry, _ := l.odometry.Lookup(odometryParent, odometryChild, Latest)
	switch frames := l.Frames(); {
	case l.FollowsTF() && (l.motion.Overdue(now) || odometry.Sub(l.motion.newest) > leastPatience):
		return fmt.Errorf(text, frames.Odom, frames.Base)
	case frame != frames.Odom && l.correction.Overdue(now):
		return fmt.Errorf(text, frames.Map, frames.Odom)
	}
	return nil
}

// Mount returns the pose of a sensor's frame on the robot.
func (l *Locator) Mount(sensor string, at time.Time) (tf.Transform, error) {
	mount, _, err := l.tree.Lookup(l.Frames().Base, sensor, at)
	return mount, err
}

// Place returns the pose of any frame in a fixed one, such as the grid's.
func (l *Locator) Place(fixed, frame string, at time.Time) (tf.Transform, error) {
	if frames := l.Frames(); tf.Name(frame) == frames.Map || tf.Name(frame) == frames.Odom {
		pose, _, err := l.tree.Lookup(fixed, frame, Latest)
		return pose, err
	}
	mount, err := l.Mount(frame, at)
	if err != nil {
		return mount, err
	}
	pose, err := l.Pose(fixed, at)
	return pose.Transform().Compose(mount), err
}
