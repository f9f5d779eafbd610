package node

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// These times are by the wall clock, as they bound the middleware and not the robot.
const (
	// answerPatience is how long a server may take to accept a goal, or to end one that is canceled.
	answerPatience = 5 * time.Second
	// probePeriod is how often a silent server is asked for the result again. One
	// that has restarted shows itself in no other way.
	probePeriod = 2 * time.Second
	// statusPatience is how far a goal's last status may lag behind the answer that the goal is unknown.
	statusPatience = time.Second
	// lastCancelPatience keeps a node's end well within the 5 s that launchers allow.
	lastCancelPatience = time.Second
)

// The ways in which a goal does not succeed. Only the first two may come with a result.
var (
	ErrAborted    = errors.New("aborted the goal")
	ErrCanceled   = errors.New("ended the goal as canceled")
	ErrRejected   = errors.New("rejected the goal")
	ErrNoAnswer   = errors.New("does not answer")
	ErrServerLeft = errors.New("left before it was done")
	ErrGoalLost   = errors.New("no longer knows the goal, so it has probably restarted")
)

// ErrNoResult is for a caller that needs the result of a goal which has ended without one.
var ErrNoResult = errors.New("did not keep the goal's result until it was asked for; raise its result_timeout")

// endings are the last states of a goal.
var endings = map[int8]error{goalSucceeded: nil, goalAborted: ErrAborted, goalCanceled: ErrCanceled}

// ActionClient sends goals of any installed action type, one at a time, and never one twice.
//
// It leaves no goal running unattended. It cancels its goal when the node
// stops, and also any other that a node of this name has sent: one that was
// accepted too late, or one that outlived a killed process.
type ActionClient struct {
	node                    *Node
	name, actionType        string
	goals, results, cancels *Client
	feedback                *rosidl.Message
	feedbacks               *Subscription
	probe, deadline, sweep  *Timer

	goal   *clientGoal  // nil if none is under way
	strays []GoalHandle // this node's earlier goals that the server still works on
}

type clientGoal struct {
	id                  GoalHandle
	accepted, canceling bool
	// A server that keeps no results has forgotten a goal as soon as it ends. Only the status then says how.
	forgotten  bool
	status     int8
	onFeedback func(cdr.Fields)
	done       func(cdr.Fields, error)
}

// ConnectAction returns the node's client of an action, given a type such as
// "nav2_msgs/action/NavigateToPose". It is for Setup.
func ConnectAction(n *Node, action, actionType string) (*ActionClient, error) {
	name, err := n.args.Resolve(rosargs.Service, action)
	if err != nil {
		return nil, err
	}
	if c := n.actions[name]; c != nil && c.actionType != actionType {
		return nil, fmt.Errorf("%s cannot be both a %s and a %s", name, c.actionType, actionType)
	} else if c != nil {
		return c, nil
	}
	c := &ActionClient{node: n, name: name, actionType: actionType}
	if err := c.connect(); err != nil {
		return nil, err
	}
	c.probe = n.EveryWall(probePeriod, c.askAgain)
	c.probe.Stop()
	c.deadline = n.AfterWall(answerPatience, func() { c.end(nil, ErrNoAnswer) })
	c.deadline.Stop()
	c.sweep = n.AfterWall(probePeriod, c.cancelStrays)
	c.sweep.Stop()
	n.OnClose(c.cancelAtLast)
	n.actions[name] = c
	return c, nil
}

func (c *ActionClient) connect() (err error) {
	c.feedback, err = rosmsgs.Find(c.actionType + "_FeedbackMessage")
	if err != nil {
		return err
	}
	c.goals, err = connect(c.node, c.name+sendGoalService, c.actionType+"_SendGoal")
	if err != nil {
		return err
	}
	c.results, err = connect(c.node, c.name+resultService, c.actionType+"_GetResult")
	if err != nil {
		return err
	}
	c.cancels, err = connect(c.node, c.name+cancelService, rosmsgs.CancelGoalService)
	if err != nil {
		return err
	}
	Subscribe(c.node, c.name+statusTopic, statusQoS, c.onStatus)
	c.feedbacks = SubscribeSerialized(c.node, c.name+feedbackTopic, c.feedback.Name, QoS{Depth: feedbackQoS.Depth, BestEffort: true}, c.onFeedback)
	return nil
}

// Name returns the action's full name.
func (c *ActionClient) Name() string { return c.name }

// Ready tells whether a server is there.
func (c *ActionClient) Ready() bool { return c.goals.Ready() && c.results.Ready() && c.cancels.Ready() }

// Mismatch names a server whose action is of another type. It is nil if there is none.
func (c *ActionClient) Mismatch() error { return c.feedbacks.Mismatch() }

// Busy tells whether a goal is under way, even one that is being canceled.
func (c *ActionClient) Busy() bool { return c.goal != nil }

// Send sends a goal. Unless it fails, it calls done once, with the result if
// there is one, and with an error unless the goal succeeded. Even a success has no
// result if the server did not keep it. onFeedback may be nil.
func (c *ActionClient) Send(goal cdr.Fields, onFeedback func(cdr.Fields), done func(result cdr.Fields, err error)) error {
	if c.Busy() {
		return errors.New("another goal is under way")
	}
	g := &clientGoal{onFeedback: onFeedback, done: done}
	copy(g.id.UUID[:], c.node.owner())
	rand.Read(g.id.UUID[ownerSize:])
	request := naming(g.id)
	request["goal"] = goal
	err := c.goals.Send(request, func(response cdr.Fields) {
		if response["accepted"] == true {
			c.onAccepted()
		} else {
			c.end(nil, ErrRejected)
		}
	})
	if err == nil {
		c.goal = g
		c.deadline.Reset(answerPatience)
	}
	return err
}

