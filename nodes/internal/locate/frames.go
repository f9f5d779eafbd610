package locate

import (
	"cmp"
	"path"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// Frames names the three frames of REP 105.
type Frames struct {
	// Map is empty if no map is to be used.
	Map string
	// Odom and Base may be empty. They are then those of the odometry, or else odom and base_link.
	Odom, Base string
}

// Frames returns the names in use. With no odometry of any kind, a robot that tf puts on the map has that for odom.
func (l *Locator) Frames() Frames {
	frames := Frames{Map: l.given.Map, Odom: cmp.Or(l.given.Odom, l.heard.Odom), Base: l.base()}
	if frames.Odom == "" {
		frames.Odom = "odom"
		if !moves(l.tree.Lookup(frames.Odom, frames.Base, Latest)) && moves(l.onMap(frames.Base, Latest)) {
			frames.Odom = frames.Map
		}
	}
	return frames
}

// base falls back on the usual names, since drivers leave the odometry's blank, or give it a prefix that tf lacks.
func (l *Locator) base() string {
	if l.given.Base != "" {
		return l.given.Base
	}
	for _, name := range []string{l.heard.Base, path.Base(l.heard.Base), "base_link", "base_footprint"} {
		if l.tree.Has(name) {
			return name
		}
	}
	return cmp.Or(l.heard.Base, "base_link")
}

// NameAfter takes the names of the frames from the odometry. A bag can do so ahead of its first message.
func (l *Locator) NameAfter(m *rosmsgs.Odometry) {
	l.heard = Frames{Odom: cmp.Or(tf.Name(m.Header.FrameID), "odom"), Base: tf.Name(m.ChildFrameID)}
}

// isBase also knows the robot by the odometry's name for it, where tf has another.
func (l *Locator) isBase(frame string) bool {
	frame = tf.Name(frame)
	return frame == l.base() || frame != "" && frame == l.heard.Base && !l.tree.Has(frame)
}
