package semanticmemory

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func TestALawIsJudgedOnTheStepsThatItSpeaksOf(t *testing.T) {
	type labels = []string
	steps := []snnagent.Experience{
		{Before: labels{"shut"}, After: labels{"open"}},
		{Before: labels{"shut", "key"}, After: labels{"open", "key"}},
		{Before: labels{"shut", "stuck"}, After: labels{"open", "shut"}},
		{Before: labels{"shut", "locked"}, Failed: true},
		{Before: labels{"open"}, After: labels{"shut"}},
	}
	shut, open := labels{"shut"}, labels{"open"}
	for _, c := range []struct {
		law         snnagent.Law
		held, tried int
	}{
		{snnagent.Law{Premise: shut, Outcome: open}, 3, 3},
		{snnagent.Law{Premise: shut, Outcome: labels{"open", "key"}}, 1, 3},
		{snnagent.Law{Premise: shut, Outcome: open, Removes: shut}, 2, 3},
		{snnagent.Law{Premise: shut, Unless: labels{"stuck"}, Outcome: open, Removes: shut}, 2, 2},
		{snnagent.Law{Premise: shut, Exact: true, Outcome: open}, 1, 1},
		{snnagent.Law{Premise: shut, Fails: true}, 1, 4},
	} {
		if held, tried := judge(c.law, steps); held != c.held || tried != c.tried {
			t.Errorf("%v held %d times of %d, want %d of %d", c.law, held, tried, c.held, c.tried)
		}
	}
}

func TestALawThatWasSeldomTriedIsNotShown(t *testing.T) {
	often := snnagent.Law{Premise: []string{"often"}, Fails: true, Held: leastTries, Tried: leastTries}
	seldom := snnagent.Law{Premise: []string{"seldom"}, Fails: true, Held: leastTries - 1, Tried: leastTries - 1}
	if text := (summary{MainLaws: []snnagent.Law{often, seldom}}).String(); !strings.Contains(text, "often") || strings.Contains(text, "seldom") {
		t.Error(text)
	}
	if text := (summary{MainLaws: []snnagent.Law{seldom}}).String(); strings.Contains(text, "score") {
		t.Error(text)
	}
}

func TestTheHistoryKeepsTheLatestSteps(t *testing.T) {
	var h history
	for step := range 2*judgedSteps + 7 {
		h.add(snnagent.Experience{Failed: step < judgedSteps+7})
	}
	if old := slices.IndexFunc(h.steps, func(e snnagent.Experience) bool { return e.Failed }); old >= 0 || len(h.steps) != judgedSteps {
		t.Errorf("it has %d steps, and an old one at %d", len(h.steps), old)
	}
}

// The steps that follow the summary are its test: it has not seen them.
func TestTheMainLawsAreTrue(t *testing.T) {
	for _, rule := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		config := snnagent.DefaultConfig()
		config.Plasticity = rule
		memory, err := snnagent.NewMemory(config, 3)
		require.NoError(t, err)
		decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), 3)
		require.NoError(t, err)
		agent := snnagent.NewAgent(memory, decider, gridworld.Paper().New(3))
		live := func(count int) []snnagent.Experience {
			var h history
			for range count {
				step, err := agent.Step()
				require.NoError(t, err)
				step.Before, step.After = slices.Clone(step.Before), slices.Clone(step.After)
				h.add(step.Experience)
			}
			return h.steps
		}
		laws := summarise(memory, live(7048)).MainLaws
		if len(laws) != mainLaws {
			t.Fatalf("%s has the main laws %v", rule, laws)
		}
		later := live(judgedSteps)
		for _, law := range laws {
			if held, tried := judge(law, movesOf(law, config, later)); 10*held < 9*tried || tried == 0 {
				t.Errorf("%s: %v then held %d times of %d", rule, law, held, tried)
			}
		}
	}
}
