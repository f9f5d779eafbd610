package params

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Contradictions names each parameter that was given with another value than
// the memory at path was made with. Those that were not given follow the memory.
func Contradictions(n *node.Node, given, stored snnagent.Config, path string) error {
	var errs []error
	storedValues := describe(stored)
	for i, value := range describe(given) {
		if theirs := storedValues[i].text; n.Given(value.name) && value.text != theirs && !slices.Contains(retired, value.name) {
			errs = append(errs, n.Blame(value.name, fmt.Errorf("%s contradicts the memory %s, which was made with %s", value.text, path, theirs)))
		}
	}
	return errors.Join(errs...)
}

type namedValue struct{ name, text string }

func describe(config snnagent.Config) []namedValue {
	values := []namedValue{
		{"plasticity", string(config.Plasticity)},
		{"activities", fmt.Sprintf("%q", joinEach(MotorFeatures(config)))},
		{"exclusive", fmt.Sprintf("%q", joinEach(config.Exclusive))},
	}
	for _, s := range setting.Of(&config) {
		values = append(values, namedValue{s.Name, setting.Format(s.Value())})
	}
	return values
}
