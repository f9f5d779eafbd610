package params

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Over returns a saved memory's configuration, with the parameters that were given in place of its own.
// Unless activities is among those, it gains the motor node's skills.
func Over(n *node.Node, given, stored snnagent.Config) snnagent.Config {
	config := memoryfile.WithActivities(stored, withSkills(n, nil)...)
	if n.Given("activities") {
		config.Activities = slices.Clone(given.Activities)
		for i, a := range config.Activities {
			// A name alone, which is all that the flag --activities can give, keeps its shared features.
			if at := slices.Index(stored.ActivityNames(), a.Name); at >= 0 && len(a.Shared) == 0 {
				config.Activities[i] = stored.Activities[at]
			}
		}
	}
	if n.Given("plasticity") {
		config.Plasticity = given.Plasticity
	}
	if n.Given("exclusive") {
		config.Exclusive = given.Exclusive
	}
	numbers := setting.Of(&given)
	for i, s := range setting.Of(&config) {
		switch {
		case !n.Given(s.Name) || slices.Contains(retired, s.Name):
		case s.Int != nil:
			*s.Int = *numbers[i].Int
		default:
			*s.Float = *numbers[i].Float
		}
	}
	return config
}
