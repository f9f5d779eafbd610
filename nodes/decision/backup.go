package decision

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// legacy is what a decision node leaves with the motor node for its successor, as JSON.
type legacy struct {
	// Parameter is the goal that the author was started with, and Initial means that it was given no other.
	Parameter []string
	Initial   bool
	// Features is empty once the goal has ended.
	Features []string
	Holding  bool
	Reach    *node.SavedGoal
	Progress progress

	FirstLimits, Limits limits
}

// limits are the parameters that hold the agent back.
type limits [3]rosmsgs.Parameter

func limitsOf(p snnagent.Policy) limits {
	return limits{
		node.Parameter("explore", !p.NoExploration),
		node.Parameter("never", either(p.Never == nil, none, p.Never)),
		node.Parameter("goal_moves", p.GoalMoves),
	}
}

// backup lets a goal from the service or the action outlive this node, and the limits that were set in the run.
type backup struct {
	out *node.Publisher[*rosmsgs.String]
	// heard means that the motor node has told what it holds.
	heard bool

	parameter           []string
	firstLimits, limits limits
}

func (d *decision) setUpBackup(parameter []string) {
	d.backup = backup{
		out:       node.Advertise[*rosmsgs.String](d.n, protocol.StandingGoal, protocol.Latched),
		parameter: parameter, firstLimits: limitsOf(d.policy), limits: limitsOf(d.policy),
	}
	node.Subscribe(d.n, protocol.GoalBackup, protocol.Latched, d.onBackup)
}

// backUp overwrites no copy that this node is yet to hear.
func (d *decision) backUp() {
	b := &d.backup
	if !b.heard {
		return
	}
	saved := legacy{
		Parameter: b.parameter, Initial: !d.goal.state.wasGiven(), Features: d.goal.pursued(),
		Holding: d.goal.state.holds(), Progress: d.goal.progress, FirstLimits: b.firstLimits, Limits: b.limits,
	}
	if d.goal.state == serving {
		saved.Reach = d.reach.server.Save(d.reach.handle)
	}
	text, _ := json.Marshal(saved) // none of its types can fail
	b.out.Publish(&rosmsgs.String{Data: string(text)})
}

// awaitsBackup tells whether the node is yet to hear what an earlier one has left.
// A move that it chose now could be forbidden, or lead away from the goal.
func (d *decision) awaitsBackup() bool {
	return !d.backup.heard && len(d.n.Publishers(protocol.GoalBackup)) > 0
}

func (d *decision) onBackup(message *rosmsgs.String) {
	if d.backup.heard { // later copies are this node's own
		return
	}
	if message.Data != "" {
		d.inherit(message.Data)
	}
	d.backup.heard = true
	d.backUp()
	d.retry.Reset(0)
}

func (d *decision) inherit(text string) {
	d.pause.reading = stale // the earlier node may have waited long
	var saved legacy
	err := json.Unmarshal([]byte(text), &saved)
	if err == nil {
		d.resumeLimits(saved)
		err = d.checkGoal(saved.Features)
	}
	if err != nil {
		d.n.Log().Warn("the goal from before the restart is lost", "cause", err)
	} else if !saved.Initial {
		d.resumeGoal(saved)
	}
}

// resumeLimits sets each as it was set in the earlier node's run, unless this one has been given a newer value.
func (d *decision) resumeLimits(saved legacy) {
	for i, limit := range saved.Limits {
		first := saved.FirstLimits[i]
		if reflect.DeepEqual(limit, first) || !reflect.DeepEqual(d.backup.firstLimits[i], first) || !reflect.DeepEqual(d.backup.limits[i], first) {
			continue
		}
		if err := d.n.Set(limit); err != nil {
			d.n.Fail(fmt.Errorf("a limit from before the restart cannot be kept; start the node with its new value: %w", err))
		} else {
			d.n.Log().Info(fmt.Sprintf("the parameter %q stays as it was set before the restart", limit.Name))
		}
	}
}

// resumeGoal goes on with an earlier node's goal, unless this one has a newer.
func (d *decision) resumeGoal(saved legacy) {
	var handle node.GoalHandle
	how := either(saved.Holding && d.waitAtGoal, clearedAndHeld, set)
	if saved.Reach != nil {
		handle, how = d.reach.server.Resume(*saved.Reach), accepted
	}
	if d.goal.state.wasGiven() || len(d.backup.parameter) > 0 && !slices.Equal(d.backup.parameter, saved.Parameter) {
		if saved.Reach != nil {
			d.reach.end(handle, msgs.ReachResult{Outcome: msgs.ReachResultReplaced, Message: replacedBy(d.goal.features), Moves: saved.Progress.Moves})
		}
		d.goal.on(prevailed)
		return
	}
	if len(saved.Features) > 0 {
		d.n.Log().Info("going on with the goal " + label.Bracket(saved.Features) + " from before the restart")
	}
	d.reach.handle, d.answer = handle, nil // an answer so far was chosen without the goal
	d.replaceGoal(saved.Features, how, saved.Progress)
}
