// Package params declares the library's settings as a node's parameters.
package params

import (
	"errors"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Seed declares the parameter that every node with randomness has.
func Seed(n *node.Node) uint64 {
	return uint64(node.Declare(n, node.Param[int]{
		Name: "seed", Default: 1, Range: node.AtLeast(0), Description: "Seed of the node's random numbers",
	}))
}

// Numbers declares each tagged number in the struct that config points to, and
// fills it in. With onChange, which is called afterwards, they can change in a run.
func Numbers(n *node.Node, config any, onChange func()) {
	for _, s := range setting.Of(config) {
		if s.Int != nil {
			declareNumber(n, s, s.Int, onChange)
		} else {
			declareNumber(n, s, s.Float, onChange)
		}
	}
}

func declareNumber[T int | float64](n *node.Node, s setting.Setting, field *T, onChange func()) {
	p := node.Param[T]{Name: s.Name, Default: *field, Range: node.Between(s.Min, s.Max), Description: s.Help}
	if onChange != nil {
		p.OnChange = func(value T) {
			*field = value
			onChange()
		}
	}
	*field = node.Declare(n, p)
}

// Labels declares a list whose items are left as typed, for the caller to read:
// each may be a list of labels itself, such as "OK, KO".
func Labels(n *node.Node, name string, fallback []string, description string) []string {
	return declareList(n, node.Param[[]string]{Name: name, Default: fallback, Description: description})
}

// Features declares a list of labels. Each item of a list is one label, and a
// single string is split at its commas.
func Features(n *node.Node, name string, fallback []string, description string) []string {
	items := declareList(n, node.Param[[]string]{Name: name, Default: fallback, Description: description, Split: label.Split})
	var labels []string
	for _, item := range items {
		labels = append(labels, label.Unescape(item))
	}
	return labels
}

// declareList takes [""] for the empty list, which ROS 2 does not have.
func declareList(n *node.Node, p node.Param[[]string]) []string {
	p.Description += `; [""] for none`
	items := node.Declare(n, p)
	if slices.Equal(items, []string{""}) {
		return nil
	}
	return items
}

// Wants declares what is sought and avoided, and returns the default policy with that.
func Wants(n *node.Node) snnagent.Policy {
	policy := snnagent.DefaultPolicy()
	policy.Seek = Features(n, "seek", policy.Seek, "Features that exploiting moves should end on")
	policy.Avoid = Features(n, "avoid", policy.Avoid, "Features that moves should not end on")
	return policy
}

// retired parameters are accepted for the sake of the first release's files.
var retired = []string{"evidence.exceptions", "evidence.synapses"}

// Memory declares a memory's configuration. The defaults are those of config, but for the sizes of an evidence memory.
func Memory(n *node.Node, config snnagent.Config) snnagent.Config {
	config.Plasticity = snnagent.Plasticity(node.Declare(n, node.Param[string]{
		Name: "plasticity", Default: string(config.Plasticity), Description: "Learning rule",
		OneOf: []string{string(snnagent.Paper), string(snnagent.Evidence)},
	}))
	config.Activities = withSkills(n, config.Activities)
	activities := node.Declare(n, node.Param[[]string]{
		Name: "activities", Default: joinEach(MotorFeatures(config)),
		Description: `Each activity's name, then the features that it shares with others: "NE, Diag". The default also has the motor node's skills`,
	})
	exclusive := Labels(n, "exclusive", joinEach(config.Exclusive),
		`Groups of features that cannot hold together: "OK, KO". A final * stands for any ending`)
	config.Activities, config.Exclusive = nil, nil
	for _, entry := range activities {
		config.Activities = append(config.Activities, readActivity(entry))
	}
	warnOfCellsWithObjects(n, config)
	for _, entry := range exclusive {
		config.Exclusive = append(config.Exclusive, label.Split(entry))
	}
	declareSizes(n, &config)
	Numbers(n, &config, nil)
	for _, name := range retired {
		if n.Given(name) {
			n.Log().Warn(n.Blame(name, errors.New("it no longer has any effect, and can be left out")).Error())
		}
	}
	return config
}

// declareSizes makes room in an evidence memory for a floor of 400 named cells. With eight moves that is 3,200
// cases. Where moves slip, each takes about two laws, and ten experiences to tell its likeliest outcome.
//
// These are only defaults, so they contradict no saved memory, as values in a launch file would.
func declareSizes(n *node.Node, config *snnagent.Config) {
	paperSizes := node.Declare(n, node.Param[bool]{
		Name:        "paper_sizes",
		Description: "Whether the sizes of a new evidence memory default to the paper's, as in the simulator, and not to those for 400 cells",
	})
	if config.Plasticity == snnagent.Evidence && !paperSizes {
		config.FeatureNeurons, config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = 1024, 1024, 8192, 32768
	}
}

// readActivity leaves an empty entry without a name, for the library to refuse.
func readActivity(entry string) snnagent.Activity {
	features := label.Split(entry)
	if len(features) == 0 {
		return snnagent.Activity{}
	}
	return snnagent.Activity{Name: features[0], Shared: features[1:]}
}

// MotorFeatures lists each activity's name, then its shared features.
func MotorFeatures(config snnagent.Config) (features [][]string) {
	for _, activity := range config.Activities {
		features = append(features, slices.Concat([]string{activity.Name}, activity.Shared))
	}
	return features
}

func joinEach(lists [][]string) (joined []string) {
	for _, list := range lists {
		joined = append(joined, label.Join(list))
	}
	return joined
}

// Blame adds where a setting was given to the library's error about it, or to each of several.
func Blame(n *node.Node, err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var errs []error
		for _, one := range joined.Unwrap() {
			errs = append(errs, Blame(n, one))
		}
		return errors.Join(errs...)
	}
	if bad, ok := errors.AsType[*setting.Error](err); ok {
		return n.Blame(bad.Name, errors.New(bad.Cause))
	}
	return err
}
