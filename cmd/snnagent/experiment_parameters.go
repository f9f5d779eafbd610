package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

// setParameters has the nodes read the flags -p, as they do for serve.
func setParameters(options *experiment.Options, params []string) error {
	args, err := ownParameters("experiment", params)
	if err != nil || len(params) == 0 {
		return err
	}
	given := args.Overrides
	args.Overrides = slices.Concat(asParameters(*options), given)
	setUp := func(n *node.Node) error {
		hosted, err := semanticmemory.Host(n)
		if err != nil {
			return err
		}
		_, policy, err := decision.Host(n, hosted.Seed(), hosted.Memory)
		if err != nil {
			return err
		}
		options.Memory, options.Policy, options.Curiosity = hosted.Memory().Config(), &policy, policy.Curiosity
		if n.Given("seed") {
			options.Seed = hosted.Seed()
		}
		for _, o := range given {
			if err := checkEffect(o, *options); err != nil {
				return err
			}
		}
		if err := options.Check(); err != nil {
			return usage.Errorf("%w", err)
		}
		return nil
	}
	host := node.Host{Transport: bus.New(), Console: newConsole(false)}
	return host.Check(node.Member{Definition: node.Definition{Name: args.Name, Setup: setUp}, Args: args})
}

// asParameters has what an experiment assumes, where serve assumes otherwise.
func asParameters(options experiment.Options) []rosargs.Override {
	const origin = "the paper's default"
	var groups []rosargs.Value
	for _, group := range options.Memory.Exclusive {
		groups = append(groups, rosargs.String(label.Join(group)))
	}
	policy := snnagent.DefaultPolicy()
	return []rosargs.Override{
		override("--plasticity", "plasticity", rosargs.String(string(options.Memory.Plasticity))),
		override("--curiosity", "curiosity", rosargs.Value{Data: options.Curiosity}),
		override(origin, "paper_sizes", rosargs.Value{Data: true}),
		override(origin, "exclusive", rosargs.Value{Data: groups}),
		override(origin, "seek", rosargs.String(label.Join(policy.Seek))),
		override(origin, "avoid", rosargs.String(label.Join(policy.Avoid))),
	}
}

// checkEffect refuses a parameter that would leave the results as they are, since a sweep of it would mislead.
func checkEffect(given rosargs.Override, options experiment.Options) error {
	const noGoal = "an experiment's agent has no goal"
	const noFile = "each trial learns in a new memory, and keeps nothing"
	rule := string(options.Memory.Plasticity)
	unless := func(holds bool, cause string) string {
		if holds {
			return ""
		}
		return cause
	}
	withEvidence := options.Memory.Plasticity == snnagent.Evidence
	curiousEvidence := unless(withEvidence && options.Curiosity, "only evidence with --curiosity uses it")
	// Where nothing is sought, the paper's exploration and exploitation choose alike.
	seeks := options.Study == "" || !slices.Equal(options.Policy.Seek, snnagent.DefaultPolicy().Seek)
	// causes says why each parameter has no effect, or nothing if it has one.
	causes := map[string]string{"plasticity": "", "seed": "", "exclusive": "", "seek": "", "avoid": "", "curiosity": "", "never": ""}
	for _, s := range slices.Concat(setting.Of(&options.Memory), setting.Of(options.Policy)) {
		group, _, inGroup := strings.Cut(s.Name, ".")
		causes[s.Name] = unless(!inGroup || group == rule, "the plasticity is "+rule)
	}
	maps.Copy(causes, map[string]string{
		"activities":        unless(options.Study != experiment.XOR && options.Study != experiment.RandomLaws, "this one has activities of its own"),
		"exploration_share": unless(seeks || withEvidence || options.Curiosity, "its world has no OK to seek"),
		"paper_sizes":       unless(withEvidence, "the plasticity is "+rule),
		"search_limit":      unless(options.Curiosity, "only --curiosity searches"),
		"costs":             curiousEvidence, "retry_after": curiousEvidence,
		"explore": noGoal, "goal_moves": noGoal,
		"memory": noFile, "save_interval": noFile, "learning": noFile, "spikes": noFile,
	})
	switch cause, known := causes[given.Name]; {
	case !known:
		return given.Errorf("there is no parameter %.60q%s", given.Name, suggest.Hint(given.Name, slices.Sorted(maps.Keys(causes))))
	case cause != "":
		return given.Errorf("%s has no effect in this experiment, as %s", given.Name, cause)
	}
	return nil
}
