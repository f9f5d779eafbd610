package snnagent

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/paper"
)

// Plasticity names a learning rule.
type Plasticity string

const (
	// Paper is the rule of Grimaud, Longin and Herzig.
	Paper Plasticity = "paper"
	// Evidence learns what each activity changes, under which conditions and with what chance. It does not spike.
	Evidence Plasticity = "evidence"
)

// PaperParams are the constants of the [Paper] rule. docs/parameters.md lists them.
type PaperParams = paper.Params

// EvidenceParams are the constants of the [Evidence] rule. docs/parameters.md lists them.
type EvidenceParams = evidence.Params

var rules = map[Plasticity]func(Config, network.Shape, uint64) network.Network{
	Paper: func(c Config, shape network.Shape, seed uint64) network.Network {
		return paper.New(c.Paper, shape, seed)
	},
	Evidence: func(c Config, shape network.Shape, _ uint64) network.Network {
		return evidence.New(c.Evidence, shape)
	},
}

func ruleNames() []string {
	var names []string
	for name := range rules {
		names = append(names, string(name))
	}
	return names
}
