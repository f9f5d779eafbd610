package motor

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// floor decides where the cells lie, and publishes that.
//
// The grid is the memory's, if that has one. Else it follows the layout until the robot is first armed.
type floor struct {
	n         *node.Node
	locator   *locate.Locator
	layout    locate.Layout
	radius    float64
	publisher *node.Publisher[*msgs.Grid]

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

// recall takes the memory's grid, and tells whether that has replaced the present one.
func (f *floor) recall(kept *msgs.Grid) (replaced bool) {
	f.conflict = nil
	if kept.ID == 0 || kept.ID == f.id {
		return false
	}
	grid, err := f.layout.Recall(kept)
	onMap := grid.Frame == f.locator.Frames().Map
	switch {
	case err != nil:
		f.conflict = err
	case f.n.Given("grid.origin") && onMap && apart(f.layout.Origin, grid.Origin):
		f.conflict = fmt.Errorf("grid.origin contradicts the memory, whose cells lie at %s; remove it, or use a new memory", describePose(grid.Origin))
	default:
		f.id, f.recalled, f.unplaced = kept.ID, true, !onMap
		f.set(grid)
	}
	return f.conflict == nil
}

// apart tells whether two origins differ by more than a laser's noise, in metres and radians.
func apart(a, b planar.Pose) bool {
	const noise = 0.01
	return a.Position.Minus(b.Position).Length() > noise || math.Abs(planar.Turn(a.Heading, b.Heading)) > noise
}

func (f *floor) set(grid planar.Grid) {
	f.grid, f.slipped = grid, nil
	message := grid.Message(f.id, f.radius)
	message.Header.Stamp = f.n.Stamp()
	f.publisher.Publish(message)
}

// lay lays the grid out afresh around a robot that has a pose in a frame, or carries it
// over into a map that has come late. travelled says that the robot has moved on these cells.
func (f *floor) lay(frame string, robot planar.Pose, scan planar.Scan, travelled bool) {
	mapCame := frame != f.grid.Frame && f.grid.Frame == f.locator.Frames().Odom
	switch {
	case f.id == 0 || mapCame && !f.recalled && !travelled:
		grid, found := f.layout.Lay(f.locator.Frames(), frame, robot, scan)
		if found && (frame != f.grid.Frame || apart(grid.Origin, f.grid.Origin)) {
			f.set(grid)
		}
	case mapCame:
		odom, _ := f.locator.OdomIn(frame)
		f.set(f.grid.In(frame, odom))
		f.n.Log().Info("there is a map now, so the cells are fixed in it where they are", "frame", frame)
	}
}

// fix keeps the grid as it is from now on. The memory then stores it.
func (f *floor) fix() {
	if f.id == 0 {
		f.id = 1 + rand.Uint32N(math.MaxUint32)
		f.set(f.grid)
		f.n.Log().Info("the cells are laid out", "frame", f.grid.Frame, "origin", describePose(f.grid.Origin))
	}
}

// slip keeps the cells in their places in the room when the odometry has run on
// without the robot: for good, or under a map until the localiser has caught up.
func (f *floor) slip(cells planar.Grid) {
	if f.grid.Frame == cells.Frame {
		f.set(cells)
	} else {
		correction, _ := f.locator.OdomIn(f.grid.Frame)
		f.slipped = &slipped{cells, correction}
	}
	f.n.Log().Warn("the wheels slipped against something that the laser does not show")
}

// inOdometry returns the cells in the odometry's frame, given that frame's pose in the grid's.
func (f *floor) inOdometry(odom planar.Pose) planar.Grid {
	if f.slipped != nil && f.slipped.correction == odom {
		return f.slipped.cells
	}
	return f.grid.In(f.locator.Frames().Odom, odom.Inverse())
}
