package decision

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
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
}

func (d *decision) setUpBackup(parameter []string) {
	d.backup = backup{
		out:    node.Advertise[*rosmsgs.String](d.n, protocol.StandingGoal, protocol.Latched),
		author: rand.Uint64(), parameter: parameter,
	}
	var first sync.Once // later copies are this node's own
	node.Subscribe(d.n, protocol.GoalBackup, protocol.Latched, func(m *rosmsgs.String) { first.Do(func() { d.onBackup(m) }) })
}

func (d *decision) backUpGoal() {
	if !d.goal.state.wasGiven() {
		return
	}
	saved := savedGoal{Author: d.backup.author, Parameter: d.backup.parameter, Features: d.goal.pursued(), Holding: d.goal.state.holds()}
	if d.goal.state == serving {
		saved.Reach, saved.Progress = d.reach.server.Save(d.reach.handle), d.reach.progress
	}
	text, _ := json.Marshal(saved) // none of its types can fail
	d.backup.out.Publish(&rosmsgs.String{Data: string(text)})
}

// awaitsBackup tells whether the node has joined a run under way, and is yet to
// hear of its goal. A move that it chose now could lead away from there.
func (d *decision) awaitsBackup() bool {
	return d.goal.state == joining && len(d.n.Publishers(protocol.GoalBackup)) > 0
}

func (d *decision) onBackup(message *rosmsgs.String) {
	d.goal.on(settled)
	d.retry.Reset(0)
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
	} else if saved.Author != d.backup.author {
		d.resumeGoal(saved)
	}
}

// resumeGoal goes on with an earlier node's goal, unless this one has a newer.
func (d *decision) resumeGoal(saved savedGoal) {
	earlier, how := d.reach, either(saved.Holding && d.waitAtGoal, clearedAndHeld, set)
	if saved.Reach != nil {
		earlier.handle, earlier.progress, how = earlier.server.Resume(*saved.Reach), saved.Progress, accepted
	}
	if d.goal.state.wasGiven() || len(d.backup.parameter) > 0 && !slices.Equal(d.backup.parameter, saved.Parameter) {
		if saved.Reach != nil {
			earlier.end(msgs.ReachResultReplaced, replacedBy(d.goal.features))
		}
		d.goal.on(prevailed)
		d.backUpGoal()
		return
	}
	if len(saved.Features) > 0 {
		d.n.Log().Info("going on with the goal " + label.Bracket(saved.Features) + " from before the restart")
	}
	d.reach, d.answer = earlier, nil // an answer so far was chosen without the goal
	d.replaceGoal(saved.Features, how)
}
