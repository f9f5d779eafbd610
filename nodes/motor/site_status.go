package motor

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

func describePose(p planar.Pose) string {
	return fmt.Sprintf("[%.3f, %.3f, %.3f]", p.Position.X, p.Position.Y, p.Heading)
}

func (s *site) describe(status *protocol.Status) {
	switch err := s.locate(); {
	case errors.Is(err, errDiscovering):
		status.Message = err.Error()
		return
	case err != nil:
		status.Fail(err.Error())
		return
	case s.floor.unplaced:
		status.Warn("the robot cannot be placed on the memory's grid: that was laid out without a map, in the odometry's frame. " +
			"The cells are right only if the odometry has run on since, or was started at the same spot; if not, use a new memory")
	}
	cell := s.cell()
	status.Value("frame", s.floor.grid.Frame)
	status.Value("origin", describePose(s.floor.grid.Origin))
	status.Value("cell", fmt.Sprintf("(%d, %d)", cell.X, cell.Y))
}

func (s *site) describeDrift(status *protocol.Status) {
	shift, tooFar := s.survey.Drift()
	if tooFar {
		status.Warn("the robot's pose has drifted: the laser sees the room shifted against the cells, so what is learned may be false. " +
			"Run a localiser that publishes the map, or check the one that does")
	}
	status.Value("shift (m)", shift*s.floor.layout.CellSize)
}

func (s *site) describeCoverage(status *protocol.Status) {
	if s.survey.Confined() {
		status.Warn(fmt.Sprintf("the robot has been confined to a few cells for %d moves; check radius, cell_size and the grid against the room", drive.ConfinedMoves))
	}
}
