package locate

import (
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// standstill follows the odometry for as long as tf has no news of the robot's pose.
type standstill struct {
	// pose and stamp are tf's, and have been since a time.
	pose  tf.Transform
	stamp time.Time
	since time.Time
	// wheels is the odometry's pose after the last of its steps, each of leastFlip or more.
	wheels placement
	steps  int
}

// The odometry may go this far ahead of tf, since a recorder or a busy node hears the two out of step.
const mostSteps, longestStandstill = 4, time.Second

// compareMotion notes a pose on tf that is preferred to the odometry, and does not keep up with it.
func (l *Locator) compareMotion(wheels planar.Pose) {
	s, next := &l.standstill, placement{pose: wheels}
	if s.wheels.distance(next) < leastFlip || !l.FollowsTF() && l.derived == nil {
		return
	}
	frames := l.Frames()
	if !l.FollowsTF() {
		frames.Odom = frames.Map
	}
	pose, stamp, _ := l.inOdom(frames, Latest)
	// A localiser may take its time, as the odometry carries its pose on.
	repeated, silent := pose == s.pose && stamp.After(s.stamp), l.FollowsTF() && stamp.Equal(s.stamp)
	if !repeated && !silent {
		*s = standstill{pose: pose, stamp: stamp, since: l.now, wheels: next}
		return
	}
	if s.wheels, s.steps = next, s.steps+1; s.steps <= mostSteps || l.now.Sub(s.since) <= longestStandstill {
		return
	}
	cause := "holds %.60q still in %.60q while the odometry moves; correct or stop its publisher"
	switch {
	case silent && pose == s.pose:
		cause = "has no new pose of %.60q in %.60q while the odometry moves; speed up or restart its publisher"
	case silent:
		cause = "moves %.60q in %.60q under a stamp that does not advance; correct its publisher"
	}
	l.ignored.note(frames.Base, fmt.Sprintf("tf "+cause+`, or set tf_topic: "" to go by the odometry`, frames.Base, frames.Odom), l.now)
}
