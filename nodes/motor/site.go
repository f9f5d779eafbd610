package motor

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

// Once the robot is heard, the node listens for a while before it concludes that there is no map,
// no mount in tf and no memory. DDS finds its peers within the first time. The second is for one that is found but silent.
const leastDiscovery, longestDiscovery = 2 * time.Second, 6 * time.Second

// site is the grid, and where the robot is on it.
//
// The grid is the memory's, if that has one. Else it follows the layout until the robot is first armed.
type site struct {
	n         *node.Node
	senses    *senses
	layout    locate.Layout
	radius    float64
	publisher *node.Publisher[*msgs.Grid]
	survey    drive.Survey

	firstHeard  time.Time // by the wall clock
	discovered  bool
	memoryHeard bool

	grid planar.Grid // its Frame is empty while there is none
	id   uint32      // 0 while the grid may change
	// recalled says that the grid came from the memory. unplaced says that it was then in the odometry's frame.
	recalled, unplaced bool
	// conflict is why the memory's grid cannot be used.
	conflict error
	// slipped is nil unless the wheels have slipped since the map's last correction.
	slipped *slipped
}

type slipped struct {
	cells      planar.Grid // in the odometry's frame, by the laser
	correction planar.Pose
}

func newSite(n *node.Node, watch *protocol.Watch, safety *safety) *site {
	s := &site{n: n, publisher: node.Advertise[*msgs.Grid](n, protocol.Grid, protocol.Latched)}
	s.layout, s.radius = feed.Grid(n)
	s.senses = newSenses(n, watch, s.radius)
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
	s.memoryHeard, s.conflict = true, nil
	if info.Grid.ID == 0 || info.Grid.ID == s.id {
		return
	}
	grid, err := planar.GridOf(&info.Grid)
	switch {
	case err != nil:
		s.conflict = fmt.Errorf("the memory's grid is unusable: %w", err)
	case grid.CellSize != s.layout.CellSize:
		s.conflict = fmt.Errorf("cell_size is %v, but the memory has learned in cells of %v; set that, or use a new memory", s.layout.CellSize, grid.CellSize)
	case s.n.Given("grid.origin") && grid.Frame == s.senses.locator.Frames().Map && apart(s.layout.Origin, grid.Origin):
		s.conflict = fmt.Errorf("grid.origin contradicts the memory, whose cells lie at %s; remove it, or use a new memory", describePose(grid.Origin))
	default:
		s.id, s.recalled, s.unplaced = info.Grid.ID, true, grid.Frame != s.senses.locator.Frames().Map
		s.survey = drive.Survey{}
		s.set(grid)
	}
}

// apart tells whether two origins differ by more than a laser's noise, in metres and radians.
func apart(a, b planar.Pose) bool {
	const noise = 0.01
	return a.Position.Minus(b.Position).Length() > noise || math.Abs(planar.Turn(a.Heading, b.Heading)) > noise
}

func (s *site) set(grid planar.Grid) {
	s.grid, s.slipped = grid, nil
	message := grid.Message(s.id, s.radius)
	message.Header.Stamp = s.n.Stamp()
	s.publisher.Publish(message)
}

// update lays the grid out afresh, or carries it over into a map that has come late.
func (s *site) update() {
	locator := s.senses.locator
	frame := locator.FixedFrame()
	pose, err := locator.Pose(frame, locate.Latest)
	if err != nil || !s.discover() {
		return
	}
	mapCame := frame != s.grid.Frame && s.grid.Frame == locator.Frames().Odom
	unused := !s.recalled && s.survey.Moves() <= 1
	switch {
	case s.id == 0 || mapCame && unused:
		grid, found := s.layout.Lay(locator.Frames(), frame, pose, s.senses.laser.scan)
		if found && (frame != s.grid.Frame || apart(grid.Origin, s.grid.Origin)) {
			s.set(grid)
		}
	case mapCame:
		odom, _ := locator.OdomIn(frame)
		s.set(s.grid.In(frame, odom))
		s.n.Log().Info("there is a map now, so the cells are fixed in it where they are", "frame", frame)
	}
}

