package decision

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// declarePolicy declares how a decider explores and plans, with the policy's values as defaults.
// With onChange, which is called afterwards, all but the costs can change in a run. activities gives the memory's, or nil while they are not known.
func declarePolicy(n *node.Node, policy *snnagent.Policy, activities func() []string, onChange func()) {
	params.Numbers(n, policy, onChange)
	declare(n, node.Param[bool]{
		Name: "curiosity", Default: policy.Curiosity,
		Description: "Whether exploration seeks out what is least familiar, and shuns what is predicted to hurt; with objects it always tests the laws instead",
	}, func(curious bool) { policy.Curiosity = curious }, onChange)
	declare(n, node.Param[bool]{
		Name: "explore", Default: true,
		Description: "Whether the agent makes any move but a plan's; if not, it waits while it has no goal or no plan",
	}, func(explore bool) { policy.NoExploration = !explore }, onChange)
	declare(n, node.Param[[]string]{
		Name: "never", Default: none,
		Description: `Moves that are never made, each as the left side of a law: ["[holding(?x)] + dock", "[] + go(stairs)"]; [""] for none`,
		Check:       func(never []string) error { return checkGuards(orNone(never), activities()) },
	}, func(never []string) { policy.Never = orNone(never) }, onChange)

	costs, err := readCosts(params.Features(n, "costs", []string{""}, `What activities cost in a plan with evidence, where it is not 1: "NE=1.4, dock=5"`))
	if err != nil {
		n.Fail(n.Blame("costs", err))
	}
	policy.Costs = costs
}

// declare applies a parameter's value now, and with onChange each later one.
func declare[T node.Value](n *node.Node, p node.Param[T], apply func(T), onChange func()) {
	if onChange != nil {
		p.OnChange = func(value T) {
			apply(value)
			onChange()
		}
	}
	apply(node.Declare(n, p))
}

// none stands for the empty list, which ROS 2 does not have.
var none = []string{""}

func orNone(list []string) []string {
	return either(len(list) == 0 || slices.Equal(list, none), nil, list)
}

// checkGuards names the item at fault.
func checkGuards(never, activities []string) error {
	for i, guard := range never {
		err := protocol.CheckGuards([]string{guard}, activities)
		if bad, ok := errors.AsType[*setting.Error](err); ok {
			err = errors.New(bad.Cause)
		}
		if err != nil {
			return &node.ItemError{Index: i, Err: err}
		}
	}
	return nil
}

// checkActivities finds a cost or a guard that is for no activity. Only the memory knows those.
func checkActivities(n *node.Node, policy snnagent.Policy, activities []string) error {
	return cmp.Or(params.Blame(n, setting.CheckCosts(policy.Costs, activities)), n.Blame("never", checkGuards(policy.Never, activities)))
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
