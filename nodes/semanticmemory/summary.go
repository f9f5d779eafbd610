package semanticmemory

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/snnagent"
)

const (
	mainLaws = 20
	// judgedSteps tries a general law of the paper's world about a hundred times.
	// With more, a law would be judged on a world that has long since changed.
	judgedSteps = 2000
	// leastTries keeps a short run from showing a score of 0.5 for a law that is sure, or of 0.75 for one that is lucky.
	leastTries = 5
)

// history is the latest steps of the node's life, in no order.
type history struct {
	steps []snnagent.Experience
	next  int
}

func (h *history) add(e snnagent.Experience) {
	if len(h.steps) < judgedSteps {
		h.steps = append(h.steps, e)
		return
	}
	h.steps[h.next], h.next = e, (h.next+1)%judgedSteps
}

// summary is the node's result.
type summary struct {
	Steps    uint64 `json:"steps"`
	Labels   int    `json:"labels"`
	Concepts int    `json:"concepts"`
	Laws     int    `json:"laws"`
	// Held and Tried of each main law count the last JudgedSteps, whatever the rule. With objects they are the law's own.
	JudgedSteps int            `json:"judged_steps"`
	MainLaws    []snnagent.Law `json:"main_laws"`

	objects bool
}

// summarise ranks laws by what happened. A law's strength would mislead: under the
// paper's rule it tells only how far one neuron's synapses agree.
func summarise(memory *snnagent.Memory, steps []snnagent.Experience) summary {
	laws := memory.Laws()
	s := summary{memory.Steps(), len(memory.Vocabulary()), len(memory.Concepts()), len(laws), len(steps), []snnagent.Law{}, inspect.HasObjects(memory)}
	config := memory.Config()
	for _, law := range laws {
		if !s.objects {
			law.Held, law.Tried = judge(law, movesOf(law, config, steps))
		}
		if law.Held > 0 || law.Told {
			s.MainLaws = append(s.MainLaws, law)
		}
	}
	slices.SortStableFunc(s.MainLaws, func(a, b snnagent.Law) int { return cmp.Compare(lawScore(b), lawScore(a)) })
	s.MainLaws = s.MainLaws[:min(len(s.MainLaws), mainLaws)]
	return s
}

// movesOf picks the steps whose activity a law covers. A derived law is about no move.
func movesOf(law snnagent.Law, config snnagent.Config, steps []snnagent.Experience) (moves []snnagent.Experience) {
	var covered []string
	for _, activity := range config.Activities {
		if !law.Derived && (slices.Contains(law.Motor, activity.Name) || label.HasAny(law.Motor, activity.Shared)) {
			covered = append(covered, activity.Name)
		}
	}
	for _, e := range steps {
		if slices.Contains(covered, e.Activity) {
			moves = append(moves, e)
		}
	}
	return moves
}

// judge counts the steps that a law speaks of, and those that it got right. A law of Failure
// overrules the others, so those say only where a move leads if it does not fail.
func judge(law snnagent.Law, steps []snnagent.Experience) (held, tried int) {
	for _, e := range steps {
		applies := label.HasAll(e.Before, law.Premise) && !label.HasAny(e.Before, law.Unless) &&
			(!law.Exact || label.HasAll(law.Premise, e.Before))
		if !applies || e.Failed && !law.Fails {
			continue
		}
		tried++
		if e.Failed || !law.Fails && label.HasAll(e.After, law.Outcome) && !label.HasAny(e.After, law.Removes) {
			held++
		}
	}
	return held, tried
}

// lawScore adds one failed try, so that a law that was seldom tried does not come first.
func lawScore(law snnagent.Law) float64 { return float64(law.Held) / float64(law.Tried+1) }

func (s summary) String() string {
	var text strings.Builder
	if s.objects {
		fmt.Fprintf(&text, "From %d steps the memory holds %d laws.", s.Steps, s.Laws)
		if s.Laws > 0 {
			text.WriteString(" A ?variable stands for any object.\n  held/tried  law")
		}
		for _, law := range s.MainLaws {
			fmt.Fprintf(&text, "\n  %4d/%-5d  %v", law.Held, law.Tried, law)
		}
		return text.String()
	}
	fmt.Fprintf(&text, "From %d steps the memory holds %d labels, %d concepts and %d laws.", s.Steps, s.Labels, s.Concepts, s.Laws)
	judged := slices.DeleteFunc(slices.Clone(s.MainLaws), func(law snnagent.Law) bool { return law.Tried < leastTries })
	if len(judged) == 0 {
		return text.String()
	}
	fmt.Fprintf(&text, "\nThese predicted best in the last %d steps. A move that failed tries only the laws of Failure.", s.JudgedSteps)
	text.WriteString("\n  score  held/tried  law")
	for _, law := range judged {
		fmt.Fprintf(&text, "\n  %5.3f  %4d/%-5d  %v", lawScore(law), law.Held, law.Tried, law)
	}
	return text.String()
}
