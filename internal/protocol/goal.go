package protocol

import (
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// Reach is the action that gives the agent a goal.
const Reach = "decision/reach"

// The decision node tells its goal on one hidden topic, and the motor node holds
// a copy on the other, for a decision node that restarts. So a goal lasts as long
// as the agent runs. In a file it would also move the robot at the next launch.
const (
	StandingGoal = "decision/_goal"
	GoalBackup   = "motor/_goal"
)

// Look is a hidden topic. On it a decision node that has waited names the step that the agent
// stands at, and the motor node opens a new run, so that the sensors are read again with no move.
const Look = "decision/_look"

// StandingPolicy is a hidden, latched topic with the decision node's [PolicyText], by which [FindPlan] answers.
const StandingPolicy = "decision/_policy"

// BackUpGoal makes a node hold the copy. It is empty until a goal is given.
func BackUpGoal(n *node.Node) {
	backup := node.Advertise[*rosmsgs.String](n, GoalBackup, Latched)
	node.Subscribe(n, StandingGoal, Latched, backup.Publish)
	n.OnStart(func() error {
		backup.Publish(&rosmsgs.String{})
		return nil
	})
}
