package decision

import (
	"encoding/json"
	"math/rand/v2"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// savedGoal is what a decision node leaves with the motor node for its successor, as JSON.
type savedGoal struct {
	Author uint64
	// Parameter is the goal that the author was started with.
	Parameter []string
	// Features is empty once the goal has ended.
	Features []string
	Holding  bool
	Reach    *node.SavedGoal
	Progress progress
}

// backup lets a goal from the service or the action outlive this node.
type backup struct {
	out       *node.Publisher[*rosmsgs.String]
	author    uint64 // tells this node's goals from an earlier node's
	parameter []string
	// given means that the service or the action has overruled the parameter.
	given bool
	// heard means that the motor node's copy has come, and fromStart that this node saw a run begin.
	heard, fromStart bool
}

func (d *decision) setUpBackup(parameter []string) {
	d.goal.backup = backup{
		out:    node.Advertise[*rosmsgs.String](d.n, protocol.StandingGoal, protocol.Latched),
		author: rand.Uint64(), parameter: parameter,
	}
	node.Subscribe(d.n, protocol.GoalBackup, protocol.Latched, d.onBackup)
}

func (d *decision) backUpGoal() {
	g := &d.goal
	if !g.backup.given {
		return
	}
	saved := savedGoal{Author: g.backup.author, Parameter: g.backup.parameter, Holding: g.holding}
	if plan := d.decider.Plan(); plan.Status != snnagent.PlanReached {
		saved.Features = plan.Goal
	}
	if g.reach.active {
		saved.Reach, saved.Progress = g.reach.server.Save(g.reach.handle), g.reach.progress
	}
	text, _ := json.Marshal(saved) // none of its types can fail
	g.backup.out.Publish(&rosmsgs.String{Data: string(text)})
}

// awaitsBackup tells whether the node has joined a run under way, and is yet to
// hear of its goal. A move that it chose now could lead away from there.
func (d *decision) awaitsBackup() bool {
	b := &d.goal.backup
	b.fromStart = b.fromStart || d.cursor.Step == 0
	return !b.heard && !b.given && !b.fromStart && len(d.n.Publishers(protocol.GoalBackup)) > 0
}

func (d *decision) onBackup(message *rosmsgs.String) {
	b := &d.goal.backup
	if b.heard {
		return
	}
	if d.awaitsBackup() {
		d.goal.holding = false
		d.retry.Reset(0)
	}
	b.heard = true
	if message.Data == "" {
		return
	}
	var saved savedGoal
	err := json.Unmarshal([]byte(message.Data), &saved)
	if err == nil {
		err = d.checkGoal(saved.Features)
	}
	if err != nil {
		d.n.Log().Warn("the goal from before the restart is lost", "cause", err)
	} else if saved.Author != b.author {
		d.resumeGoal(saved)
	}
}

// resumeGoal goes on with an earlier node's goal, unless this one has a newer.
func (d *decision) resumeGoal(saved savedGoal) {
	g := &d.goal
	earlier := reach{server: g.reach.server, reminder: g.reach.reminder}
	if saved.Reach != nil {
		earlier.begin(earlier.server.Resume(*saved.Reach), saved.Progress)
	}
	if g.backup.given || len(g.backup.parameter) > 0 && !slices.Equal(g.backup.parameter, saved.Parameter) {
		earlier.endAsReplaced(d.decider.Plan().Goal)
		g.backup.given = true
		d.backUpGoal()
		return
	}
	if len(saved.Features) > 0 {
		d.n.Log().Info("going on with the goal " + label.Bracket(saved.Features) + " from before the restart")
	}
	g.reach, d.answer = earlier, nil // an answer so far was chosen without the goal
	d.replaceGoal(saved.Features, saved.Holding && g.wait)
}
