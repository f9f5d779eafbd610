package decision

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// declarePolicy declares how a decider explores and plans, with the policy's values as defaults.
// With onChange, which is called afterwards, all but the costs can change in a run.
func declarePolicy(n *node.Node, policy *snnagent.Policy, onChange func()) {
	params.Numbers(n, policy, onChange)
	curiosity := node.Param[bool]{
		Name: "curiosity", Default: policy.Curiosity,
		Description: "Whether exploration seeks out what is least familiar, and shuns what is predicted to hurt",
	}
	if onChange != nil {
		curiosity.OnChange = func(curious bool) {
			policy.Curiosity = curious
			onChange()
		}
	}
	policy.Curiosity = node.Declare(n, curiosity)

	costs, err := readCosts(params.Features(n, "costs", []string{""}, `What activities cost in a plan with evidence, where it is not 1: "NE=1.4, dock=5"`))
	if err != nil {
		n.Fail(n.Blame("costs", err))
	}
	policy.Costs = costs
}

// readCosts cuts at the last =, as an activity's name may have one.
func readCosts(entries []string) (map[string]float64, error) {
	costs := map[string]float64{}
	for _, entry := range entries {
		cut := strings.LastIndexByte(entry, '=')
		cost, err := strconv.ParseFloat(strings.TrimSpace(entry[cut+1:]), 64)
		if cut < 1 || err != nil {
			return nil, fmt.Errorf("%.60q is not an activity and its cost, such as NE=1.4", entry)
		}
		activity := strings.TrimSpace(entry[:cut])
		if _, repeated := costs[activity]; repeated {
			return nil, fmt.Errorf("%.40q has two costs", activity)
		}
		costs[activity] = cost
	}
	return costs, nil
}
