// Package nav2 sends goals to Nav2, and tells an obstacle from a fault of Nav2's own.
package nav2

import (
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/skill"
)

// The result of this action differs between releases, so the installed definition is read.
const navigateToPose = "nav2_msgs/action/NavigateToPose"

// obstacleCodes are the only error codes that say something of the way to the goal.
var obstacleCodes = []int64{
	104, 105, 106, // FollowPath: PATIENCE_EXCEEDED, FAILED_TO_MAKE_PROGRESS, NO_VALID_CONTROL
	204, 206, 208, // ComputePathToPose: GOAL_OUTSIDE_MAP, GOAL_OCCUPIED, NO_VALID_PATH
}

// statusLag is how long we wait for the news that a goal was aborted in favour of another client's.
const statusLag = time.Second

var (
	errUnexplained = errors.New("gave up, and did not say why")
	errCanceled    = errors.New("another client has canceled the goal in Nav2")
)

// Goal is a pose for Nav2 to drive to.
type Goal struct {
	Frame string
	Pose  planar.Pose
	// IsDetour is asked while Nav2 has a path of some length. If it says so, the goal is canceled. It may be nil.
	IsDetour func(remaining float64) bool
}

// Outcome is how a goal ended, if Nav2 was not at fault.
type Outcome struct {
	// Blocked means an obstacle or a detour. Otherwise Nav2 says that it has succeeded.
	Blocked bool
	// Remaining is how far the robot was at last from the path's end, if Measured.
	Remaining float64
	Measured  bool
}

// Done is told how a goal ended. An error teaches nothing, and is for [Client.Complain].
type Done func(Outcome, error)

// Client has one goal under way at most.
type Client struct {
	n      *node.Node
	action *node.ActionClient
	sender *skill.Sender
	others []*node.OtherGoals
	disarm func(cause error)
	// hasCodes is true if the installed result has an error code.
	hasCodes bool

	goal     Goal
	progress progress
	detour   bool
	doubting *node.Timer // nil until the first doubt
}

// New declares the parameters of Nav2. The client calls disarm if someone cancels its goal,
// and overruled if someone gives Nav2 another. timeout is the default, in seconds.
func New(n *node.Node, watch *protocol.Watch, timeout float64, disarm func(cause error), overruled func()) *Client {
	c := &Client{n: n, disarm: disarm}
	name := feed.Topic(n, "nav2.action", "navigate_to_pose", "The "+navigateToPose+" that makes each move")
	limit := feed.Seconds(n, "nav2.timeout", timeout, node.Between(0.1, 3600), "How long Nav2 may take over a goal")
	var err error
	if c.action, err = node.ConnectAction(n, name, navigateToPose); err != nil {
		n.Fail(n.Blame("base", err))
		return c
	}
	if result, err := rosmsgs.Find(navigateToPose + "_Result"); err == nil {
		_, err = result.Field("error_code")
		c.hasCodes = err == nil
	}
	c.sender = skill.NewActionSender(n, watch, "nav2", c.action, limit, c.onFeedback)
	for _, action := range []string{name, path.Join(path.Dir(c.action.Name()), "navigate_through_poses")} {
		c.others = append(c.others, node.WatchOtherGoals(n, action, overruled))
	}
	return c
}

// Taken says so if Nav2 works on another client's goal.
func (c *Client) Taken() error {
	for _, other := range c.others {
		if other.Active() {
			return fmt.Errorf("another client has given Nav2 a goal on %s", other.Action())
		}
	}
	return nil
}

// Go calls done once, unless the goal is halted or the robot disarmed.
//
// If Nav2 gives up without a code, that is an obstacle's doing only if it then
// succeeds with a goal where the robot stands, and gives up on this one again.
func (c *Client) Go(goal Goal, done Done) {
	again := func(outcome Outcome, err error) {
		if errors.Is(err, errUnexplained) {
			outcome, err = Outcome{Blocked: true}, nil
		}
		done(outcome, err)
	}
	afterTrial := func(outcome Outcome, err error) {
		if err != nil || outcome.Blocked {
			done(Outcome{}, fmt.Errorf("%w; it also fails with a goal where the robot stands", errUnexplained))
		} else {
			c.send(goal, again)
		}
	}
	c.send(goal, func(outcome Outcome, err error) {
		if here := c.progress.here; errors.Is(err, errUnexplained) && here.Frame != "" {
			c.doubting = c.n.AfterWall(statusLag, func() { c.send(here, afterTrial) })
		} else {
			done(outcome, err)
		}
	})
}

// Halt cancels the goal under way, if there is one.
func (c *Client) Halt() {
	c.sender.Halt()
	if c.doubting != nil {
		c.doubting.Stop()
	}
}

// Complain says what Nav2 did that nothing is learned from.
func (c *Client) Complain(err error) { c.sender.Complain(err) }

func (c *Client) send(goal Goal, done Done) {
	c.goal, c.progress, c.detour = goal, progress{}, false
	c.sender.Send(goal.fields, func(result cdr.Fields, err error) {
		if errors.Is(err, node.ErrCanceled) && !c.detour {
			c.disarm(errCanceled)
			return
		}
		blocked, err := c.judge(result, err)
		done(Outcome{Blocked: blocked, Remaining: c.progress.remaining, Measured: c.progress.measured}, err)
	})
}

func (c *Client) onFeedback(feedback cdr.Fields) {
	c.progress.add(feedback)
	if !c.detour && c.progress.fresh && c.goal.IsDetour != nil && c.goal.IsDetour(c.progress.remaining) {
		c.detour = true
		c.action.Cancel()
		c.n.Log().Info(fmt.Sprintf("canceling a detour: Nav2's path is %.1f m long", c.progress.remaining))
	}
}

// judge reads a goal's end. Its code is the lowest that any server of the behaviour tree has last given.
func (c *Client) judge(result cdr.Fields, err error) (blocked bool, fault error) {
	code, _ := result["error_code"].(int64)
	aborted, overdue := errors.Is(err, node.ErrAborted), errors.Is(err, skill.ErrTimeout)
	switch {
	case err == nil, errors.Is(err, node.ErrCanceled):
		return c.detour, nil
	case slices.Contains(obstacleCodes, code):
		return true, nil
	case code != 0:
		if text, _ := result["error_msg"].(string); text != "" {
			return false, fmt.Errorf("%w with the error code %d (%.200q), which is no obstacle's doing", err, code, text)
		}
		return false, fmt.Errorf("%w with the error code %d, which is no obstacle's doing", err, code)
	case aborted && c.hasCodes && result == nil:
		return false, node.ErrNoResult
	case aborted && c.hasCodes:
		return false, fmt.Errorf("%w with no error code; its log says why", err)
	case aborted: // Humble has no codes
		return false, errUnexplained
	case overdue && c.progress.recovered && c.progress.remaining > 0: // the controller is stuck, and canceling it clears its code
		return false, errUnexplained
	}
	return false, err
}

// fields has no stamp, which tf takes for the latest time.
func (g Goal) fields() cdr.Fields {
	sin, cos := math.Sincos(g.Pose.Heading / 2)
	return cdr.Fields{"pose": cdr.Fields{
		"header": cdr.Fields{"frame_id": g.Frame},
		"pose": cdr.Fields{
			"position":    cdr.Fields{"x": g.Pose.Position.X, "y": g.Pose.Position.Y},
			"orientation": cdr.Fields{"z": sin, "w": cos},
		},
	}}
}
