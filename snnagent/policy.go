package snnagent

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
)

// Policy is what the agent wants. Start from [DefaultPolicy].
type Policy struct {
	// Seek are the features that exploitation heads for.
	Seek []string `json:"seek"`
	// Avoid are the features that it shuns, as it does Failure.
	Avoid            []string `json:"avoid"`
	ExplorationShare float64  `json:"exploration_share" default:"0.5" range:"0,1" help:"Share of the steps spent exploring"`
	SearchLimit      int      `json:"search_limit" default:"0" range:"0,16384" help:"Most situations that one search imagines; 0 means 256 with paper, and with evidence as many as a few seconds allow"`
	// Curiosity makes exploration head for where the laws are least tested, several steps away if
	// need be, and make no move that is predicted to fail or to end on what is avoided
	// while there is another. Without it, exploration looks one step ahead and takes any risk.
	Curiosity  bool `json:"curiosity"`
	RetryAfter int  `json:"retry_after" default:"0" range:"0,1000000" help:"Steps after which exploration with evidence and no objects tries a failed move again, in case a door has opened; 0 means never"`
	// Costs gives the activities that do not cost 1. Only an [Imaginer]'s plans weigh them.
	Costs map[string]float64 `json:"costs,omitempty"`

	// NoExploration allows no move but a plan's. With no goal or no plan, the choice is [Waiting].
	NoExploration bool `json:"no_exploration,omitempty"`
	// Never lists the moves that are never made, in a plan or otherwise, each as the left side
	// of a law: "[holding(?x)] + dock", "[] + go(stairs)". They are judged on what is read, and on what is believed.
	Never     []string `json:"never,omitempty"`
	GoalMoves int      `json:"goal_moves,omitempty" default:"0" range:"0,1000000000" help:"Most moves for one goal, after which the agent gives it up; 0 means no limit"`
}

// DefaultPolicy returns the paper's: seek OK, avoid KO, explore half the time.
func DefaultPolicy() Policy {
	policy := Policy{Seek: []string{"OK"}, Avoid: []string{"KO"}}
	setting.SetDefaults(&policy)
	return policy
}

func (p Policy) check() error {
	for _, feature := range p.Seek {
		if err := label.Check(feature); err != nil {
			return setting.Errorf("seek", "%v", err)
		}
	}
	for _, feature := range p.Avoid {
		if err := label.Check(feature); err != nil {
			return setting.Errorf("avoid", "%v", err)
		}
		if slices.Contains(p.Seek, feature) {
			return setting.Errorf("avoid", "%q is also sought", feature)
		}
	}
	for _, activity := range slices.Sorted(maps.Keys(p.Costs)) {
		if cost := p.Costs[activity]; !(cost >= leastCost && cost <= mostCost) {
			return setting.Errorf("costs", "%.40q costs %v, which is not from %v to %v", activity, cost, leastCost, mostCost)
		}
	}
	return setting.Check(&p)
}

// shares overwrites a buffer with the cost of each activity, as a share of the greatest.
func (p *Policy) shares(activities []string, into []float64) ([]float64, error) {
	costs, named := into[:0], 0
	for _, name := range activities {
		cost, found := p.Costs[name]
		if found {
			named++
		} else {
			cost = 1
		}
		costs = append(costs, cost)
	}
	if named < len(p.Costs) {
		return costs, setting.CheckCosts(p.Costs, activities)
	}
	greatest := slices.Max(costs)
	for i := range costs {
		costs[i] /= greatest
	}
	return costs, nil
}

// Costs that differ by more would make the cheap ones vanish in rounding.
const leastCost, mostCost = 0.01, 1000

// The limits of a search that lists all that lies ahead, unless the policy gives one. Asking for predictions one situation
// at a time costs far more than having the memory imagine them. A search on the laws themselves is bounded by its work.
const (
	predictingLimit = 256
	imaginingLimit  = 4096
)
