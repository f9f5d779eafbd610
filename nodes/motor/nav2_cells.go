package motor

import (
	"errors"
	"math"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/nav2"
)

// poseLag is how long the robot's pose may lag behind a goal's result. It is just over odom_timeout's default.
const poseLag = 300 * time.Millisecond

// Lengths in cells. Nav2 calls a goal reached within its own tolerance, which as shipped is half of
// our default cell, and also when it has got as near as it can to a goal inside an obstacle.
const (
	// Within closeEnough of the centre the robot is well inside the cell. A second goal is to bring it to wellInside.
	closeEnough, wellInside = 0.3, 0.2
	// Beyond outOfReach something is in the way: a wall at the cell's edge keeps the robot's centre half a cell and a radius off.
	outOfReach = 0.7
	// maxExcess is how much longer than the straight line a path may be. One that leaves the two cells of a straight move has √2 - 1.
	maxExcess = 0.4
)

// maxShortfall is how far from the goal a path may seem to end, in metres. That is more than a robot strays
// from its path, and less than the radius by which the planner keeps it from an obstacle.
const maxShortfall = 0.15

// pathStep is how far apart the poses of a path are, in metres.
const pathStep = 0.05

// lookingTurns is how many goals make a full circle. With two, Nav2 might turn back the way it came.
const lookingTurns = 3

var (
	errStopsShort = errors.New("stops too far from the cell's centre; set its xy_goal_tolerance to a quarter of cell_size")
	errNoWayBack  = errors.New("could not bring the robot back to the cell that it came from")
	errStrayed    = errors.New("took the robot out of its cell while it was to look around")
)

// nav2Cells is the base that makes each move a goal for Nav2, and judges it by Nav2's path and by where the robot ends.
type nav2Cells struct {
	site       *site
	client     *nav2.Client
	lookAround bool
	locating   *node.Timer
	onPose     func() // what locating is for

	done func(result uint8)
}

func newNav2Cells(n *node.Node, watch *protocol.Watch, client *nav2.Client, safety *safety) *nav2Cells {
	v := &nav2Cells{site: newSite(n, watch, safety), client: client}
	v.lookAround = declareWheels(n, v.site).lookAround
	v.locating = n.Every(poseLag, v.locate)
	v.locating.Stop()
	return v
}

func (v *nav2Cells) begin(to target, done func(result uint8)) {
	v.done = done
	v.onPose = func() {
		v.site.floor.fix()
		if to.opensRun() {
			v.end(msgs.ActuatorFeedbackDone)
		} else {
			v.move(to)
		}
	}
	v.locating.Reset(poseLag)
	v.locate()
}

func (v *nav2Cells) halt() {
	v.locating.Stop()
	v.client.Halt()
}

func (v *nav2Cells) yield() {} // between moves it sends nothing

// locate goes on once the robot's pose is known.
func (v *nav2Cells) locate() {
	if v.site.trouble() == "" {
		v.locating.Stop()
		v.onPose()
	}
}

// move is a Failure only if the robot ends in the cell where it began.
func (v *nav2Cells) move(to target) {
	from := v.site.cell()
	fail := func(bool) {
		if v.site.cell() == from {
			v.end(msgs.ActuatorFeedbackFailed)
		} else {
			v.interrupt(errNoWayBack)
		}
	}
	v.goTo(from.Plus(to.offset), func(arrived bool) {
		switch {
		case arrived:
			v.end(msgs.ActuatorFeedbackDone)
		case v.site.cell() == from:
			fail(false)
		default:
			v.goTo(from, fail)
		}
	})
}

// goTo aims once more, beyond the centre, if Nav2's tolerance has it stop short.
func (v *nav2Cells) goTo(cell planar.Cell, then func(arrived bool)) {
	centre, size := v.site.floor.grid.Centre(cell), v.site.floor.grid.CellSize
	missed := func(outcome nav2.Outcome) {
		if !outcome.Blocked && outcome.Remaining > outOfReach*size {
			v.interrupt(errStopsShort)
		} else {
			then(false)
		}
	}
	v.drive(centre, func(outcome nav2.Outcome) {
		gap := centre.Minus(v.site.pose().Position)
		switch pathEndsShort := outcome.Measured && gap.Length()-outcome.Remaining > maxShortfall; {
		case outcome.Blocked || pathEndsShort:
			then(false)
		case gap.Length() > outOfReach*size:
			missed(outcome)
		case gap.Length() <= closeEnough*size:
			v.checkMeasured(outcome)
			then(true)
		default:
			v.checkMeasured(outcome)
			// A wall beyond the centre may keep the robot where it is. But if the path led
			// to the centre, and not to a point beside it, no more than its rest is left.
			limit := size / 2
			if outcome.Measured {
				limit = max(closeEnough*size, min(limit, outcome.Remaining+pathStep))
			}
			v.drive(centre.Plus(gap.Shortened(wellInside*size)), func(outcome nav2.Outcome) {
				if centre.Minus(v.site.pose().Position).Length() < limit {
					then(true)
				} else {
					missed(outcome)
				}
			})
		}
	})
}

func (v *nav2Cells) checkMeasured(outcome nav2.Outcome) {
	if !outcome.Measured {
		v.site.n.LogEvery(time.Hour).Warn("Nav2's feedback gave no distance_remaining, without which a detour is learned as a move; " +
			"its behaviour tree must keep the path in the entry that path_blackboard_id names")
	}
}

// drive sends the robot straight to a position, facing the way that it travels.
func (v *nav2Cells) drive(to planar.Vector, then func(nav2.Outcome)) {
	ahead := func() planar.Vector { return to.Minus(v.site.pose().Position) }
	isDetour := func(remaining float64) bool {
		_, err := v.site.senses.locator.Pose(v.site.floor.grid.Frame, locate.Latest)
		return err == nil && remaining-ahead().Length() > maxExcess*v.site.floor.grid.CellSize
	}
	v.send(nav2.Goal{Pose: planar.Pose{Position: to, Heading: ahead().Angle()}, IsDetour: isDetour}, then)
}

// send calls then once the robot's pose after the goal is known. A fault of Nav2's own ends the move instead.
func (v *nav2Cells) send(goal nav2.Goal, then func(nav2.Outcome)) {
	goal.Frame = v.site.floor.grid.Frame
	v.client.Go(goal, func(outcome nav2.Outcome, err error) {
		if err != nil {
			v.interrupt(err)
			return
		}
		v.onPose = func() { then(outcome) }
		v.locating.Reset(poseLag)
	})
}

func (v *nav2Cells) interrupt(cause error) {
	v.client.Complain(cause)
	v.done(msgs.ActuatorFeedbackInterrupted)
}

func (v *nav2Cells) end(result uint8) {
	if first := v.site.visit(); first && v.lookAround {
		v.turn(lookingTurns, result)
	} else {
		v.done(result)
	}
}

// turn looks around by goals on the spot, for as long as Nav2 finds room, and then ends the move.
func (v *nav2Cells) turn(left int, result uint8) {
	pose, cell := v.site.pose(), v.site.cell()
	pose.Heading += 2 * math.Pi / lookingTurns
	v.send(nav2.Goal{Pose: pose}, func(outcome nav2.Outcome) {
		switch {
		case v.site.cell() != cell:
			v.interrupt(errStrayed)
		case outcome.Blocked || left == 1:
			v.done(result)
		default:
			v.turn(left-1, result)
		}
	})
}
