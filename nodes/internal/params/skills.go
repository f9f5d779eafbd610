package params

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// The motor node's parameters that also tell the memory its activities.
const (
	// Skills is the group that has a group for each skill.
	Skills = "skills"
	// Shared lists a skill's shared features.
	Shared = "shared"
	// NoBase is the value of base for a robot that has only skills.
	NoBase = "none"
	// Places is the group of the poses that Nav2 is sent to. With it, GoToPlace takes the place of the moves.
	Places    = "nav2.places"
	GoToPlace = "go(?is_place)"
)

// withSkills returns the activities that the parameter files give the motor
// node: the moves, unless it has no base, and then its skills. A skill that is
// named like a move takes its place. The motor node itself refuses bad values.
func withSkills(n *node.Node, moves []snnagent.Activity) []snnagent.Activity {
	given := n.GivenTo("motor")
	hasBase := true
	for _, override := range given {
		if override.Name == "base" {
			hasBase = override.Value.Data != NoBase
		} else if strings.HasPrefix(override.Name, Places+".") {
			moves = []snnagent.Activity{{Name: GoToPlace}}
		}
	}
	var activities []snnagent.Activity
	if hasBase {
		activities = slices.Clone(moves)
	}
	for _, override := range given {
		parts := strings.Split(override.Name, ".")
		if len(parts) < 3 || parts[0] != Skills {
			continue
		}
		i := slices.IndexFunc(activities, func(a snnagent.Activity) bool { return a.Name == parts[1] })
		if i < 0 {
			i = len(activities)
			activities = append(activities, snnagent.Activity{Name: parts[1]})
		}
		if parts[2] == Shared {
			activities[i].Shared = readLabels(override.Value)
		}
	}
	return activities
}

// warnOfCellsWithObjects is for a skill with arguments that has joined the eight moves.
func warnOfCellsWithObjects(n *node.Node, config snnagent.Config) {
	names := config.ActivityNames()
	if at := slices.IndexFunc(names, label.TakesObjects); at >= 0 && label.HasAll(names, snnagent.DefaultConfig().ActivityNames()) {
		n.Log().Warn(names[at] + " makes the memory one with objects, which learns a grid of cells slowly; let Nav2 drive to named places with " + Places)
	}
}

// readLabels reads a value as [Features] does.
func readLabels(value rosargs.Value) []string {
	items, isList := value.Data.([]rosargs.Value)
	if !isList {
		return label.Split(value.Text)
	}
	var labels []string
	for _, item := range items {
		if item.Text != "" {
			labels = append(labels, label.Unescape(item.Text))
		}
	}
	return labels
}