// naming returns a message's field that names a goal.
func naming(id GoalHandle) cdr.Fields { return cdr.Fields{"goal_id": cdr.Fields{"uuid": id.UUID[:]}} }

func (c *ActionClient) onAccepted() {
	g := c.goal
	if g.accepted {
		return
	}
	g.accepted = true
	if g.canceling {
		c.cancel(g.id) // the first request may have overtaken the goal
	} else {
		c.deadline.Stop()
	}
	c.probe.Reset(probePeriod)
	if err := c.results.Send(naming(g.id), c.onResult); err != nil {
		c.cancel(g.id)
		c.end(nil, err)
	}
}

func (c *ActionClient) askAgain() {
	if c.goal.forgotten {
		c.end(nil, ErrGoalLost)
	} else if !c.results.Ready() {
		c.end(nil, ErrServerLeft)
	} else if _, err := c.results.send(naming(c.goal.id)); err != nil {
		c.results.drop(err)
	}
}

func (c *ActionClient) onResult(response cdr.Fields) {
	result, _ := response["result"].(cdr.Fields)
	status, _ := response["status"].(int64)
	if err, ended := endings[int8(status)]; ended {
		c.end(result, err)
		return
	}
	c.goal.forgotten = true
	c.probe.Reset(statusPatience)
	c.endIfForgotten()
}

func (c *ActionClient) endIfForgotten() {
	if g := c.goal; g != nil && g.forgotten {
		if err, ended := endings[g.status]; ended {
			c.end(nil, err)
		}
	}
}

func (c *ActionClient) end(result cdr.Fields, err error) {
	g := c.goal
	c.goal = nil
	c.goals.Forget()
	c.results.Forget()
	c.probe.Stop()
	c.deadline.Stop()
	g.done(result, err)
}

func (c *ActionClient) onFeedback(message *transport.Serialized) {
	const headerSize = 4 // the goal's id follows
	g := c.goal
	if g == nil || !g.accepted || len(message.Data) < headerSize || !bytes.HasPrefix(message.Data[headerSize:], g.id.UUID[:]) {
		return
	}
	c.probe.Reset(probePeriod)
	if g.onFeedback == nil {
		return
	}
	fields, err := cdr.DecodeFields(message.Data, c.feedback)
	if err != nil {
		c.node.LogEvery(troubleInterval).Warn("dropped from "+c.name+feedbackTopic, "cause", err)
		return
	}
	g.onFeedback(fields["feedback"].(cdr.Fields))
}

func (c *ActionClient) onStatus(message *rosmsgs.GoalStatusArray) {
	c.strays = nil
	for _, entry := range message.StatusList {
		switch id := entry.GoalInfo.GoalID; {
		case c.goal != nil && id == c.goal.id:
			c.goal.status = entry.Status
			c.onAccepted() // a server that has not yet discovered us may fail to reply
		case underWay(entry.Status) && c.node.owns(id):
			c.node.LogEvery(troubleInterval).Warn("canceling an earlier goal of this node that " + c.name + " still works on")
			c.strays = append(c.strays, id)
		}
	}
	c.cancelStrays()
	c.endIfForgotten()
}

// cancelStrays asks until it is answered. The status may come before the service is found, and comes only once.
func (c *ActionClient) cancelStrays() {
	for _, id := range c.strays {
		c.cancel(id)
		c.sweep.Reset(probePeriod)
	}
}

// Cancel asks the server to end the goal under way, if there is one. Its done is still called.
func (c *ActionClient) Cancel() {
	if g := c.goal; g != nil && !g.canceling {
		g.canceling = true
		c.deadline.Reset(answerPatience)
		c.cancel(g.id)
	}
}

func (c *ActionClient) cancel(id GoalHandle) {
	err := c.cancels.Send(cdr.Fields{"goal_info": naming(id)}, func(response cdr.Fields) {
		c.sweep.Stop()
		code, _ := response["return_code"].(int64)
		if canceling, _ := response["goals_canceling"].([]any); refuses(int8(code), len(canceling)) {
			c.node.LogEvery(troubleInterval).Warn(c.name + " refuses to cancel a goal")
		}
	})
	if err != nil {
		c.node.LogEvery(troubleInterval).Warn("cannot cancel a goal of "+c.name, "cause", err)
	}
}

// refuses reads the answer to a request to cancel. rclpy refuses with no error, and no goal.
func refuses(code int8, goalsCanceling int) bool {
	return code == rosmsgs.CancelGoalResponseErrorRejected || code == rosmsgs.CancelGoalResponseErrorNone && goalsCanceling == 0
}

// cancelAtLast waits for the server's answer, as no handler will run again.
func (c *ActionClient) cancelAtLast() error {
	if c.goal == nil {
		return nil
	}
	const pause = 50 * time.Millisecond // for a goal that is still on its way
	request := &rosmsgs.CancelGoalRequest{GoalInfo: rosmsgs.GoalInfo{GoalID: c.goal.id}}
	for deadline := time.Now().Add(lastCancelPatience); time.Now().Before(deadline); time.Sleep(pause) {
		var response rosmsgs.CancelGoalResponse
		answered := c.cancels.out.Call(request, &response, time.Until(deadline)) == nil
		if !answered || refuses(response.ReturnCode, len(response.GoalsCanceling)) {
			break
		}
		if response.ReturnCode != rosmsgs.CancelGoalResponseErrorUnknownGoalID {
			return nil
		}
	}
	c.node.Log().Warn(c.name + " did not confirm that its goal is canceled, and may still be working on it")
	return nil
}
