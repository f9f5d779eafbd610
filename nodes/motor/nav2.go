package motor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/skill"
)

// The result of this action differs between releases, so the installed definition is read.
const navigateToPose = "nav2_msgs/action/NavigateToPose"

// poseLag is how long the robot's pose may lag behind a goal's result. It is just over odom_timeout's default.
const poseLag = 300 * time.Millisecond

// How far from a cell's centre Nav2 may stop, in cells. It calls a goal reached
// within its own tolerance, which as shipped is half of our default cell, and also
// when it has got as near as it can to a goal inside an obstacle.
const (
	// Within this the robot is well inside the cell.
	closeEnough = 0.3
	// Beyond this something is in the way: a wall at the cell's edge keeps the robot's centre half a cell and a radius off.
	outOfReach = 0.7
)

// lookingTurns is how many goals make a full circle. With two, Nav2 might turn back the way it came.
const lookingTurns = 3

// ownFaults are Nav2's error codes that say nothing of the way to the goal: a server
// that refused (1, 2), a wrong plugin or tree (101, 201, 9001), a missing transform
// (102, 202, 9002), and a robot that seems to be off the map or in a wall (203, 205).
var ownFaults = []int64{1, 2, 101, 102, 201, 202, 203, 205, 9001, 9002}

var (
	errStopsShort = errors.New("stops too far from the cell's centre; set its xy_goal_tolerance to a quarter of cell_size")
	errNoWayBack  = errors.New("could not bring the robot back to the cell that it came from")
	errStrayed    = errors.New("took the robot out of its cell while it was to look around")
)

// nav2 is the base that makes each move a goal for Nav2, and judges it by where the robot ends.
type nav2 struct {
	site       *site
	sender     *skill.Sender
	lookAround bool
	locating   *node.Timer
	onPose     func() // what locating is for

	done      func(result uint8)
	recovered bool // Nav2 has tried a recovery for the present goal
}

func newNav2(n *node.Node, watch *protocol.Watch, safety *safety) *nav2 {
	v := &nav2{site: newSite(n, watch, safety)}
	v.lookAround = declareWheels(n, v.site).lookAround
	action := feed.Topic(n, "nav2.action", "navigate_to_pose", "The "+navigateToPose+" that makes each move")
	timeout := feed.Seconds(n, "nav2.timeout", 30, node.Between(0.1, 3600), "How long Nav2 may take over a goal")
	v.locating = n.Every(poseLag, v.locate)
	v.locating.Stop()
	client, err := node.ConnectAction(n, action, navigateToPose)
	if err != nil {
		n.Fail(n.Blame("base", err))
		return v
	}
	v.sender = skill.NewActionSender(n, watch, "nav2", client, timeout, func(feedback cdr.Fields) {
		recoveries, _ := feedback["number_of_recoveries"].(int64)
		v.recovered = recoveries > 0
	})
	return v
}

func (v *nav2) begin(to target, done func(result uint8)) {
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

func (v *nav2) halt() {
	v.locating.Stop()
	v.sender.Halt()
}

func (v *nav2) yield() {} // between moves it sends nothing

// locate goes on once the robot's pose is known.
func (v *nav2) locate() {
	if v.site.trouble() == "" {
		v.locating.Stop()
		v.onPose()
	}
}

// move is a Failure only if the robot ends in the cell where it began.
func (v *nav2) move(to target) {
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

// goTo aims once more if Nav2 stops short: as far beyond the centre as it stopped before it.
func (v *nav2) goTo(cell planar.Cell, then func(arrived bool)) {
	centre := v.site.floor.grid.Centre(cell)
	v.send(v.towards(centre), func(blocked bool) {
		gap := centre.Minus(v.site.pose().Position)
		switch cells := gap.Length() / v.site.floor.grid.CellSize; {
		case blocked || cells > outOfReach:
			then(false)
		case cells <= closeEnough:
			then(true)
		default:
			v.send(v.towards(centre.Plus(gap)), func(bool) {
				if v.site.cell() == cell {
					then(true)
				} else {
					v.interrupt(errStopsShort)
				}
			})
		}
	})
}

// send calls then once the robot's pose after the goal is known. A fault of Nav2's own ends the move instead.
func (v *nav2) send(to planar.Pose, then func(blocked bool)) {
	v.recovered = false
	v.sender.Send(func() cdr.Fields { return v.goal(to) }, func(result cdr.Fields, err error) {
		code, _ := result["error_code"].(int64)
		switch {
		case err != nil && slices.Contains(ownFaults, code):
			v.interrupt(fmt.Errorf("%w with the error code %d, which is no obstacle's doing", err, code))
		case err == nil, errors.Is(err, node.ErrAborted), errors.Is(err, skill.ErrTimeout) && v.recovered:
			v.onPose = func() { then(err != nil) }
			v.locating.Reset(poseLag)
		default:
			v.interrupt(err)
		}
	})
}

// towards returns the pose at a position that faces the way the robot travels.
func (v *nav2) towards(to planar.Vector) planar.Pose {
	return planar.Pose{Position: to, Heading: to.Minus(v.site.pose().Position).Angle()}
}

// goal has no stamp, which tf takes for the latest time.
func (v *nav2) goal(to planar.Pose) cdr.Fields {
	sin, cos := math.Sincos(to.Heading / 2)
	return cdr.Fields{"pose": cdr.Fields{
		"header": cdr.Fields{"frame_id": v.site.floor.grid.Frame},
		"pose":   cdr.Fields{"position": cdr.Fields{"x": to.Position.X, "y": to.Position.Y}, "orientation": cdr.Fields{"z": sin, "w": cos}},
	}}
}

func (v *nav2) interrupt(cause error) {
	v.sender.Complain(cause)
	v.done(msgs.ActuatorFeedbackInterrupted)
}

func (v *nav2) end(result uint8) {
	if first := v.site.visit(); first && v.lookAround {
		v.turn(lookingTurns, result)
	} else {
		v.done(result)
	}
}

// turn looks around by goals on the spot, for as long as Nav2 finds room, and then ends the move.
func (v *nav2) turn(left int, result uint8) {
	pose, cell := v.site.pose(), v.site.cell()
	pose.Heading += 2 * math.Pi / lookingTurns
	v.send(pose, func(blocked bool) {
		switch {
		case v.site.cell() != cell:
			v.interrupt(errStrayed)
		case blocked || left == 1:
			v.done(result)
		default:
			v.turn(left-1, result)
		}
	})
}