// discover tells whether all that could say where things are has been heard.
func (s *site) discover() bool {
	if s.discovered {
		return true
	}
	if s.firstHeard.IsZero() {
		s.firstHeard = time.Now()
	}
	senses, laser := s.senses, s.senses.laser
	silent := func(topic string, heard bool) bool { return topic != "" && !heard && len(s.n.Publishers(topic)) > 0 }
	awaited := laser.feed != nil && laser.scan == nil || laser.guessed && senses.locator.FollowsTF() || silent(protocol.MemoryInfo, s.memoryHeard)
	for _, topic := range []string{senses.transforms.Dynamic, senses.transforms.Static} {
		awaited = awaited || silent(topic, senses.heard[topic])
	}
	complete := s.memoryHeard && laser.mounted && senses.locator.FixedFrame() == senses.locator.Frames().Map
	waited := time.Since(s.firstHeard)
	s.discovered = complete || waited >= leastDiscovery && !awaited || waited >= longestDiscovery
	return s.discovered
}

// fix keeps the grid as it is from now on. The memory then stores it.
func (s *site) fix() {
	if s.id == 0 {
		s.id = 1 + rand.Uint32N(math.MaxUint32)
		s.set(s.grid)
		s.n.Log().Info("the cells are laid out", "frame", s.grid.Frame, "origin", describePose(s.grid.Origin))
	}
}

func (s *site) objection() error {
	if _, err := s.senses.locator.OdomIn(s.grid.Frame); s.conflict == nil && s.recalled && s.discovered && s.survey.Moves() == 0 && err != nil {
		return errNoFrame(s.grid.Frame)
	}
	return s.conflict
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
	_, err := locator.Pose(s.grid.Frame, locate.Latest)
	switch {
	case s.conflict != nil:
		return s.conflict
	case !s.senses.odometry.Alive() && !locator.FollowsTF():
		return errors.New("no odometry")
	case !s.discovered:
		return errDiscovering
	case s.grid.Frame == "":
		return errors.New("the laser shows no walls to line the grid up with; see grid.align")
	case err != nil:
		return errNoFrame(s.grid.Frame)
	}
	return locator.Stale(s.grid.Frame, s.n.Now())
}

var errDiscovering = errors.New("listening for tf and for the memory")

// pose returns where the robot is in the grid's frame. It is valid while there is no trouble.
func (s *site) pose() planar.Pose {
	pose, _ := s.senses.locator.Pose(s.grid.Frame, locate.Latest)
	return pose
}

// sense returns what the robot knows, in the odometry's frame. It is valid while there is no trouble.
func (s *site) sense() drive.Senses {
	locator := s.senses.locator
	odom, _ := locator.OdomIn(s.grid.Frame)
	senses := drive.Senses{
		Now: s.n.Now(), Pose: odom.Inverse().Compose(s.pose()), Velocity: s.senses.velocity,
		Grid: s.grid.In(locator.Frames().Odom, odom.Inverse()),
	}
	if s.slipped != nil && s.slipped.correction == odom {
		senses.Grid = s.slipped.cells
	}
	s.senses.laser.sense(&senses)
	return senses
}

// visit notes that a move has ended, and tells whether the robot is in this cell for the first time.
func (s *site) visit() bool { return s.survey.Visit(s.sense()) }

// slip keeps the cells in their places in the room when the odometry has run on
// without the robot: for good, or under a map until the localiser has caught up.
func (s *site) slip(cells planar.Grid) {
	if s.grid.Frame == cells.Frame {
		s.set(cells)
	} else {
		correction, _ := s.senses.locator.OdomIn(s.grid.Frame)
		s.slipped = &slipped{cells, correction}
	}
	s.n.Log().Warn("the wheels slipped against something that the laser does not show")
}
