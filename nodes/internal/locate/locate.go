// Package locate says where a robot and its sensors are, from tf and odometry.
// It knows no node and no clock, so a live robot and a bag can feed it alike.
package locate

import (
	"cmp"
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

// Locator follows one robot.
type Locator struct {
	// ExpectsTF makes it worth a warning that nothing places a laser, even if there is no tf at all.
	ExpectsTF bool

	given, heard Frames // by the user, and in the odometry's messages
	tree         tf.Buffer
	odometry     tf.Buffer // has one link
	// direct has the links from the map to a frame of the robot that has another parent in the tree.
	direct      tf.Buffer
	directChild string
	// derived is the pose of odom in the map, if tf puts the robot on the map without that frame.
	derived *tf.Transform
	now     time.Time

	// The renewals on /tf of the robot's pose in odom, and of odom's in the map.
	motion, correction renewals

	oddities
}

// The ends of the odometry's link, whatever its messages call them.
const odometryParent, odometryChild = "odom", "base"

// New returns a locator that has heard nothing yet.
func New(frames Frames) *Locator {
	return &Locator{given: Frames{tf.Name(frames.Map), tf.Name(frames.Odom), tf.Name(frames.Base)}, oddities: newOddities()}
}

// inOdom is the lookup of the robot's frame in odom.
func (l *Locator) inOdom(frames Frames, at time.Time) (tf.Transform, time.Time, error) {
	if frames.Odom == frames.Map {
		return l.onMap(frames.Base, at)
	}
	return l.tree.Lookup(frames.Odom, frames.Base, at)
}

// AddTransforms takes in a message of /tf or /tf_static that arrived at now. It returns
// an error if none of it was usable. The [Account] names each transform that was not.
func (l *Locator) AddTransforms(m *rosmsgs.TFMessage, static bool, now time.Time) error {
	l.advance(now)
	var flaws []error
	for _, transform := range m.Transforms {
		if err := l.add(transform, static); err != nil {
			l.ignored.note(tf.Name(transform.ChildFrameID), err.Error(), now)
			flaws = append(flaws, err)
		}
	}
	l.update()
	if len(flaws) < len(m.Transforms) {
		return nil
	}
	return cmp.Or(flaws...)
}

// update notes what has been renewed.
func (l *Locator) update() {
	frames := l.Frames()
	_, moved, _ := l.inOdom(frames, Latest)
	l.motion.note(moved, l.now)
	_, corrected, err := l.tree.Lookup(frames.Map, frames.Odom, Latest)
	skipsOdom := l.goesDirect() || moves(l.onMap(frames.Base, Latest)) && (err != nil || moved.IsZero())
	if skipsOdom && frames.Odom != frames.Map {
		corrected = l.derive(frames)
	} else {
		l.derived = nil
	}
	l.correction.note(corrected, l.now)
}

// travelled is the lookup of the robot in odom, on tf or else in the odometry.
func (l *Locator) travelled(frames Frames, at time.Time) (tf.Transform, time.Time, error) {
	if l.FollowsTF() {
		return l.inOdom(frames, at)
	}
	return l.odometry.Lookup(odometryParent, odometryChild, at)
}

// AddOdometry takes in a message that arrived at now, or says why it is unusable.
func (l *Locator) AddOdometry(m *rosmsgs.Odometry, now time.Time) error {
	pose, err := planar.PoseOf(m.Pose.Pose)
	if err != nil {
		return err
	}
	l.advance(now)
	l.NameAfter(m)
	link := rosmsgs.TransformStamped{Header: m.Header, ChildFrameID: odometryChild, Transform: rosmsgs.Transform(pose.Transform())}
	link.Header.FrameID = odometryParent
	// One publisher's messages come in order, so an earlier stamp means that its clock was set back.
	if _, known, _ := l.odometry.Lookup(odometryParent, odometryChild, Latest); Stamp(m.Header).Before(known) {
		l.odometry.Forget()
	}
	l.watch("", theOdometry, pose.Transform(), false, now)
	err = l.odometry.Add(link, false)
	l.update()
	l.compareMotion(pose)
	return err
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
	l.direct, l.directChild, l.derived = tf.Buffer{}, "", nil
	l.motion, l.correction, l.standstill = renewals{}, renewals{}, standstill{}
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
	pose, err := l.between(frame, l.Frames().Odom)
	return planar.Flatten(pose), err
}

// Pose returns where the robot was at a message's stamp, or at [Latest], in odom or in a frame that is fixed above it.
func (l *Locator) Pose(frame string, at time.Time) (planar.Pose, error) {
	odom, err := l.OdomIn(frame)
	if err != nil {
		return planar.Pose{}, err
	}
	frames := l.Frames()
	pose, _, err := l.travelled(frames, at)
	if err != nil {
		return planar.Pose{}, fmt.Errorf("neither the odometry nor tf gives the pose of %s in %s", frames.Base, frames.Odom)
	}
	return odom.Compose(planar.Flatten(pose)), nil
}

// FollowsTF tells whether the pose comes from tf. That is preferred to the odometry's topic: a
// filter may have improved on the wheels, and the map corrects tf's pose. Odometry that is in the map already needs neither.
func (l *Locator) FollowsTF() bool {
	inTheMap := l.heard.Odom != "" && l.heard.Odom == l.given.Map && l.Frames().Odom == l.given.Map
	return !l.motion.newest.IsZero() && !inTheMap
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
	if l.isBase(sensor) {
		return tf.Identity(), nil
	}
	mount, _, err := l.tree.Lookup(l.base(), sensor, at)
	if err == nil && len(l.mounted) < maxNamed {
		l.mounted[tf.Name(sensor)] = true
	}
	return mount, err
}

// Place returns the pose of any frame in a fixed one, such as the grid's.
func (l *Locator) Place(fixed, frame string, at time.Time) (tf.Transform, error) {
	if frames := l.Frames(); tf.Name(frame) == frames.Map || tf.Name(frame) == frames.Odom {
		return l.between(fixed, tf.Name(frame))
	}
	mount, err := l.Mount(frame, at)
	if err != nil {
		return mount, err
	}
	pose, err := l.Pose(fixed, at)
	return pose.Transform().Compose(mount), err
}
