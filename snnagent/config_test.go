package snnagent_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestABadConfigNamesItsSetting(t *testing.T) {
	for want, spoil := range map[string]func(*snnagent.Config){
		`plasticity: there is no rule "Paper"; did you mean "paper"?`:                          func(c *snnagent.Config) { c.Plasticity = "Paper" },
		"object_neurons: 4001 is not from 2 to 4000":                                           func(c *snnagent.Config) { c.ObjectNeurons = 4001 },
		"feature_neurons: 16385 is not from 2 to 16384":                                        func(c *snnagent.Config) { c.Plasticity, c.FeatureNeurons = snnagent.Evidence, 16385 },
		"action_neurons: 16001 is not from 2 to 16000, which is all that the plasticity paper": func(c *snnagent.Config) { c.ActionNeurons = 16001 },
		"paper.action_growth_base: NaN is not":                                                 func(c *snnagent.Config) { c.Paper.ActionGrowthBase = math.NaN() },
		"paper.object_threshold_min: 35 is above":                                              func(c *snnagent.Config) { c.Paper.ObjectThresholdMin = 35 },
		"activities: the agent needs at least one":                                             func(c *snnagent.Config) { c.Activities = nil },
		`activities: "N" names an activity`:                                                    func(c *snnagent.Config) { c.Activities[1].Shared = []string{"N"} },
		`activities: NE has "x" twice`:                                                         func(c *snnagent.Config) { c.Activities[1].Shared = []string{"x", "x"} },
		`exclusive: group 1, ["OK KO"], excludes nothing`:                                      func(c *snnagent.Config) { c.Exclusive[0] = []string{"OK KO"} },
		"exclusive: there are 66 groups":                                                       func(c *snnagent.Config) { c.Exclusive = slices.Repeat(c.Exclusive, 33) },
	} {
		config := snnagent.DefaultConfig()
		spoil(&config)
		_, err := snnagent.NewMemory(config, 1)
		assert.ErrorContains(t, err, want)
	}
}

func TestAMemorySharesNoSliceWithItsCaller(t *testing.T) {
	config := snnagent.DefaultConfig()
	memory := must(snnagent.NewMemory(config, 1))(t)
	before := bytesOf(t, memory)
	config.Activities[0].Shared[0], memory.Config().Exclusive[0][0] = "changed", "changed"
	if bytesOf(t, memory) != before {
		t.Error("the memory changed")
	}
}
