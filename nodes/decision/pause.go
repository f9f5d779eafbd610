package decision

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// lookPeriod is the pause between two readings of an agent that would move if it could.
const lookPeriod = time.Second

// pause is what the node knows while the parameters explore and never let it make no move.
type pause struct {
	// why is what the user has been told, and is empty while the agent moves.
	why string
	// stuck is the planner's own cause for its last answer, if it gave one.
	stuck   string
	reading reading
	looks   *node.Publisher[*msgs.MotorActivity]
	// settled means that a search from this situation, which is sorted, would again find no move.
	settled   bool
	situation []string
}

// reading says how far the present situation can be trusted. The sensors are read only after a move, or as a run opens.
type reading int

const (
	fresh reading = iota
	// stale means that the agent has stood still since. The world may have changed.
	stale
	// renewing means that the motor node has been asked to open a run.
	renewing
)

// isLimited tells whether the agent may have to wait. It then makes no move by a stale reading.
func (d *decision) isLimited() bool { return d.policy.NoExploration || len(d.policy.Never) > 0 }

// isIdle tells whether it has nothing to do until it is given a goal.
func (d *decision) isIdle() bool { return d.policy.NoExploration && d.goal.pursued() == nil }

// hold stays where a goal has ended, as wait_at_goal asks.
func (d *decision) hold() { d.pause.why, d.pause.reading, d.pause.settled = "", stale, false }

// wait makes no move, and says why.
func (d *decision) wait() {
	p, next := &d.pause, d.cursor.Next()
	why := "waiting, as " + d.whyWaiting()
	if why != p.why || p.reading == fresh {
		d.choices.Publish(&msgs.Choice{Header: msgs.Header{Stamp: d.n.Stamp()}, Run: next.Run, Step: next.Step, Mode: string(snnagent.Waiting)})
	}
	isNews := why != p.why
	p.why, p.reading, p.settled, p.situation = why, stale, true, label.Set(d.present.Features)
	d.unanswered = nil
	if isNews {
		d.watch.Publish() // which logs a warning
	}
	if !d.isIdle() {
		d.retry.Reset(lookPeriod)
	} else if isNews {
		d.n.Log().Info(why)
	}
}

func (d *decision) whyWaiting() string {
	if d.pause.stuck != "" && d.goal.status == snnagent.PlanNoWay {
		return d.pause.stuck
	}
	return protocol.WhyWaiting(d.policy, d.goal.pursued(), d.goal.status)
}

func (d *decision) lookAgain() {
	d.pause.reading = renewing
	d.pause.looks.Publish(&msgs.MotorActivity{Header: msgs.Header{Stamp: d.n.Stamp()}, Run: d.cursor.Run, Step: d.cursor.Step})
	d.watch.Await(d.situations, 0)
}
