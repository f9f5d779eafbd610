package decision

import (
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Host declares this node's policy on another node, and makes a decider with it.
// It assumes nothing of the paper's world: unless told otherwise, nothing is
// sought or avoided, and so all steps without a goal explore, with curiosity.
// memory gives the one that it will decide with, once the node starts.
func Host(n *node.Node, seed uint64, memory func() *snnagent.Memory) (*snnagent.Decider, snnagent.Policy, error) {
	policy := snnagent.DefaultPolicy()
	policy.Seek = params.Features(n, "seek", []string{""}, "")
	policy.Avoid = params.Features(n, "avoid", []string{""}, "")
	if len(policy.Seek) == 0 {
		policy.ExplorationShare = 1
	}
	policy.Curiosity = true
	declarePolicy(n, &policy, func() []string { return nil }, nil)
	n.OnStart(func() error {
		config := memory().Config()
		if config.Plasticity == snnagent.Paper && len(policy.Costs) > 0 {
			n.Log().Warn(protocol.CostsIgnored)
		}
		return checkActivities(n, policy, config.ActivityNames())
	})
	decider, err := snnagent.NewDecider(policy, seed)
	return decider, policy, params.Blame(n, err)
}
