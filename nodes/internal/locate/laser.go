package locate

import (
	"errors"
	"fmt"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// A mount that was measured with a ruler agrees with tf within these, in metres and radians.
const mountShift, mountTurn = 0.05, 0.1

// ErrMount is the cause when a laser's parameter and tf disagree.
var ErrMount = errors.New("the mount contradicts tf")

// HasMount tells whether tf says where a sensor's frame is on the robot.
func (l *Locator) HasMount(sensor string) bool {
	_, err := l.Mount(sensor, Latest)
	return err == nil && !l.isBase(sensor)
}

// GuessesMount tells whether a laser has a frame of its own, which neither tf nor its Mount places.
func (l *Locator) GuessesMount(laser planar.Laser, frame string) bool {
	return tf.Name(frame) != "" && !l.isBase(frame) && !laser.MountGiven && !l.HasMount(frame)
}

// ReadScan reads a scan from where tf has the laser, or else from its Mount.
func (l *Locator) ReadScan(laser planar.Laser, m *rosmsgs.LaserScan) (planar.Scan, error) {
	frame := tf.Name(m.Header.FrameID)
	mount, err := l.Mount(frame, Stamp(m.Header))
	if err != nil && !laser.MountGiven {
		l.guessed.note(frame, laser.MountKey, l.now)
	}
	if err != nil || l.isBase(frame) {
		return laser.Read(m)
	}
	if laser.MountGiven {
		if err := compare(laser.Mount, mount, m.Header.FrameID); err != nil {
			return nil, err
		}
	}
	return laser.ReadFrom(mount, m)
}

func compare(given planar.Pose, mount tf.Transform, frame string) error {
	flat, posture := planar.Flatten(mount), ""
	switch {
	case mount.Rotate(tf.Vector{Z: 1}).Z < 0:
		posture = ", upside down"
	case flat.Position.Minus(given.Position).Length() <= mountShift && math.Abs(planar.Turn(flat.Heading, given.Heading)) <= mountTurn:
		return nil
	}
	return fmt.Errorf("%w: it is [%.2f, %.2f, %.2f], but tf has %.60q at [%.2f, %.2f, %.2f]%s; remove the parameter, or correct tf",
		ErrMount, given.Position.X, given.Position.Y, given.Heading, frame, flat.Position.X, flat.Position.Y, flat.Heading, posture)
}
