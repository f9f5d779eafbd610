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

// ownFaults are Nav2's error codes that say nothing of the way to the goal: a server
// that refused (1, 2), a wrong plugin or tree (101, 201, 9001), a missing transform
// (102, 202, 9002), and a robot that seems to be off the map or in a wall (203, 205).
var ownFaults = []int64{1, 2, 101, 102, 201, 202, 203, 205, 9001, 9002}

var (
	errStopsShort = errors.New("stops too far from the cell's centre; set its xy_goal_tolerance to a quarter of cell_size")
	errNoWayBack  = errors.New("could not bring the robot back to the cell that it came from")
)

// nav2 is the base that makes each move a goal for Nav2, and judges it by where the robot ends.
type nav2 struct {
	site    *site
	sender  *skill.Sender
	looking *node.Timer
	onPose  func() // what looking is for

	done      func(result uint8)
	recovered bool // Nav2 has tried a recovery for the present goal
}

func newNav2(n *node.Node, watch *protocol.Watch, safety *safety) *nav2 {
	v := &nav2{site: newSite(n, watch, safety)}
	declareWheels(n, v.site)
	action := feed.Topic(n, "nav2.action", "navigate_to_pose", "The "+navigateToPose+" that makes each move")
	timeout := feed.Seconds(n, "nav2.timeout", 30, node.Between(0.1, 3600), "How long Nav2 may take over a goal")
	v.looking = n.Every(poseLag, v.look)
	v.looking.Stop()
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

func (v *nav2) begin(activity string, done func(result uint8)) {
	v.done = done
	v.onPose = func() {
		v.site.fix()
		if activity == "" {
			v.end(msgs.ActuatorFeedbackDone)
		} else {
			v.move(planar.Moves[activity])
		}
	}
	v.looking.Reset(poseLag)
	v.look()
}

func (v *nav2) halt() {
	v.looking.Stop()
	v.sender.Halt()
}

func (v *nav2) yield() {} // between moves it sends nothing

// look goes on once the robot's pose is known.
func (v *nav2) look() {
	if v.site.trouble() == "" {
		v.looking.Stop()
		v.onPose()
	}
}

func (v *nav2) cell() planar.Cell { return v.site.grid.Cell(v.site.pose().Position) }

// move is a Failure only if the robot ends in the cell where it began.
func (v *nav2) move(by planar.Cell) {
	from := v.cell()
	fail := func(bool) {
		if v.cell() == from {
			v.end(msgs.ActuatorFeedbackFailed)
		} else {
			v.interrupt(errNoWayBack)
		}
	}
	v.goTo(from.Plus(by), func(arrived bool) {
		switch {
		case arrived:
			v.end(msgs.ActuatorFeedbackDone)
		case v.cell() == from:
			fail(false)
		default:
			v.goTo(from, fail)
		}
	})
}

// goTo aims once more if Nav2 stops short: as far beyond the centre as it stopped before it.
func (v *nav2) goTo(cell planar.Cell, then func(arrived bool)) {
	centre := v.site.grid.Centre(cell)
	v.send(centre, func(blocked bool) {
		gap := centre.Minus(v.site.pose().Position)
		switch cells := gap.Length() / v.site.grid.CellSize; {
		case blocked || cells > outOfReach:
			then(false)
		case cells <= closeEnough:
			then(true)
		default:
			v.send(centre.Plus(gap), func(bool) {
				if v.cell() == cell {
					then(true)
				} else {
					v.interrupt(errStopsShort)
				}
			})
		}
	})
}

// send calls then once the robot's pose after the goal is known. A fault of Nav2's own ends the move instead.
func (v *nav2) send(to planar.Vector, then func(blocked bool)) {
	v.recovered = false
	v.sender.Send(func() cdr.Fields { return v.goal(to) }, func(result cdr.Fields, err error) {
		code, _ := result["error_code"].(int64)
		switch {
		case err != nil && slices.Contains(ownFaults, code):
			v.interrupt(fmt.Errorf("%w with the error code %d, which is no obstacle's doing", err, code))
		case err == nil, errors.Is(err, node.ErrAborted), errors.Is(err, skill.ErrTimeout) && v.recovered:
			v.onPose = func() { then(err != nil) }
			v.looking.Reset(poseLag)
		default:
			v.interrupt(err)
		}
	})
}

// goal faces the way that the robot travels. It has no stamp, which tf takes for the latest time.
func (v *nav2) goal(to planar.Vector) cdr.Fields {
	sin, cos := math.Sincos(to.Minus(v.site.pose().Position).Angle() / 2)
	return cdr.Fields{"pose": cdr.Fields{
		"header": cdr.Fields{"frame_id": v.site.grid.Frame},
		"pose":   cdr.Fields{"position": cdr.Fields{"x": to.X, "y": to.Y}, "orientation": cdr.Fields{"z": sin, "w": cos}},
	}}
}

func (v *nav2) interrupt(cause error) {
	v.sender.Complain(cause)
	v.done(msgs.ActuatorFeedbackInterrupted)
}

func (v *nav2) end(result uint8) {
	v.site.visit()
	v.done(result)
}
