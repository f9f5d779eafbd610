package locate

import "time"

// TFStamp returns the stamp of the robot's newest pose on tf. It is zero while the pose comes from the odometry's topic.
func (l *Locator) TFStamp() time.Time {
	if !l.FollowsTF() {
		return time.Time{}
	}
	return l.motion.newest
}
