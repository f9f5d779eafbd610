package gridworld

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/gridworld/internal/house"
	"github.com/snn-agent/snn-ros/snnagent"
)

// loggedMoves is the longest way that the log spells out.
const loggedMoves = 20

// chores gives the agent a house's goals one after another, as an operator would, and judges them by the truth.
type chores struct {
	n       *node.Node
	house   *house.House
	apply   func(change string) error
	setGoal *node.Asker[msgs.SetGoalRequest, msgs.SetGoalResponse]
	records []choreRecord

	// Of the current chore.
	index int
	way   []string // its first moves
	// given is the step in which the agent took the goal. It is the zero Tick while the agent is without it.
	given protocol.Tick
}

func newChores(n *node.Node, h *house.House, apply func(change string) error) *chores {
	c := &chores{n: n, house: h, apply: apply, records: []choreRecord{}}
	for _, chore := range h.Chores {
		c.records = append(c.records, choreRecord{Goal: chore.Goal, After: chore.After})
	}
	if len(h.Chores) > 0 {
		c.setGoal = node.NewAsker[msgs.SetGoalRequest, msgs.SetGoalResponse](n, protocol.SetGoal)
		node.Subscribe(n, protocol.Plan, protocol.Latched, c.onPlan)
	}
	return c
}

// current is nil once all are done.
func (c *chores) current() *choreRecord {
	if c.index == len(c.records) {
		return nil
	}
	return &c.records[c.index]
}

// encode writes a house's survey: the goal of each chore, and how many are done.
func (c *chores) encode() ([]byte, error) {
	goals := [][]string{}
	for _, record := range c.records {
		goals = append(goals, record.Goal)
	}
	return json.Marshal(map[string]any{"goals": goals, "done": c.index})
}

func (c *chores) due() bool { return c.current() != nil && c.given == protocol.Tick{} }

// onPlan notes that the agent is idle with the chore undone: its sensors have erred, it has given up, or it has followed another goal to its end.
func (c *chores) onPlan(plan *msgs.Plan) {
	idle := slices.Contains([]snnagent.PlanStatus{snnagent.PlanNone, snnagent.PlanReached, snnagent.PlanGaveUp}, snnagent.PlanStatus(plan.Status))
	if idle && (plan.Run != c.given.Run || plan.Step >= c.given.Step) {
		c.given = protocol.Tick{}
	}
}

// give calls done once the agent has the goal, so that a run does not depend on timing.
func (c *chores) give(tick protocol.Tick, done func()) {
	if c.current().Begun {
		c.log("is not done, so the agent is given it again")
	} else {
		c.begin()
	}
	c.setGoal.Ask(&msgs.SetGoalRequest{Features: c.current().Goal}, func(response *msgs.SetGoalResponse) {
		if !response.Success {
			c.n.Fail(fmt.Errorf("the agent refuses chore %d: %s", c.index+1, response.Message))
		}
		c.given = tick
		c.judge()
		done()
	}, func(late error) {
		c.n.LogEvery(time.Minute).Warn("waiting to give the agent its chore; set the parameter chores to false to run without", "cause", late)
	})
}

func (c *chores) begin() {
	chore, record := c.house.Chores[c.index], c.current()
	if chore.After != "" {
		c.n.Fail(c.apply(chore.After))
	}
	record.Begun = true
	if fewest, found := c.house.Fewest(chore); found {
		record.Fewest = &fewest
	}
	c.log("is " + label.Bracket(chore.Goal))
}

func (c *chores) count(activity string, failed bool) {
	record := c.current()
	if record == nil {
		return
	}
	if record.Moves++; failed {
		record.Failed++
	}
	if record.Moves <= loggedMoves {
		c.way = append(c.way, activity)
	}
	c.judge()
}

// judge goes on to the next chore if this one is done.
func (c *chores) judge() {
	record := c.current()
	if record == nil || !c.house.Done(c.house.Chores[c.index]) {
		return
	}
	if record.Done = true; record.Moves == 0 || record.Moves > loggedMoves {
		c.log("is done", "moves", record.Moves)
	} else {
		c.log("is done by "+strings.Join(c.way, " "), "moves", record.Moves)
	}
	c.index, c.way, c.given = c.index+1, nil, protocol.Tick{}
}

func (c *chores) log(text string, args ...any) {
	c.n.Log().Info(fmt.Sprintf("chore %d of %d %s", c.index+1, len(c.records), text), args...)
}
