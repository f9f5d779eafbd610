package locate

import (
	"cmp"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// moves tells whether a lookup has found a pose that is not static.
func moves(_ tf.Transform, known time.Time, err error) bool { return err == nil && !known.IsZero() }

// onMap is the lookup of the robot's frame in the map.
func (l *Locator) onMap(base string, at time.Time) (tf.Transform, time.Time, error) {
	if !l.goesDirect() {
		return l.tree.Lookup(l.given.Map, base, at)
	}
	pose, known, err := l.direct.Lookup(l.given.Map, l.directChild, at)
	mount, _, mountErr := l.tree.Lookup(l.directChild, base, at)
	return pose.Compose(mount), known, cmp.Or(err, mountErr)
}

// goesDirect gives way to a localiser that corrects odom as it should.
func (l *Locator) goesDirect() bool {
	return l.directChild != "" && !moves(l.tree.Lookup(l.given.Map, l.tree.Parent(l.directChild), Latest))
}

// add keeps a localiser that publishes the robot's own pose from tearing the robot off odom.
func (l *Locator) add(m rosmsgs.TransformStamped, static bool) error {
	parent, child := tf.Name(m.Header.FrameID), tf.Name(m.ChildFrameID)
	if other := l.tree.Parent(child); parent == l.given.Map && other != "" && other != parent && !static && l.isRigid(child) {
		err := l.direct.Add(m, false)
		if err == nil {
			l.directChild = child
		}
		return err
	}
	err := l.tree.Add(m, static)
	if err == nil {
		l.watch(parent, child, tf.Transform(m.Transform), static, l.now)
	}
	return err
}

// isRigid tells whether a frame is the robot's, or is fixed to it.
func (l *Locator) isRigid(frame string) bool {
	_, known, err := l.tree.Lookup(frame, l.base(), Latest)
	return err == nil && known.IsZero()
}

// derive does what REP 105 asks of a localiser: it takes the odometry off the robot's pose
// on the map. It returns the stamp of that pose, which is zero if there is none.
func (l *Locator) derive(frames Frames) time.Time {
	_, located, err := l.onMap(frames.Base, Latest)
	travelled, latest, odomErr := l.travelled(frames, located)
	if err != nil || odomErr != nil || located.IsZero() {
		l.derived = nil
		return time.Time{}
	}
	// The odometry's past reaches back only twice as far. Such a lag means a localiser that has stopped, or is on another clock.
	if latest.Sub(located) > 5*time.Second {
		if l.derived != nil && !located.After(l.correction.newest) {
			return located
		}
		travelled, _, _ = l.travelled(frames, Latest)
	}
	if pose, _, err := l.onMap(frames.Base, located); err == nil {
		l.derived = new(planar.Flatten(pose).Compose(planar.Flatten(travelled).Inverse()).Transform())
	}
	return located
}

// between returns the newest pose of one fixed frame in another.
func (l *Locator) between(target, source string) (tf.Transform, error) {
	if l.derived != nil {
		switch frames := l.Frames(); {
		case target == frames.Map && source == frames.Odom:
			return *l.derived, nil
		case target == frames.Odom && source == frames.Map:
			return l.derived.Inverse(), nil
		}
	}
	pose, _, err := l.tree.Lookup(target, source, Latest)
	return pose, err
}
