package snnagent

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// maxMotorFeatures bounds the activities and their shared features together.
const maxMotorFeatures = 256

// Config is all that is fixed when a memory is made, though it can [Memory.Grow]. Start from [DefaultConfig].
type Config struct {
	Plasticity Plasticity `json:"plasticity"`
	// Activities are what the agent can do.
	Activities []Activity `json:"activities"`
	// Exclusive lists groups of features of which at most one holds at a time.
	// A member that ends in * stands for every label that starts like it.
	Exclusive [][]string `json:"exclusive"`

	FeatureNeurons int `json:"feature_neurons" default:"256" range:"2,16384" help:"Labels held at once; a new one then replaces the one unused for longest. With paper, at most 4096"`
	ObjectNeurons  int `json:"object_neurons" default:"100" range:"2,16384" help:"O-neurons, which hold object concepts. With paper, at most 4000"`
	ActionNeurons  int `json:"action_neurons" default:"400" range:"2,131072" help:"A-neurons, which hold action laws. With paper, at most 16000"`

	Paper    PaperParams    `json:"paper"`
	Evidence EvidenceParams `json:"evidence"`
}

// Activity is a motor activity.
type Activity struct {
	Name string `json:"name"`
	// Shared are features that it has in common with other activities, such as
	// Diag. They let one law cover several activities.
	Shared []string `json:"shared"`
}

// DefaultConfig returns the paper's agent: its network, its eight moves, and
// the exclusive groups of its world.
func DefaultConfig() Config {
	config := Config{Plasticity: Paper, Exclusive: [][]string{{"OK", "KO"}, {"#*"}}}
	for i, name := range []string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"} {
		config.Activities = append(config.Activities, Activity{name, []string{[]string{"Orth", "Diag"}[i%2]}})
	}
	setting.SetDefaults(&config)
	return config
}

func (c Config) clone() Config {
	c.Activities, c.Exclusive = slices.Clone(c.Activities), slices.Clone(c.Exclusive)
	for i := range c.Activities {
		c.Activities[i].Shared = append([]string(nil), c.Activities[i].Shared...)
	}
	for i, group := range c.Exclusive {
		c.Exclusive[i] = slices.Clone(group)
	}
	return c
}

func (c Config) check() error {
	if _, known := rules[c.Plasticity]; !known {
		return setting.Errorf("plasticity", "there is no rule %q%s", c.Plasticity, suggest.Hint(string(c.Plasticity), ruleNames()))
	}
	for _, err := range []error{c.checkPaperSizes(), setting.Check(&c), c.Paper.Check(), c.checkActivities(), c.checkExclusive()} {
		if err != nil {
			return err
		}
	}
	return nil
}

// checkPaperSizes holds that rule to smaller layers. It numbers neurons in 16 bits, and has tables of each layer by the next.
func (c Config) checkPaperSizes() error {
	for _, layer := range []struct {
		name       string
		size, most int
	}{{"feature_neurons", c.FeatureNeurons, 4096}, {"object_neurons", c.ObjectNeurons, 4000}, {"action_neurons", c.ActionNeurons, 16000}} {
		if c.Plasticity == Paper && layer.size > layer.most {
			return setting.Errorf(layer.name, "%d is not from 2 to %d, which is all that the plasticity paper can take", layer.size, layer.most)
		}
	}
	return nil
}

func (c Config) checkActivities() error {
	if len(c.Activities) == 0 {
		return setting.Errorf("activities", "the agent needs at least one")
	}
	isName := map[string]bool{}
	for _, activity := range c.Activities {
		for i, feature := range slices.Concat([]string{activity.Name}, activity.Shared) {
			if err := label.Check(feature); err != nil {
				return setting.Errorf("activities", "%v", err)
			}
			if named, seen := isName[feature]; seen && (named || i == 0) {
				return setting.Errorf("activities", "%q names an activity, so it cannot appear again", feature)
			}
			if i > 0 && slices.Contains(activity.Shared[:i-1], feature) {
				return setting.Errorf("activities", "%s has %q twice", activity.Name, feature)
			}
			isName[feature] = i == 0
			if len(isName) > maxMotorFeatures {
				return setting.Errorf("activities", "there are more than %d activities and shared features", maxMotorFeatures)
			}
		}
	}
	return nil
}

func (c Config) checkExclusive() error {
	if len(c.Exclusive) > network.MaxGroups {
		return setting.Errorf("exclusive", "there are %d groups; the limit is %d", len(c.Exclusive), network.MaxGroups)
	}
	for i, group := range c.Exclusive {
		if len(group) == 0 || len(group) == 1 && !strings.HasSuffix(group[0], "*") {
			return setting.Errorf("exclusive", "group %d, %q, excludes nothing: it needs two labels, or one that ends in *", i+1, group)
		}
		for _, member := range group {
			if err := label.Check(member); err != nil {
				return setting.Errorf("exclusive", "group %d: %v", i+1, err)
			}
		}
	}
	return nil
}

// groupsOf returns the exclusive groups that a label belongs to.
func (c Config) groupsOf(name string) (groups network.Groups) {
	for i, group := range c.Exclusive {
		if label.InGroup(group, name) {
			groups |= 1 << i
		}
	}
	return groups
}

// ActivityNames lists the names of the activities, in their order.
func (c Config) ActivityNames() (names []string) {
	for _, activity := range c.Activities {
		names = append(names, activity.Name)
	}
	return names
}

// motorLayer names the M-neurons, and lists those of each activity. The
// activities' own come first, so an activity's index is its neuron.
func (c Config) motorLayer() (names []string, activities [][]int) {
	names = c.ActivityNames()
	for i, activity := range c.Activities {
		neurons := []int{i}
		for _, feature := range activity.Shared {
			if !slices.Contains(names, feature) {
				names = append(names, feature)
			}
			neurons = append(neurons, slices.Index(names, feature))
		}
		slices.Sort(neurons)
		activities = append(activities, neurons)
	}
	return names, activities
}
