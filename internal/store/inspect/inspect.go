// Package inspect describes a memory, for people and as JSON.
package inspect

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Info is a memory at a glance.
type Info struct {
	Steps             uint64          `json:"steps"`
	Concepts          int             `json:"concepts"`
	Laws              int             `json:"laws"`
	ObjectNeuronsUsed int             `json:"object_neurons_used"`
	ActionNeuronsUsed int             `json:"action_neurons_used"`
	Vocabulary        []string        `json:"vocabulary"`
	Parameters        snnagent.Config `json:"parameters"`
}

// Describe sums a memory up.
func Describe(memory *snnagent.Memory) Info {
	objects, actions := memory.Ages()
	return Info{
		Steps: memory.Steps(), Concepts: len(memory.Concepts()), Laws: len(memory.Laws()),
		ObjectNeuronsUsed: InUse(objects), ActionNeuronsUsed: InUse(actions),
		Vocabulary: append([]string{}, memory.Vocabulary()...), Parameters: memory.Config(),
	}
}

// InUse counts the neurons that have an age.
func InUse(ages []int) (used int) {
	for _, age := range ages {
		if age > 0 {
			used++
		}
	}
	return used
}

func (i Info) String() string {
	config := i.Parameters
	var activities, groups, changed []string
	for _, activity := range config.Activities {
		name := activity.Name
		if len(activity.Shared) > 0 {
			name += " (" + list(activity.Shared) + ")"
		}
		activities = append(activities, name)
	}
	for _, group := range config.Exclusive {
		groups = append(groups, label.Bracket(group))
	}
	for _, s := range setting.Of(&config) {
		if s.Value() != s.Default {
			changed = append(changed, s.Name+"="+setting.Format(s.Value()))
		}
	}
	return table(func(w io.Writer) {
		fmt.Fprintf(w, "Plasticity:\t%s\n", config.Plasticity)
		fmt.Fprintf(w, "Steps learned:\t%d\n", i.Steps)
		labels := fmt.Sprintf("Predicates:\t%s", list(i.Vocabulary))
		if !label.WithObjects(config.ActivityNames()) {
			labels = fmt.Sprintf("Labels:\t%d of %d: %s", len(i.Vocabulary), config.FeatureNeurons, list(i.Vocabulary))
			fmt.Fprintf(w, "Concepts:\t%d (%d of %d O-neurons used)\n", i.Concepts, i.ObjectNeuronsUsed, config.ObjectNeurons)
		}
		fmt.Fprintf(w, "Laws:\t%d (%d of %d A-neurons used)\n", i.Laws, i.ActionNeuronsUsed, config.ActionNeurons)
		fmt.Fprintln(w, labels)
		fmt.Fprintf(w, "Activities:\t%s\n", list(activities))
		fmt.Fprintf(w, "Exclusive:\t%s\n", list(groups))
		fmt.Fprintf(w, "Not at default:\t%s\n", list(changed))
	})
}

// Laws prints as a table.
type Laws []snnagent.Law

func (laws Laws) String() string {
	counted := slices.ContainsFunc(laws, func(law snnagent.Law) bool { return law.Tried > 0 })
	told := slices.ContainsFunc(laws, func(law snnagent.Law) bool { return law.Told })
	return table(func(w io.Writer) {
		row := func(strength, neurons, held, source, law string) {
			if counted {
				neurons += "\t" + held
			}
			if told {
				neurons += "\t" + source
			}
			fmt.Fprintf(w, "%s\t%s\t%s\n", strength, neurons, law)
		}
		row("Strength", "Neurons", "Held", "Source", "Law")
		for _, law := range laws {
			row(fmt.Sprintf("%.2f", law.Strength), strconv.Itoa(len(law.Neurons)), held(law), source(law), law.String())
		}
	})
}

func held(law snnagent.Law) string { return fmt.Sprintf("%d of %d", law.Held, law.Tried) }

func source(law snnagent.Law) string {
	switch {
	case law.Mended:
		return "mended"
	case law.Told:
		return "told"
	}
	return "learned"
}

// Concepts prints as a table.
type Concepts []snnagent.Concept

func (concepts Concepts) String() string {
	return table(func(w io.Writer) {
		fmt.Fprintln(w, "Strength\tNeurons\tConcept")
		for _, concept := range concepts {
			fmt.Fprintf(w, "%.2f\t%d\t%s\n", concept.Strength, len(concept.Neurons), concept)
		}
	})
}

func list(items []string) string {
	if len(items) == 0 {
		return "none"
	}
	return strings.Join(items, ", ")
}

func table(rows func(io.Writer)) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	rows(w)
	w.Flush()
	return text.String()
}
