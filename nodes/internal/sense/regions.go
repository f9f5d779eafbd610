package sense

import (
	"cmp"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Region is a named part of the map. Regions may overlap.
type Region struct {
	Name string
	planar.Region
}

// regionFrame is never a guess, as the frame of new cells is: the user has measured the regions in it.
func (s *Scene) regionFrame() string {
	frames := s.Locator.Frames()
	return cmp.Or(frames.Map, frames.Odom)
}

// isFixed tells whether a point's frame is the map's or the odometry's. With none it is on the map.
func (s *Scene) isFixed(frame string) bool {
	frames := s.Locator.Frames()
	return frame == "" || tf.Name(frame) == frames.Map || tf.Name(frame) == frames.Odom
}

func (s *Scene) regionsAt(point planar.Vector) (names []string) {
	for _, region := range s.Regions {
		if region.Has(point) {
			names = append(names, region.Name)
		}
	}
	return names
}

// RegionsWarning is like [Source.Warning], for a robot that has never been in any of its regions.
func (s *Senses) RegionsWarning(since time.Time) string {
	if s.wasInRegion || s.outside < leastDropped || s.outside < leastObservations && !since.IsZero() {
		return ""
	}
	return "the robot has been in none of the regions, which must be given in metres in " + s.Scene.regionFrame()
}

func (s *Scene) robotsRegions(now time.Time) ([]string, error) {
	pose, err := s.poseIn(s.regionFrame(), locate.Latest, now)
	if err != nil {
		return nil, fmt.Errorf("the robot cannot be placed in %s, the frame of the regions: %w", s.regionFrame(), err)
	}
	return s.regionsAt(pose.Position), nil
}

// onMap puts a point of some frame into that of the regions. With no frame it is there already.
func (in Input) onMap(point tf.Vector, frame string) (planar.Vector, error) {
	s, stamp := in.Scene, locate.Stamp(in.Header)
	if fixed := s.regionFrame(); frame != "" && tf.Name(frame) != fixed {
		_, stale := s.poseIn(fixed, stamp, in.Now)
		placed, err := s.Locator.Place(fixed, frame, stamp)
		if err := cmp.Or(stale, err); err != nil {
			return planar.Vector{}, fmt.Errorf("a position cannot be placed: %w", err)
		}
		in.checkAxes(frame, placed, point)
		point = placed.Apply(point)
	}
	return planar.Vector{X: point.X, Y: point.Y}, nil
}
