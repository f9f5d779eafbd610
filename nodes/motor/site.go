package motor

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

// site tells a base where the robot is on the floor's cells, or why that is not known.
type site struct {
	n         *node.Node
	senses    *senses
	floor     *floor
	discovery *discovery
	survey    drive.Survey
}

func newSite(n *node.Node, watch *protocol.Watch, safety *safety) *site {
	publisher := node.Advertise[*msgs.Grid](n, protocol.Grid, protocol.Latched)
	layout, radius := feed.Grid(n)
	senses := newSenses(n, watch, radius)
	s := &site{
		n: n, senses: senses,
		floor:     &floor{n: n, locator: senses.locator, layout: layout, radius: radius, publisher: publisher},
		discovery: &discovery{n: n, senses: senses},
	}
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, s.onMemory)
	n.EveryWall(watchdogPeriod, s.update)
	safety.require(s.senses.laser.objection)
	safety.require(s.objection)
	watch.Describe("grid", s.describe)
	watch.Describe("drift", s.describeDrift)
	watch.Describe("coverage", s.describeCoverage)
	return s
}

func (s *site) onMemory(info *msgs.MemoryInfo) {
	s.discovery.memoryHeard = true
	if s.floor.recall(&info.Grid) {
		s.survey = drive.Survey{}
	}
}

func (s *site) update() {
	frame := s.senses.locator.FixedFrame()
	if pose, err := s.senses.locator.Pose(frame, locate.Latest); err == nil && s.discovery.poll() {
		s.floor.lay(frame, pose, s.senses.laser.scan, s.survey.Moves() > 1)
	}
}

func (s *site) objection() error {
	if _, err := s.senses.locator.OdomIn(s.floor.grid.Frame); s.floor.conflict == nil && s.floor.recalled && s.discovery.done && s.survey.Moves() == 0 && err != nil {
		return errNoFrame(s.floor.grid.Frame)
	}
	if s.floor.conflict == nil && s.discovery.done {
		return s.senses.locator.CheckBase()
	}
	return s.floor.conflict
}

func errNoFrame(frame string) error {
	return fmt.Errorf("the robot cannot be placed: its cells lie in the frame %q, which tf does not connect to the odometry; start the localisation", frame)
}

// trouble says why the robot's pose on the grid is not known just now, or is empty.
func (s *site) trouble() string {
	if err := s.locate(); err != nil {
		return err.Error()
	}
	return ""
}

func (s *site) locate() error {
	locator := s.senses.locator
	_, err := locator.Pose(s.floor.grid.Frame, locate.Latest)
	switch {
	case s.floor.conflict != nil:
		return s.floor.conflict
	case !s.senses.odometry.Alive() && !locator.FollowsTF():
		return errors.New("no odometry")
	case !s.discovery.done:
		return errDiscovering
	case s.floor.grid.Frame == "":
		return errors.New("the laser shows no walls to line the grid up with; see grid.align")
	case err != nil:
		return errNoFrame(s.floor.grid.Frame)
	}
	return locator.Stale(s.floor.grid.Frame, s.n.Now())
}

// pose returns where the robot is in the grid's frame. It is valid while there is no trouble.
func (s *site) pose() planar.Pose {
	pose, _ := s.senses.locator.Pose(s.floor.grid.Frame, locate.Latest)
	return pose
}

// cell returns the robot's cell. It is valid while there is no trouble.
func (s *site) cell() planar.Cell { return s.floor.grid.Cell(s.pose().Position) }

// sense returns what the robot knows, in the odometry's frame. It is valid while there is no trouble.
func (s *site) sense() drive.Senses {
	odom, _ := s.senses.locator.OdomIn(s.floor.grid.Frame)
	senses := drive.Senses{Now: s.n.Now(), Pose: odom.Inverse().Compose(s.pose()), Velocity: s.senses.velocity, Grid: s.floor.inOdometry(odom)}
	s.senses.laser.sense(&senses)
	return senses
}

// visit notes that a move has ended, and tells whether the robot is in this cell for the first time.
func (s *site) visit() bool { return s.survey.Visit(s.sense()) }
